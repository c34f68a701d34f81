"""The same keys go to a program alone and wrapped. Ghosts aside, the two screens stay the same.

Each program first gets a few lines, which are then its ghosts, and then seeded random keys.
CRYPTIC_TEST_SEEDS=20 tries more of those.
"""

import os
import random
import re
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.hosts.wrap.conftest import furnish
from tests.hosts.wrap.wrapped import LINK, PYTHON, Wrapped, needs, verdicts
from tests.support.screen import DOWN, END, LEFT, RIGHT, UP, Screen

pytestmark = pytest.mark.skipif(
    sys.platform != "linux", reason="it reads /proc to know when all is idle"
)

SIZE = {"columns": 44, "rows": 150}  # so that lines wrap, and nothing scrolls away
GHOST_COLOUR = "808080"
RANDOM_KEYS = 20
MOVES = [LEFT, LEFT, RIGHT, RIGHT, UP, DOWN, END, "\x01", "\x05"]
CHANGES = ["\x0b", "\x15", "\x17", "\x19", "\x7f"]
OTHER_KEYS = ["\x1bb", "\x0c", "\r", "\r", "\r", "\x03"]
TEXTS = [" ", "é", "日本", "x" * 30, "\x1b[200~1 2\x1b[201~"]
EDITING = [*MOVES, *CHANGES, *OTHER_KEYS, *TEXTS]


class Case(NamedTuple):
    command: list[str]
    prompt: str  # a pattern
    line: str
    typo: str
    block: list[str]  # the lines of a longer entry, as they are typed
    learnt: list[str]  # and as they are recorded
    variables: dict[str, str] = {}  # noqa: RUF012


LOOP = ["for n in 1 2", "do echo $n", "done"]
CASES = {
    "bash": Case(
        ["bash"], r"\$ ", "echo hello", "ecoh hello", LOOP, ["for n in 1 2; do echo $n; done"]
    ),
    "ssh": Case([*LINK, "bash"], r"\$ ", "echo hello", "ecoh hello", [], []),
    "fish": Case(
        ["fish"],
        "fish> ",
        "echo hello",
        "ecoh hello",
        ["for n in 1", "true", "end"],
        ["for n in 1\ntrue\nend"],
    ),
    "python": Case(
        PYTHON, ">>> ", "print(12)", "prnt(12)", ["if 1:", "  abs(2)", ""], ["if 1:", "  abs(2)"]
    ),
    "python3.13": Case(
        ["python3.13", "-q"],
        ">>> ",
        "print(12)",
        "prnt(12)",
        ["if 1:", "abs(2)", ""],
        ["if 1:", "    abs(2)"],
        {"PYTHON_BASIC_REPL": ""},
    ),
    "ipython": Case(
        [sys.executable, "-m", "IPython", "--no-banner", "--Completer.use_jedi=False"],
        r"In \[\d+\]: ",
        "print(12)",
        "prnt(12)",
        ["if 1:", "abs(2)", ""],
        ["if 1:", "    abs(2)"],
    ),
    "node": Case(
        ["node"],
        "> ",
        "Math.abs(-1)",
        "Maht.abs(-1)",
        ["if (1) {", "  2", "}"],
        ["if (1) {", "  2", "}"],
    ),
    "sqlite3": Case(
        ["sqlite3"], "sqlite> ", "select 12;", "selct 12;", ["select", "3;"], ["select", "3;"]
    ),
    "psql": Case(["psql"], "db=# ", "select 12;", "selct 12;", ["select", "3;"], ["select", "3;"]),
    "gdb": Case(
        ["gdb", "-q"],
        r"\(gdb\) ",
        "print 12",
        "pirnt 12",
        ["if 1", "p 3", "end"],
        ["if 1", "p 3", "end"],
    ),
}


