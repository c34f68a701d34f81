"""Reading lines from the screen, in this process: output and keys are scripted."""

import os
import re
from types import SimpleNamespace

import pytest

from cryptic_shell.hosts.wrap.process.child import InputMode
from cryptic_shell.hosts.wrap.programs.running import WrappedProgram
from cryptic_shell.hosts.wrap.programs.shipped import UNLISTED
from cryptic_shell.hosts.wrap.programs.table import identify, known_programs
from cryptic_shell.hosts.wrap.reading.watcher import Watcher
from tests.support.screen import LEFT, UP

FAMILY = "👨\u200d👩\u200d👧"
GREY = "\x1b[90m{}\x1b[39m"


class Session:
    """A program on a screen of 20 columns. `sent` and `observed` are what its server was told."""

    def __init__(self, name="", mode=InputMode.KEYS, pattern=None):
        self.sent, self.observed, self.verdicts = [], [], []
        self._line = None
        advisor = SimpleNamespace(
            cwd=None, language_name="plain", ran=self._ran, ended=self._ended, request=self._request
        )
        program = identify([name], known_programs())[1] or UNLISTED
        host = WrappedProgram(program, advisor, pattern and re.compile(pattern))
        self.child = SimpleNamespace(mode=mode, pid=1, foreground=1)
        self.terminal = SimpleNamespace(size=os.terminal_size((20, 10)), is_full_screen=False)
        self.watcher = Watcher(self.child, self.terminal, SimpleNamespace(main=host))

    def _ran(self, line):
        self._line = line
        if line:
            self.sent.append(line)

    def _ended(self, status, rows, is_cut, rejections, withheld):
        if self._line is None:
            return
        is_sound = not any(re.search(pattern, row) for pattern in rejections for row in rows)
        self.verdicts.append(is_sound)
        self._line = None
        if is_sound:
            self.sent += withheld

    def _request(self, op, text):
        assert op == "observe"
        self.observed.append(text)

    def play(self, *script):
        """Output and keys in turn. Returns the text after which a ghost may be drawn, or None."""
        for number, part in enumerate(script):
            if number % 2:
                self.watcher.pressed(part.encode())
            elif part:
                self.watcher.printed(part.encode())
            view = self.watcher.look()
        return view.typed if view and view.takes_text and self.watcher.mirror.room() else None


@pytest.mark.parametrize(
    "prompt",
    [">", "sql> ", "db=# ", "box% ", "a@b:~/password$ ", "(gdb) ", "In [3]: ", "❯ ", "日本> "],
)
def test_prompts(prompt):
    assert Session().play(f"\x1b]0;title\a\x1b[1;32m{prompt}\x1b[0m", "a", "a") == "a"


@pytest.mark.parametrize(
    "text", ["", "Name: ", "Sure? [y/N] ", "45%", "Password> ", "PIN>", "... "]
)
def test_not_prompts(text):
    assert Session().play(text, "a", "a") is None


@pytest.mark.parametrize(
    ("script", "typed"),
    [
        ((">>> ", "ab", "ab"), "ab"),
        ((">>> ", "ab", "a"), None),  # the echo is still on its way
        ((">>> ", "ab", "ab", "c", ""), None),
        ((">>> ", "ab", "ab\x1b[3"), None),  # inside an escape sequence
        ((">>> ", "ab", "ab", LEFT, "\b"), None),
        ((">>> ", "a\t", "abs("), "abs("),
        ((">>> ", "a\t\t", "a\r\nabs any\r\n>>> a"), "a"),  # drawn anew under a list
        ((">>> ", "a\t", "a\r\nabs any\x1b[A\r\x1b[5C"), None),  # a menu is open
        ((">>> ", "a", "a", "\x0c", "\x1b[H\x1b[2J>>> a"), "a"),
        ((">>> ", "\x12a", "\r(search)`a': a"), None),
        ((">>> ", "a ", "a ", "\x1b", "\b"), None),  # vi's command mode
        ((">>> ", "a", "a", "\x18", "\a"), None),  # half of Ctrl-X Ctrl-E
        ((">>> ", "a" * 20, "a" * 20), "a" * 20),
        ((">>> ", "a" * 17, "a" * 15 + "\\\r\naa"), "a" * 17),  # wrapped by the editor itself
        ((">>> ", "a", "a\x1b[12G[12:00]\x1b[14G   [0:00]\x1b[6G"), None),
        ((">>> ", "a", "a\x1b[16Gmain\x1b[6G"), "a"),  # a right prompt
        ((">>> ", "a", "a" + GREY.format("bs") + "\b\b"), "a"),
        ((">>> ", f"日{FAMILY}é", f"日{FAMILY}é"), f"日{FAMILY}é"),
        ((">>> ", UP, FAMILY), None),  # its width is in doubt
        (("", "ab", ">>> ab"), "ab"),  # typed ahead
        ((">>> ", "a\r", "a\r\n", "\x1a", "^Z\r\n>>> "), ""),  # keys that end a command are not
        ((">>> ", "a\r", "a\r\n", "\x1c", "Quit\r\n>>> "), ""),
        ((">>> ", "a\r", "a\r\n", "\x04", ">>> "), ""),
        ((">>> ", "a", "a", "", "tick\r\n"), None),
        ((">>> ", "a", "\x1bP+q544e\x1b\\\x1b[>4;1m\x1b[?u\x1b[4:3m\x1b[5 qa"), "a"),
        ((">>> ", "\x1b[3;1R", "\x1b[0m"), ""),  # the terminal's answer is no key
        (("x" * 300_000 + "\r\n>>> ", "a", "a"), "a"),
    ],
    ids=lambda value: ascii(value)[:50],
)
def test_where_a_ghost_may_be_drawn(script, typed):
    assert Session("python").play(*script) == typed


