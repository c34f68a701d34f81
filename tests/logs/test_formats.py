"""Each format: written as its program writes it, detected, and read back."""

import csv
import io
import json
from contextlib import suppress
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cryptic_shell.base.command import Command
from cryptic_shell.errors import CrypticError
from cryptic_shell.logs.formats import FORMATS
from tests.logs.conftest import EPOCH, texts


def each(template):
    return lambda lines: "".join(template(i, line) + "\n" for i, line in enumerate(lines, 1))


def table(delimiter):
    def write(lines):
        out = io.StringIO()
        csv.writer(out, delimiter=delimiter).writerows(
            [("command", "ok"), *((line, 1) for line in lines)]
        )
        return out.getvalue()

    return write


def backslashed(line):
    return line.replace("\\", "\\\\").replace("\n", "\\n")


def zsh(lines):
    spelled = [line.replace("\n", "\\\n") + " " * line.endswith("\\") for line in lines]
    data = "".join(f": {EPOCH}:0;{line}\n" for line in spelled).encode()
    return b"".join(bytes([0x83, b ^ 0x20] if 0x83 <= b <= 0xA2 else [b]) for b in data)


def libedit(lines):
    def spell(byte):
        if byte > 0xA0:
            return f"\\M-{chr(byte - 128)}"
        if 0x80 <= byte < 0xA0:
            return f"\\M^{chr(byte - 64)}"
        return chr(byte) if 32 < byte < 127 and byte != 92 else f"\\{byte:03o}"

    return "_HiStOrY_V2_\n" + "".join("".join(map(spell, line.encode())) + "\n" for line in lines)


def commands(extra=""):
    line = st.text("ab 1\\n\"',;:#+{$ßé中ト\u2028" + extra, min_size=1, max_size=12)
    return st.lists(line.map(str.strip).filter(bool), min_size=2, max_size=6)


ONE_LINE = {
    "plain": each(lambda i, line: line),
    "numbered": each(lambda i, line: f"{i}\t {line}"),
    "timestamped": each(lambda i, line: f"2024-03-01 10:00:{i:02} {line}"),
    "prompted": each(lambda i, line: f"ann@box:~$ {line}"),
}
MANY_LINES = {
    "jsonl": each(lambda i, line: json.dumps({"command": line})),
    "csv": table(","),
    "tsv": table("\t"),
    "bash": each(lambda i, line: f"#{EPOCH + i}\n{line}"),
    "tcsh": each(lambda i, line: f"#+{EPOCH + i}\n{line}"),
    "ksh": lambda lines: b"\x81\x01" + "".join(f"{line}\n\0" for line in lines).encode(),
    "rustyline": lambda lines: "#V2\n" + each(lambda i, line: backslashed(line))(lines),
    "julia": each(
        lambda i, line: (
            "# time: 2024-03-01 10:00:00 UTC\n# mode: julia\n\t" + line.replace("\n", "\n\t")
        )
    ),
    "xonsh": lambda lines: json.dumps(
        {"locs": [], "data": {"cmds": [{"inp": f"{line}\n"} for line in lines]}}
    ),
    "zsh": zsh,
    "fish": each(lambda i, line: "- cmd: " + backslashed(line) + "\n  when: 1"),
    "libedit": libedit,
    "prompt-toolkit": each(
        lambda i, line: "\n# 2024-03-01 10:00:00.5\n+" + line.replace("\n", "\n+")
    ),
    "psreadline": each(lambda i, line: line.replace("\n", "`\r\n")),
    "psql": each(lambda i, line: line.replace("\n", "\x01")),
}
NAMES = {"psreadline": "ConsoleHost_history.txt", "psql": ".psql_history"}


@pytest.mark.parametrize("format", [*ONE_LINE, *MANY_LINES])
@settings(max_examples=20)
@given(data=st.data())
def test_round_trip(log, format, data):
    lines = ["ls", *data.draw(commands("\n\t" if format in MANY_LINES else ""))]
    if format == "timestamped":
        lines = [f"x{line}" for line in lines]  # no prompts
    reader = log((ONE_LINE | MANY_LINES)[format](lines), NAMES.get(format, "log"))
    assert (texts(reader), reader.format, reader.skipped) == (lines, format, 0)