class Pair:
    def __init__(self, alone, wrapped, mark):
        self.alone, self.wrapped, self._mark = alone, wrapped, mark.encode()
        self._ours = {}
        self.pressed = []

    def press(self, keys):
        """Where Right takes a ghost, the program alone is sent what that shows."""
        self.pressed.append(keys)
        takes_ghost = keys in (RIGHT, END) or (keys == "\x05" and self._hides_grey())
        ghost = self._ghost() if takes_ghost else ""
        if not ghost.endswith("…"):
            self.alone.send(ghost or keys)
            self.wrapped.send(keys)
            self.settle()

    def settle(self):
        deadline = time.monotonic() + 30
        while not (self._is_idle() and self._picture(self.alone) == self._picture(self.wrapped)):
            assert time.monotonic() < deadline, (
                f"{self.pressed}\n{self.alone.text}\n\n{self.wrapped.text}"
            )

    def _rest(self, screen):
        row = screen.cells.buffer[screen.cells.cursor.y]
        return [row[x] for x in range(screen.cells.cursor.x, SIZE["columns"])]

    def _ghost(self):
        cells = self._rest(self.wrapped)
        end = next((x for x, cell in enumerate(cells) if cell.fg != GHOST_COLOUR), len(cells))
        return "".join(cell.data for cell in cells[:end])

    def _hides_grey(self):
        return "".join(cell.data for cell in self._rest(self.alone)[:2]).strip()

    def _picture(self, screen):
        """Without the rest of the cursor's row, while something of ours is there."""
        cursor, rows = screen.cells.cursor, screen.cells.buffer
        is_ours = any(cell.fg == GHOST_COLOUR for cell in self._rest(self.wrapped))
        seen = {
            (y, x): cell for y, row in rows.items() for x, cell in row.items() if cell.data != " "
        }
        if is_ours:
            for x in range(cursor.x, SIZE["columns"]):
                seen.pop((cursor.y, x), None)
        return cursor.x, cursor.y, seen

    def _is_idle(self):
        """Whether nothing was printed, and no process of this test ran, over several looks."""
        for _ in range(3):
            sizes = len(self.alone.raw), len(self.wrapped.raw)
            self.alone.read(0)
            self.wrapped.read(0.01)
            if self._is_busy() or sizes != (len(self.alone.raw), len(self.wrapped.raw)):
                return False
        return True

    def _is_busy(self):
        for pid in filter(str.isdigit, os.listdir("/proc")):  # noqa: PTH208
            with suppress(OSError):
                if pid not in self._ours:
                    self._ours[pid] = False
                    self._ours[pid] = self._mark in Path(f"/proc/{pid}/environ").read_bytes()
                if (
                    self._ours[pid]
                    and Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] in "RD"
                ):
                    return True
        return False


@pytest.mark.parametrize("seed", range(int(os.environ.get("CRYPTIC_TEST_SEEDS", 1))))
@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=needs(c.command[0])) for name, c in CASES.items()]
)
def test_a_program_is_the_same_alone_and_wrapped(name, seed, home, tmp_path, postgres):
    case, other_home = CASES[name], tmp_path / "other"
    furnish(other_home)
    (folder := tmp_path / "work").mkdir()
    settings = {**SIZE, "cwd": folder, "PYTHON_BASIC_REPL": "1", **case.variables}
    options = ["-p", "it", "-l", "shell"] if name == "ssh" else ["-p", "it"]
    with (
        Screen(*case.command, HOME=str(other_home), **settings) as alone,
        Wrapped(*case.command, options=options, **settings) as wrapped,
    ):
        pair = Pair(alone, wrapped, str(home))

        def run(*lines):
            for line in lines:
                pair.press(line)
                pair.press("\r")
            for screen in (alone, wrapped):
                screen.wait(lambda: re.fullmatch(case.prompt, screen.typed))  # noqa: B023

        run()
        run(*case.block)
        for line in [case.line] * 3 + [case.typo]:
            run(line)
        wrapped.wait(lambda: case.line in wrapped.after_cursor and "Tab" in wrapped.after_cursor)
        pair.press(case.line[:2])
        wrapped.wait(lambda: wrapped.after_cursor.startswith(case.line[2:]))
        pair.press(RIGHT)
        assert wrapped.typed.endswith(case.line)
        run("")
        learnt = [(line, True) for line in [*case.learnt, *[case.line] * 3]]
        learnt += [(case.typo, False), (case.line, True)]
        wrapped.wait(lambda: verdicts("it") == learnt)

        chance, entered = random.Random(f"{name}{seed}"), []
        starts = [case.line[:size] for size in (1, 2, 4, 99)]
        for _ in range(RANDOM_KEYS):
            key = chance.choice(starts if chance.random() < 0.3 else EDITING)
            has_text = re.match(case.prompt + r"\S", alone.typed)
            if key != "\x03" or has_text:  # Ctrl-C twice in a row may end the program
                pair.press(key)
            if key == "\r":
                entered.append(alone.text)

        # Whatever was recorded has been on the screen of the program alone, after an Enter.
        seen = re.sub(r"[\s\\⋮;]|RIGHT", "", "".join(entered))
        recorded = [re.sub(r"[\s;]", "", line) for line, _ in verdicts("it")[len(learnt) :]]
        unseen = [line for line in recorded if line not in seen and "for" not in line]
        assert not unseen, pair.pressed