@pytest.mark.parametrize(
    ("script", "sent"),
    [
        (("a = 1\r", "a = 1\r\n>>> "), ["a = 1"]),  # Enter came before the echo
        ((UP + "\r", "old\r\n>>> "), ["old"]),
        (("\x12o", "\r(search)`o': old", "\r", "\r>>> old\x1b[K\r\n>>> "), ["old"]),
        (("a\t\tb\r", "a\r\nab ac\r\n>>> ab\r\n>>> "), []),
        (("a", "a", "", "tick", "\r", "\r\n>>> "), []),
        (("a", "a", "\x03", "\r\nInterrupt\r\n>>> "), []),
        ((" hidden\r", " hidden\r\n>>> "), [" hidden"]),  # with its space, for the gate to refuse
        ((" if 1:\r", " if 1:\r\n... ", "b\r\r", "b\r\n... \r\n>>> "), []),
        (("if 1:\r", "if 1:\r\n... ", "  b\r", "  b\r\n... ", "\r", "\r\n>>> "), ["if 1:", "  b"]),
        (("if 1:\r", "if 1:\r\n... ", "\x03", "\r\nInterrupt\r\n>>> "), []),
        (("if b:\r", "if b:\r\n... ", " 1\r\r", " 1\r\n... \r\nNameError\r\n>>> "), []),
        (("sleep()\r", "sleep()\r\n", "\x03", "^C\r\n>>> "), ["sleep()"]),
        ((UP + "\x01", "a\r\nb\x1b[A\r\x1b[4C", "\r", "\r\n\r\n>>> "), []),  # half of what ran
        (("a\t", "ab\r\nab ac\x1b[A\r\x1b[6C", "\r", "\x1b[J\r\n>>> "), ["ab"]),
        (("dots()\r", "dots()\r\n... done\r\n>>> "), ["dots()"]),
        (("clear()\r", "clear()\r\n\x1b[H\x1b[2J>>> "), ["clear()"]),
        (("flood()\r", "flood()\r\n" + "text\r\n" * 50_000 + ">>> "), ["flood()"]),
        (
            ("a" * 15 + "日本\r", "a" * 15 + " 日本\r\n>>> "),
            ["a" * 15 + "日本"],
        ),  # padded at the edge
        ((UP + "\r", "a" * 15 + " 日本\r\n>>> "), []),
        ((f"'{FAMILY}'\r", f"'{FAMILY}'\r\n>>> "), [f"'{FAMILY}'"]),
        ((UP + "\r", "old\x1b[16Gmain\r\n>>> "), ["old"]),
        (("\x1b[200~a\rb\x1b[201~", "a\r\nb", "\x03", "\r\n>>> "), []),
    ],
    ids=lambda value: ascii(value)[:50],
)
def test_what_is_recorded(script, sent):
    session = Session("python")
    session.play(">>> ", *script)
    assert session.sent == sent