@pytest.mark.parametrize("format", [None, *FORMATS])
@settings(max_examples=8)
@given(tail=st.binary(max_size=30), start=st.sampled_from(sorted(MANY_LINES)))
def test_damage_is_never_a_crash(log, format, start, tail):
    good = MANY_LINES[start](["ls", "a\nß"])
    good = good if isinstance(good, bytes) else good.encode()
    with suppress(CrypticError):
        for command in log(good[:-3] + tail + good[-3:], format=format):
            command.text.encode()


@pytest.mark.parametrize(
    "content",
    [
        "5/P2\n6/P1\nXE3,5\nRFJD;ER",
        "XE3,5\nXE2,4\nXE1,6",
        "RFJD;ER\nRFAB;ET",
        "select id, command, time\nfrom jobs\nwhere a in (1,2,3)",
        "select a, text, b from t;\nselect c, d, e from t;",
        "select\nid, text\nfrom t",
        "command\nls\npwd",
        "select command, time\nfrom a, b\norder by c, d",
        "echo some text,more\necho a,b",
        "{ ls; }\n{ pwd; }\n# note\n#123",
        'ls\npwd\n{"command": "x"}',
        "7z x a.7z\n2to3 a.py\n10 green bottles\n11 green bottles",
        "1 First came the sea.\n2 Then came the land.",
        "$ ls\npwd\n> out\ncat a> b",
        "$EDITOR a\n$EDITOR b",
        "10:30 was late.\nNobody came.\nWe left.",
        "echo `date`\necho a\\\nls",
    ],
)
def test_plain_is_the_fallback(log, content):
    reader = log(content)
    assert (texts(reader), reader.format) == (content.split("\n"), "plain")


@pytest.mark.parametrize(
    "content",
    [
        "  9  ls -l\n 10* pwd\n",
        "  9  2024-03-01 10:00:00 ls -l\n 10  2024-03-01 10:00:09 pwd\n",
        "1\t9:30\tls -l\n2\t9:31\tpwd\n",
        "  Id CommandLine\n  -- -----------\n   1 ls -l\n   2 pwd\n",
        "[2024-03-01T10:00:00Z] ls -l\n[2024-03-01T10:00:09Z] pwd\n",
        "Mar  1 10:00:00 ls -l\nMar  1 10:00:09 pwd\n",
        "1700000000\tls -l\n1700000009\tpwd\n",
        "2024-03-01 10:00:00 ann@box:~$ ls -l\n2024-03-01 10:00:09 ann@box:~$ pwd\n",
        "[ann@box ~]$ ls -l\ntotal 0\n[ann@box ~]$ pwd\n/home/ann\n[ann@box ~]$\n",
        "PS C:\\a b> ls -l\nPS C:\\a b> pwd\n",
        ">ls -l\n>pwd\n",
        "Export, March\n\nUser;Command Line;Exit Code\nann;ls -l;0\n;;\nann;pwd;0\n",
        "sep=;\nTIME;CMD\n1;ls -l\n2;pwd\n",
        "user,command\nann,ls -l\nbob,pwd\n",
        f"ls -l\n#{EPOCH}\npwd\n",
        f"ls -l\n: {EPOCH}:0;pwd\n",
    ],
)
def test_other_spellings(log, content):
    assert texts(log(content)) == ["ls -l", "pwd"]


def test_zsh_without_stamps_is_told_by_its_escapes(log):
    assert texts(log(b"echo \xc3\x83\xbf\n\\: a\\\nb\n")) == ["echo ß", ": a\nb"]


def test_bash_whose_stamps_stop(log):
    assert len(texts(log(f"#{EPOCH}\n" + "ls\n" * 500))) == 500


def test_psql_inside_libedit(log):
    assert texts(log("_HiStOrY_V2_\nselect\\^A1\n", ".psql_history")) == ["select\n1"]


