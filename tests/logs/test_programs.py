"""The traps in each program's own file, and in what it prints as its history."""

import json
from datetime import datetime

import pytest

from cryptic_shell.base.command import Command
from cryptic_shell.errors import CrypticError
from tests.logs.conftest import EPOCH, texts

LOOP = "for i in 1 2\ndo echo $i\ndone"
TYPED = ["ls -a", LOOP, r'printf "é\n"']


@pytest.mark.parametrize(
    ("format", "template"),
    [
        ("numbered", "    {n}  {listed}"),
        ("numbered", "    {n}  2024-03-01 10:0{n}  {listed}"),
        ("numbered", "    {n}  2024-03-01 10:0{n}  0:0{n}  {listed}"),
        ("numbered", "    {n}  3/15/2024 10:0{n}  12{n}:00  {listed}"),
        ("numbered", "    {n}  0:0{n}  {listed}"),
        ("timestamped", "2024-03-01 10:0{n}  0:00  {listed}"),
        ("numbered", "    {n}  {text}"),
        ("numbered", "    {n}  2024-03-01 10:00:0{n} {text}"),
        ("numbered", "     {n}\t2:39\t{text}"),
        ("numbered", "{n}\t{tabbed}"),
        ("timestamped", "2024-03-01 10:00:0{n} {text}"),
        ("fish-list", "# Fri Mar  1 10:00:0{n} 2024\n{text}"),
        ("fish-list", "# Fri 01 Mar 2024 10:00:0{n} AM UTC\n{text}"),
        ("atuin-list", "2024-03-01 10:00:0{n}\t{text}\t1{n}ms"),
        ("atuin-list", "2024-03-01 10:00:0{n} · {n}s\t{text}"),
    ],
)
@pytest.mark.parametrize("order", [list, reversed])
def test_listings_in_either_order(log, format, template, order):
    rows = [
        template.format(
            n=n, text=text, listed=text.replace("\n", r"\n"), tabbed=text.replace("\n", "\n\t")
        )
        for n, text in enumerate(TYPED, 1)
    ]
    reader = log("\n".join(order(rows)) + "\n")
    assert (texts(reader), reader.format, reader.skipped) == (TYPED, format, 0)
    pasted = "".join(f"\x1b[32m{row}\x1b[0m\r\n" for row in order(rows)).replace(" ", "\xa0")
    assert texts(log(pasted)) == TYPED


def test_output_between_timestamped_commands_is_no_part_of_them(log):
    reader = log("2024-03-01 10:00:00 ls\na b\n2024-03-01 10:00:01 pwd\n")
    assert (texts(reader), reader.skipped) == (["ls", "pwd"], 1)


def test_a_duration_is_not_taken_for_the_time(log):
    [command] = log("    1  2024-03-01 10:05  0:07  ls\n")
    assert command == Command("ls", time=datetime(2024, 3, 1, 10, 5).timestamp())


@pytest.mark.parametrize("line", [r"cd C:\new", r"echo -e a\\nb", r"tr '\n' x", r"printf a\n"])
def test_a_typed_backslash_n_stays(log, line):
    assert texts(log(f"    1  ls\n    2  {line}\n")) == ["ls", line]


def test_fish_is_newest_first_when_its_times_cannot_tell(log):
    assert texts(log("# Fr 01 Mär 2024 10:00:00\n# note\n# Fr 01 Mär 2024 10:00:00\nls\n")) == [
        "ls",
        "# note",
    ]


def test_a_date_above_a_plain_log_joins_nothing(log):
    assert len(texts(log("# Fri Mar  1 10:00:00 2024\nls\npwd\n"))) == 3


def test_atuin_with_print0(log):
    assert texts(log("".join(f"2024-03-01 10:00:00\t{text}\t0s\0" for text in TYPED))) == TYPED


@pytest.mark.parametrize(
    ("format", "name", "content"),
    [
        ("ksh", "a", b"\x81\x01ls\n\0\x82\0\0\0\x02\0a\n\xc3\xa9\n\0\0\x81\0.exit\n\0"),
        ("ksh", "a", b"\xab\xcd\xff\0\0\0\x01ls\0\xff\0\0\0\xffa\n\xc3\xa9\0\xff\0\0\x01\0.exit\0"),
        ("nushell", "history.txt", "ls\na<\\n>é\n.exit\n"),
        ("node", ".node_repl_history", ".exit\né\ra\nls"),
        ("node", "a", ".exit\né\ra\nls"),
        ("tcsh", "a", f"ls\n#+{EPOCH}\na\né\n#+{EPOCH}\n.exit\n"),
    ],
)
def test_own_files(log, format, name, content):
    reader = log(content, name)
    assert (texts(reader), reader.format) == (["ls", "a\né", ".exit"], format)