@pytest.mark.parametrize(
    ("name", "prompt", "reply", "is_sound"),
    [
        ("node", "> ", "Uncaught ReferenceError: consol is not defined", False),
        ("node", "> ", "Uncaught TypeError: console.lgo is not a function", False),
        ("node", "> ", "Uncaught Error: boom", True),
        ("gdb", "(gdb) ", 'Undefined info command: "regs".', False),
        ("gdb", "(gdb) ", "No stack.", True),
        ("python", ">>> ", "Traceback\r\n1\r\n2\r\n3\r\nNameError: name 'token'", False),
        ("python", ">>> ", "ZeroDivisionError", True),
    ],
)
def test_rejections(name, prompt, reply, is_sound):
    session = Session(name)
    assert session.play(prompt, "x\r", f"x\r\n{reply}\r\n{prompt}") == ""
    assert session.verdicts == [is_sound]


@pytest.mark.parametrize("pattern", [None, "^(> )?$"])
@pytest.mark.parametrize("name", ["", "node"])
@pytest.mark.parametrize(
    "asked", ["Enter your password:\r\n", "Passphrase?\r\n\r\n", "Type your PIN\r\n(4 digits)\r\n"]
)
def test_a_password_that_is_asked_for_on_a_row_above(name, asked, pattern):
    session = Session(name, InputMode.LINES, pattern)
    assert session.play("> ", "in\r", "in\r\n" + asked, "", "> ") is None
    assert session.play("", "zebra", "zebra") is None
    assert session.play("", "\r", "\r\nWrong, try again\r\n> ") is None
    assert session.play("", "quilt\r", "quilt\r\nWelcome\r\n> ") == ""
    session.play("", "ls\r", "ls\r\nnotes\r\n> ")
    assert (session.sent, session.observed) == (["in", "ls"], ["notes"])


@pytest.mark.parametrize("echo", ["", "*****"])
def test_a_password_that_is_not_echoed(echo):
    session = Session()
    assert session.play("Key> ") is None
    assert session.play("", "zebra", echo) is None
    session.play("", "\r", "\r\nIn\r\n> ")
    assert session.sent == []


@pytest.mark.parametrize(
    ("asking", "after"),
    [
        ("Password: ", ""),  # as `read -s` leaves the cursor
        ("Password: ", "\r\n"),
        ("Password:\r\n", ""),
        ("Enter your password:\r\n", "in\r\n"),
        ("Password> ", "\r\nSorry, try again.\r\n"),
    ],
)
@pytest.mark.parametrize("mode", [InputMode.KEYS, InputMode.SECRET], ids=["remote", "local"])
def test_the_command_after_a_password_is_recorded(asking, after, mode):
    session = Session()
    session.play("$ ", "in", "in", "\r", "\r\n")
    session.child.mode = mode
    session.play(asking, "zebra\r")
    session.child.mode = InputMode.KEYS
    session.play(after + "$ ", "ls", "ls", "\r", "\r\n$ ")
    assert session.sent == ["in", "ls"]


def test_keys_in_the_kitty_protocol_are_followed():
    session = Session("python")
    backspace, enter, release = "\x1b[127;129u", "\x1b[13;129u", "\x1b[97;1:3u"
    assert session.play(">>> ", "ab", "ab", backspace + release, "\b\x1b[K") == "a"
    session.play("", enter, "\r\n>>> ", "b", "b", "\x1b[99;5u", "\r\n>>> ", enter, "\r\n>>> ")
    assert session.sent == ["a"]


def test_an_odd_prompt_is_found_when_it_returns_or_is_named():
    session = Session(mode=InputMode.LINES)
    session.play("entry: ", "a\r", "a\r\nok\r\nentry: ", "b\r", "b\r\nok\r\nentry: ")
    named = Session(mode=InputMode.LINES, pattern="^$")
    named.play("", "c\r", "c\r\nok\r\n")
    assert (session.sent, named.sent) == (["b"], ["c"])


def test_text_that_the_kernel_holds_unseen_leaves_the_line_unknown():
    session = Session(mode=InputMode.LINES)
    assert session.play("", "ab", "ab\r\n> ") is None
    session.play("", "c\r", "c\r\n> ")
    assert session.sent == []


def test_a_verdict_is_not_taken_from_the_reply_to_a_line_typed_ahead():
    session = Session("python")
    session.play(">>> ", "1\rzebra\r", "1\r\n1\r\n>>> zebra\r\nNameError\r\n>>> ")
    assert (session.sent, session.verdicts, session.observed) == (["1"], [True], [])
