"""The parts of `cryptic wrap` that need no terminal."""

import os
import unicodedata
from types import SimpleNamespace

import pyte
import pytest
import wcwidth
from hypothesis import given
from hypothesis import strategies as st

from cryptic_shell import CrypticError
from cryptic_shell.hosts.prompt.advisor import Advice, MarkedSuggestion
from cryptic_shell.hosts.wrap.hooks.history import covers_its_tracks
from cryptic_shell.hosts.wrap.hooks.reports import ReportSplitter, ShellReport, printed
from cryptic_shell.hosts.wrap.programs.table import identify, known_programs
from cryptic_shell.hosts.wrap.screen import widths
from cryptic_shell.hosts.wrap.screen.mirror import Mirror
from cryptic_shell.hosts.wrap.screen.overlay import Overlay
from tests.support.screen import ALT_RIGHT, END, RIGHT, SHIFT_TAB

SIZE = os.terminal_size((40, 5))
GREY = "\x1b[38;5;240m{}\x1b[m\x1b[{}D"


def offered(text, confidence=0.9, is_destructive=False):
    return MarkedSuggestion(text, confidence, text.find(" ") + 1, is_destructive) if text else None


class Drawn:
    """The overlay on a row that starts with "$ "."""

    def __init__(self, printed, ghost=None, fix=None, may_cover=False):
        self.screen, mirror = pyte.Screen(*SIZE), Mirror(SIZE)
        write = pyte.ByteStream(self.screen).feed
        for take in (write, mirror.add):
            take(f"$ {printed}".encode())
        mirror.catch_up()
        self.before = self.picture()
        self.overlay = Overlay(SimpleNamespace(write=write))
        advisor = SimpleNamespace(advice=lambda typed: Advice(ghost, fix), rejected=None)
        self.overlay.show(advisor, mirror.before_cursor()[2:], mirror.room(), may_cover)
        self.row = self.screen.display[0].rstrip()

    def picture(self):
        cells = [(x, cell) for x, cell in sorted(self.screen.buffer[0].items()) if cell.data != " "]
        return cells, self.screen.cursor.x, self.screen.cursor.y, self.screen.cursor.attrs

    def sent(self, key):
        return self.overlay.translate(key.encode()).decode()


@pytest.mark.parametrize(
    ("printed", "ghost", "may_cover", "row", "taken"),
    [
        ("\x1b[31mgi", offered("git push"), False, "$ git push", "t push"),
        ("a", offered("a\nrm -rf x"), False, "$ a", RIGHT),
        ("a", offered("ab\tc\x1b[2J\n"), False, "$ ab", "b"),
        ("a", offered("a" + "日" * 30), False, "$ a" + "日" * 17 + "…", "日" * 30),
        ("a\x1b[36GRIGHT\x1b[4G", offered("a" * 50), False, "$ " + "a" * 30 + "…  RIGHT", "a" * 49),
        (
            "rm",
            offered("rm " + "x" * 40, 1, True),
            False,
            f"$ rm {'x' * 18}…  ! destructive",
            " " + "x" * 40,
        ),
        # The program's own grey text: ours extends it, yields to it, or covers it.
        ("c" + GREY.format("on", 2), offered("con.log"), False, "$ con.log", "on.log"),
        ("c" + GREY.format("at x", 4), offered("cat"), True, "$ cat x", RIGHT),
        ("c" + GREY.format("at x", 4), offered("cd"), False, "$ cat x", RIGHT),
        ("c" + GREY.format("at x", 4), offered("cd", 0.3), True, "$ cat x", RIGHT),
        ("c" + GREY.format("at x", 4), offered("cd"), True, "$ cd", "d"),
    ],
)
def test_a_ghost_is_what_right_sends_and_leaves_no_trace(printed, ghost, may_cover, row, taken):
    drawn = Drawn(printed, ghost, may_cover=may_cover)
    assert (drawn.row, drawn.sent(RIGHT)) == (row, taken)
    drawn.overlay.erase()
    assert drawn.picture() == drawn.before
    assert drawn.sent(RIGHT) == RIGHT


def test_other_keys_are_the_program_s():
    drawn = Drawn("g", offered("git push"))
    assert drawn.sent(ALT_RIGHT) == "it "
    assert drawn.sent(END) == "it push"
    for key in ("\x05", "\x06", "\t", "\r", SHIFT_TAB, "x" + RIGHT):
        assert drawn.sent(key) == key


@pytest.mark.parametrize(
    ("typed", "fix", "row", "keys"),
    [
        ("gti", "git", "$ gti  did you mean git ?  Shift-Tab", "\x7f\x7fit"),
        ("git stauts", "git status", "$ git stauts  git status ? ⇧Tab", "\x7f\x7f\x7ftus"),
        ("a" * 15 + "xb", "a" * 15 + "yb", f"$ {'a' * 15}xb  …aayb ? ⇧Tab", "\x7f\x7fyb"),
        ("a" * 30, "b" * 30, "$ " + "a" * 30, SHIFT_TAB),  # what cannot be seen is not applied
        ("gti", "git\nrm", "$ gti", SHIFT_TAB),
    ],
)
def test_a_fix(typed, fix, row, keys):
    drawn = Drawn(typed, fix=offered(fix))
    assert (drawn.row, drawn.sent(SHIFT_TAB)) == (row, keys)