def test_json_fields(log):
    rows = [
        {"command": " a\t", "ok": False, "cwd": "/x", "session": 7, "time": EPOCH},
        {"Cmd": "b", "exit_code": 1, "timestamp": EPOCH * 1000},
        {"command": "c", "exit": 127, "time": "2023-11-14T22:13:20Z"},
        {"command": "d", "ok": None, "cwd": [], "time": float("nan")},
    ]
    assert list(log("\n".join(map(json.dumps, rows)))) == [
        Command(" a\t", False, "/x", "7", EPOCH),
        Command("b", time=EPOCH),
        Command("c", ok=False, time=EPOCH),
        Command("d"),
    ]


def test_bad_json_lines_are_counted_and_named(log):
    reader = log('{"command": "a"}\n{"comm\n{"ok": true}\n{"command": "\\ud800"}\n' + "{\n" * 9)
    assert (texts(reader), reader.skipped, len(reader.problems)) == (["a"], 12, 5)
    assert reader.problems[0] == "line 2: not valid JSON"


def test_a_stray_quote_costs_no_other_row(log):
    reader = log('ok\tcommand\n1\t"$EDITOR" a\n1\t"open\n0\techo "b"\n')
    assert texts(reader) == ['"$EDITOR" a', '"open', 'echo "b"']


def test_a_newest_first_export_is_turned_round(log):
    assert texts(log("time,command\n3,c\n2,b\n1,a\n")) == ["a", "b", "c"]


@pytest.mark.parametrize(
    "spelled",
    [
        "2024-03-15 14:30",
        "15/03/2024 14:30",
        "3/15/24 2:30 PM",
        "15 Mar 2024 14:30",
        "20240315143000",
    ],
)
def test_dates(log, spelled):
    assert (
        next(iter(log(f"time,command\n{spelled},ls\n"))).time
        == datetime(2024, 3, 15, 14, 30).timestamp()
    )


@pytest.mark.parametrize(("order", "month"), [("day-first", 2), ("month-first", 1)])
def test_an_option_settles_unclear_dates(cryptic, order, month):
    done = cryptic("read", "-", "--dates", order, stdin="date,command\n01/02/2024,ls\n")
    assert datetime.fromtimestamp(json.loads(done.stdout)["time"]).month == month
    assert not done.stderr


def test_an_unclear_date_is_settled_by_another_or_left_out(log):
    unclear = "date,command\n01/02/2024,ls\n"
    reader = log(unclear)
    assert list(reader) == [Command("ls")]
    assert "day first" in reader.notes[0]
    assert next(iter(log(unclear + "13/02/2024,ls\n"))).time == datetime(2024, 2, 1).timestamp()


@pytest.mark.parametrize(
    ("name", "content"),
    [("a", '{"x": "ls"}\n'), ("a", '[{"command": "ls"}]')],
)
def test_what_is_nearly_a_log_names_the_option(log, name, content):
    with pytest.raises(CrypticError, match="--format plain"):
        list(log(content, name))
    assert texts(log(content, name, format="plain")) == content.splitlines()


@pytest.mark.parametrize("name", ["a.csv", "export"])
@pytest.mark.parametrize(
    "header",
    [
        "Timestamp,Agent,Cryptic Command,Status",
        "Monday\nEntry Date,Command ID,typedCommand,Status",
        "Report,,,\nTimestamp,Agent,Cryptic Command,Status",
    ],
)
def test_a_header_may_hold_the_name_as_a_word(log, name, header):
    reader = log(f"{header}\n2026-02-03,JD,SS1Y2,OK\n2026-02-03,JD,SS1Y,error\n", name)
    assert [(command.text, command.ok) for command in reader] == [("SS1Y2", True), ("SS1Y", False)]


@pytest.mark.parametrize(
    ("header", "advice"),
    [
        (
            "who,commander",
            'among "who", "commander": rename the one with the commands to "command"',
        ),
        ("Raw Command,Fixed Command", 'rename "Raw Command" or "Fixed Command" to "command"'),
        ("ann,command -v ls", "add a header row"),
    ],
)
def test_an_unclear_header_is_named(log, header, advice):
    with pytest.raises(CrypticError, match=advice):
        list(log(f"{header}\nann,ls\n", "a.csv"))