def test_yash(log):
    assert list(log(f"#$# yash history v0 r0\np97\nA:{EPOCH:X} ls -a\np-97\n")) == [
        Command("ls -a", time=EPOCH)
    ]


def test_xonsh_gives_its_commands_and_not_its_environment(log):
    rows = [{"inp": "sl\n", "rtn": 127, "ts": [EPOCH, EPOCH + 1], "cwd": "/x"}, {"rtn": 0}]
    content = json.dumps(
        {"locs": [1], "data": {"cmds": rows, "env": {"KEY": "x"}, "sessionid": "s"}}, indent=1
    )
    reader = log(content)
    assert (list(reader), reader.skipped) == ([Command("sl", False, "/x", "s", EPOCH)], 1)
    assert texts(log(json.dumps(json.loads(content), sort_keys=True))) == ["sl"]
    assert list(log('{"locs": [1], "data": {"cmds": []}}')) == []
    with pytest.raises(CrypticError, match=r"xonsh.*cut short"):
        list(log(content[:-20]))


@pytest.mark.parametrize(
    "content",
    [
        "\n  Id     Duration CommandLine\n  --     -------- -----------\n   9        0.156 1 + 1\n"
        "  10     1:02.066 if ($a) {\n                    2 }\n\n",
        "  Id CommandLine\n  -- -----------\n   9 1 + 1\n  10 if ($a) {\n       2 }\n",
        "Id CommandLine ExecutionStatus\n-- ----------- ---------------\n"
        " 9 1 + 1             Completed\n"
        "10 if ($a) {         Completed\n     2 }\n",
        "Id          : 9\nCommandLine : 1 + 1\nDuration    : 0\n\n"
        "Id          : 10\nCommandLine : if ($a) {\n"
        "                2 }\nDuration    : 0\n",
    ],
)
def test_get_history(log, content):
    reader = log(content.replace("\n", "\r\n").encode("utf-16"))
    assert (texts(reader), reader.format, reader.skipped) == (
        ["1 + 1", "if ($a) {\n  2 }"],
        "powershell-list",
        0,
    )


def test_a_command_that_the_table_cut_is_skipped(log):
    reader = log(
        "  Id CommandLine\n  -- -----------\n   1 go test ./...\n   2 Get-Chi…\n   3 Get-Chi...\n"
    )
    assert (texts(reader), reader.skipped) == (["go test ./..."], 2)


@pytest.mark.parametrize(
    ("entry", "is_unsure"),
    [
        ("echo a`\nGet-Date", True),
        ("echo a```\nGet-Date", True),
        ("if ($a) {`\nGet-Date`\n}", False),
        ("dir |`\nsort", False),
        ("dir ``\n  -Force", False),
    ],
)
def test_a_final_backtick_is_pointed_out(log, entry, is_unsure):
    reader = log(f"ls\n{entry}\n", "ConsoleHost_history.txt")
    assert texts(reader) == ["ls", entry.replace("`\n", "\n")]
    assert [note[:17] for note in reader.notes] == ["line 2: ambiguous"] * is_unsure


@pytest.mark.parametrize(
    "template",
    [
        "{text}",
        f"#{EPOCH}\n{{text}}",
        f"#+{EPOCH}\n{{text}}",
        f": {EPOCH}:0;{{text}}",
        "- cmd: {text}",
        "    {n}  {text}",
        "{n}\t {text}",
        "    {n}  2024-03-01 10:00:0{n} {text}",
        "2024-03-01 10:00:0{n} {text}",
        "ann@box:~$ {text}",
    ],
)
def test_a_shells_leading_space_is_kept_for_the_gate(log, template):
    typed = ["ls", " private", "git status"]
    reader = log("".join(template.format(n=n, text=text) + "\n" for n, text in enumerate(typed, 1)))
    assert (texts(reader), reader.space_hides) == (typed, True)


@pytest.mark.parametrize(
    ("content", "typed"),
    [
        ("if a:\n  b()\nc\n", ["if a:", "b()", "c"]),
        ("  ls\n  pwd\n", ["ls", "pwd"]),
        ("9   ls\n10  pwd\n11  ls\n", ["ls", "pwd", "ls"]),
        ("AN15MAR\n SS1Y2\nER\n", ["AN15MAR", "SS1Y2", "ER"]),
    ],
)
def test_other_indentation_is_dropped(log, content, typed):
    assert texts(log(content)) == typed