@given(
    st.lists(
        st.sampled_from(
            [*"a é日\u200d\r\n\b\t\x1b[;1?mHKJ@P]\a", "\x1b[31m", "\x1b[2D", "\x1b[40C"]
        )
    )
)
def test_the_mirror_takes_any_output_in_any_pieces(pieces):
    whole, cut = Mirror(SIZE), Mirror(SIZE)
    output = "".join(pieces).encode() + b"\a\x1b[m\x1b[m\r\n\x1b[J$ end"
    whole.add(output)
    whole.catch_up()
    for byte in output:
        cut.add(bytes([byte]))
        cut.catch_up()
    assert whole.before_cursor().endswith("$ end")
    assert cut.before_cursor().endswith("$ end")


def test_reports_are_found_wherever_a_read_ends():
    splitter = ReportSplitter("12345678")
    start = "\x1c\x1b]7770;12345678;bash"
    forged = "\x1c\x1b]7770;00000000;bash;ran;/;rm;sure\a"
    output = f"\x1b[1mout{start};ran;/a%3Bb;%25%0A\a{forged}{start};cut short\r\n$ ".encode()
    for cut in range(len(output)):
        pieces = [*splitter.split(output[:cut]), *splitter.split(output[cut:])]
        reports = [piece for piece in pieces if isinstance(piece, ShellReport)]
        assert reports == [ShellReport("bash", "ran", ["/a;b", "%\n"])]
        assert printed(pieces).decode() == f"\x1b[1mout{forged}\r\n$ "


@pytest.mark.parametrize(
    ("command", "name", "is_listed"),
    [
        ("/usr/bin/python3.12 -X dev -q", "python3.12", True),
        ("python3 -i script.py", "python3", True),
        ("python3 script.py", "script.py", False),
        ("python3 /usr/bin/ipython3 --no-banner", "ipython3", True),
        ("python -m IPython", "IPython", True),
        ("-bash", "bash", True),
        ("bash --rcfile rc", "bash", True),
        ("sqlite3 trips.db", "sqlite3", True),
        ("vim", "vim", False),
        ("", "", False),
    ],
)
def test_which_program_a_process_is(command, name, is_listed):
    found, program = identify(command.split(), known_programs())
    assert (found, program is not None) == (name, is_listed)


def test_our_keys_work_in_the_kitty_protocol():
    drawn = Drawn("c" + GREY.format("at x", 4), offered("cd up"), may_cover=True)
    right_with_num_lock, ctrl_e, alt_f = "\x1b[1;129C", "\x1b[101;5u", "\x1b[102;3u"
    assert drawn.sent(right_with_num_lock + "x") == "d upx"
    assert drawn.sent(ctrl_e) == "d up"  # and not the program's own text, which is hidden
    assert drawn.sent(alt_f) == "d "
    assert Drawn("gti", fix=offered("git")).sent("\x1b[9;2u") == "\x7f\x7fit"


def test_our_widths_are_wcwidth_s():
    """Older releases of it know fewer emoji and accents than Python does, so some may differ."""
    characters = [chr(code) for code in range(0x20000)]
    known = [each for each in characters if unicodedata.category(each) != "Cn"]
    different = [each for each in known if widths.wcwidth(each) != wcwidth.wcwidth(each)]
    assert len(different) < len(known) / 1000
    assert [widths.wcwidth(each) for each in "a日❯\u0301\u200d\x1b"] == [1, 2, 1, 0, 0, -1]


@pytest.mark.parametrize(
    ("line", "is_covered"),
    [
        ("login x; history -d $HISTCMD", True),
        ("login x && history -c", True),
        ("unset HISTFILE; login x", True),
        ("export HISTFILE=/dev/null; login x", True),
        ("HISTSIZE=0; login x", True),
        ("login x; history delete -C login", True),
        ("history | grep -c ssh", False),
        ("HISTFILE=~/other; history -r", False),
        ("unset HISTFILE", False),
    ],
)
def test_a_line_that_erases_itself_from_the_history(line, is_covered):
    assert covers_its_tracks(line) == is_covered


def write_programs(home, text):
    (home / "cryptic").mkdir()
    (home / "cryptic/programs.toml").write_text(text)


def test_the_user_s_list_changes_and_adds_programs(home):
    write_programs(home, "version = 1\n[node]\nfollow = false\n[irb]\nprofile = 'ruby'")
    node, irb = (identify([name], known_programs())[1] for name in ("nodejs", "irb"))
    assert not node.follow and node.continuation
    assert irb.follow and irb.profile == "ruby"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[irb", "Expected ']'"),
        ("irb = true", "must be a table"),
        ("[irb]\nfolow = true", "unknown key 'folow'"),
        ("[irb]\nnames = [1]", "a list of strings"),
        ("[irb]\nprompt = '('", "bad pattern"),
        ("version = 2", "newer"),
    ],
)
def test_a_bad_list_of_programs_is_named(home, text, cause):
    write_programs(home, text)
    with pytest.raises(CrypticError, match=r"programs\.toml") as raised:
        known_programs()
    assert cause in str(raised.value)
