"""Terminal output, as shells write it while a line is edited."""

import json

import pytest

from cryptic_shell.errors import CrypticError
from tests.logs.conftest import texts

ON, OFF = "\x1b[?2004h", "\x1b[?2004l"
TITLE = 'Script started on 2024-03-01 10:00:00+00:00 [TERM="xterm" COLUMNS="30" LINES="9"]\n'
PROMPT = "\x1b]0;a > b\x07\x1b[01;32mann@box\x1b[00m:~$ "
LONG = "echo one two three four five six seven"


def bash(editing, output="$ output\r\n", prompt=PROMPT):
    return f"{ON}{prompt}{editing}\r\n{OFF}\r{output}"


def zsh(editing, output="$ output\r\n"):
    """With a prompt that ends in no usual sign, and another at the right edge."""
    prompt = "\x1b[J➜  src \x1b[K\x1b[17C10:00\x1b[22D"
    return f"\x1b[7m%\x1b[0m{' ' * 29}\r \r{prompt}{ON}{editing}{OFF}\r\r\n{output}"


def unmarked(editing, output="output\r\n"):
    return f"box# {editing}\r\n{output}"


@pytest.mark.parametrize("shell", [bash, zsh, unmarked])
@pytest.mark.parametrize(
    ("editing", "typed"),
    [
        ("ecko\b\x1b[K\b\x1b[Kho a", "echo a"),
        ("ecko\b \b\b \bho 中 é", "echo 中 é"),
        ("echo b\b\x1b[2@a ", "echo a b"),
        ("cat a > b", "cat a > b"),
        (LONG, LONG),
        (f"{LONG}\r\x1b[K\x1b[A\x1b[{{column}}G\x1b[Kls", "ls"),
        (" private", " private"),
    ],
)
def test_editing_is_played_out(log, shell, editing, typed):
    column = {bash: 12, zsh: 8, unmarked: 6}[shell]
    content = TITLE + shell("pwd") + shell(editing.format(column=column)) + shell("exit")
    reader = log(content + "\nScript done on 2024-03-01\n")
    assert (texts(reader), reader.format, reader.skipped) == (["pwd", typed, "exit"], "script", 0)


def test_only_what_was_entered_at_the_shell_counts(log):
    session = [
        bash("printf x", "x"),
        bash("rm -r a^C", ""),
        bash("ls \x07\r\na  b\r\n" + PROMPT + "ls a"),
        bash("vi", f"\x1b[?1049h{ON}ann@box:~$ in a file\r\n{OFF}\x1b[?1049l"),
        bash('echo "a', ""),
        bash('b"', prompt="> "),
        f"{ON}{PROMPT}unfinished",
    ]
    commands = list(log(TITLE + "".join(session)))
    assert [(c.text, c.cwd) for c in commands] == [
        (text, "~") for text in ("printf x", "ls a", "vi", 'echo "a\nb"')
    ]


def test_a_programs_own_prompt_continues_nothing(log):
    session = [
        bash("node"),
        bash("1", prompt="> "),
        bash("select 'a", prompt="sqlite> "),
        bash("ls"),
    ]
    assert texts(log(TITLE + "".join(session))) == ["node", "1", "select 'a", "ls"]


def test_an_apostrophe_in_quotes_leaves_nothing_open(log):
    typed = """node -i --title "ann's\""""
    assert texts(log(TITLE + bash(typed) + bash("1", prompt="> "))) == [typed, "1"]


def test_a_recording_needs_no_title(log):
    assert texts(log(bash("ls") + bash("pwd"))) == ["ls", "pwd"]
    assert texts(log(f"{PROMPT}ls\r\na\r\n{PROMPT}pwf\bd\r\n")) == ["ls", "pwd"]


def test_without_the_width_a_redrawn_row_is_not_guessed(log):
    reader = log(bash("ls") + bash(f"{LONG}\x1b[A\rx"))
    assert (texts(reader), reader.skipped) == (["ls"], 1)
    assert texts(log(zsh("ls") + zsh(f"{LONG}\r\x1b[K\x1b[A\x1b[8G\x1b[Kpwd"))) == ["ls", "pwd"]


def test_a_recording_of_output_alone_is_refused(log):
    with pytest.raises(CrypticError, match="no prompt"):
        list(log(TITLE + "compiling\r\ndone\r\n"))


def test_asciinema_gives_no_unseen_input(log):
    events = [
        [0, "i", "a password\r"],
        *([1, "o", character] for character in bash("ls") + bash(LONG)),
    ]
    reader = log("\n".join(map(json.dumps, [{"version": 2, "width": 30, "height": 9}, *events])))
    assert (texts(reader), reader.format) == (["ls", LONG], "asciinema")
