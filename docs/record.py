"""Records the README's animation from the real program: `python -m docs.record > docs/demo.svg`.

The keys, the history and the folder are made up, and the pace is set here. Every screen is as the
program drew it on a pty.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from html import escape
from itertools import accumulate, groupby
from pathlib import Path
from typing import NamedTuple

from benchmarks.live import adopt_orphans, settle, write
from tests.support.screen import CRYPTIC, DOWN, RIGHT, SHIFT_TAB, Screen

COLUMNS, ROWS = 80, 14
CELL, ROW, MARGIN = 9, 21, 16  # pixels
KEY = 0.12  # seconds for a typed key
NAMED = 0.45  # seconds for one of NAMED_KEYS, whose name is shown in the corner
LOOK = 1.2  # seconds for reading the screen
COLOURS = {
    "default": "#e6e6e6",
    "cyan": "#56c8d8",
    "green": "#7ee08a",
    "red": "#ff7b72",
    "brown": "#e3b341",
}
GREY, BACKGROUND = "#8b949e", "#161b22"
NAMED_KEYS = {"→": RIGHT, "↓": DOWN, "Enter": "\r", "Shift-Tab": SHIFT_TAB, "Tab": "\t"}
HISTORY = ["git status -s", "make test", "git log --oneline", "docker compose up -d"] * 8
FILES = {"README.md": ["# Trip planner"], "Makefile": ["test:", "\t@echo 12 passed"]}


class Step(NamedTuple):
    keys: str  # text to type, or one of NAMED_KEYS
    expected: str = ""  # on the screen afterwards; without it the recording fails


class Scene(NamedTuple):
    caption: str
    steps: list[Step]


class Frame(NamedTuple):
    rows: list[str]  # as SVG; the last is the caption
    seconds: float


IN_ZSH = [
    Scene(
        "It learns your commands", [Step("ma", "make test"), Step("→"), Step("Enter", "12 passed")]
    ),
    Scene(
        "It knows your files",
        [Step("cat REA", "README.md"), Step("→"), Step("Enter", "Trip planner")],
    ),
    Scene(
        "It mends typos",
        [Step("gti status -s", "did you mean"), Step("Shift-Tab"), Step("Enter", "??")],
    ),
]
IN_PRACTICE = [
    Scene(
        "It speaks travel agents' Cryptic",
        [Step("NA15MARLISZRH", "did you mean"), Step("Tab"), Step("Enter", "Sell 1 seat")],
    ),
    Scene(
        "It lists whole lines, with their meaning",
        [Step("FQ", "fares · LIS"), Step("↓", "› FQD"), Step("Enter", "SIMULATED FARES")],
    ),
]


def play(screen: Screen, scenes: list[Scene]) -> Iterator[Frame]:
    for caption, steps in scenes:
        for keys, expected in steps:
            presses, name, seconds = list(keys), "", KEY
            if keys in NAMED_KEYS:
                presses, name, seconds = [NAMED_KEYS[keys]], keys, NAMED
            for press in presses:
                settle(screen)
                yield Frame(drawn(screen, caption, name), seconds)
                screen.send(press)
            screen.wait(expected)
            settle(screen)
            yield Frame(drawn(screen, caption, ""), LOOK if expected else KEY)


def drawn(screen: Screen, caption: str, key: str) -> list[str]:
    words = f'<text y="10" fill="{COLOURS["cyan"]}">{escape(caption)}</text>'
    corner = f'x="{CELL * COLUMNS}" y="10" text-anchor="end"'
    pressed = f'<text {corner} fill="{COLOURS["brown"]}">{key}</text>'
    return [*(drawn_row(screen, y) for y in range(ROWS)), words + pressed]


def drawn_row(screen: Screen, y: int) -> str:
    cells, cursor = screen.cells.buffer[y], screen.cells.cursor
    filled = [x for x in range(COLUMNS) if cells[x].data.strip()]
    row = ""
    for (colour, is_bold), run in groupby(filled, lambda x: (cells[x].fg, cells[x].bold)):
        columns = list(run)
        places = " ".join(str(CELL * x) for x in columns)
        letters = escape("".join(cells[x].data for x in columns))
        weight = ' font-weight="bold"' if is_bold else ""
        row += f'<text x="{places}" fill="{COLOURS.get(colour, GREY)}"{weight}>{letters}</text>'
    if y == cursor.y:
        row += f'<rect x="{CELL * cursor.x}" y="-14" width="1.5" height="18" fill="#fff"/>'
    return row


def animation(frames: list[Frame]) -> Iterator[str]:
    """The frames lie side by side and CSS moves the strip, as a README's picture has no script."""
    width, height = CELL * COLUMNS + 2 * MARGIN, ROW * (ROWS + 1) + 2 * MARGIN + 6
    *starts, total = accumulate((frame.seconds for frame in frames), initial=0.0)
    moves = "".join(
        f"{100 * at / total:.2f}%{{transform:translateX({-width * n}px)}}"
        for n, at in enumerate(starts)
    )
    # Where the strip stands for those who have asked for no motion.
    still = -width * next(n for n, frame in enumerate(frames) if frame.seconds == LOOK)
    distinct_rows = dict.fromkeys(row for frame in frames for row in frame.rows if row)
    ids = {row: f"r{n}" for n, row in enumerate(distinct_rows)}
    yield f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
    yield f' viewBox="0 0 {width} {height}"'
    yield ' font-size="15" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace">'
    yield f"<style>@keyframes play{{{moves}}}@media (prefers-reduced-motion:no-preference)"
    yield f"{{#strip{{animation:play {total:.1f}s step-end infinite}}}}"
    yield f'</style><rect width="{width}" height="{height}" rx="8" fill="{BACKGROUND}"/><defs>'
    yield from (f'<g id="{name}">{row}</g>' for row, name in ids.items())
    yield f'</defs><g id="strip" transform="translate({still})">'
    for n, frame in enumerate(frames):
        uses = (
            f'<use href="#{ids[row]}" y="{ROW * y}"/>' for y, row in enumerate(frame.rows) if row
        )
        yield f'<g transform="translate({width * n + MARGIN} {MARGIN + 14})">{"".join(uses)}</g>'
    yield "</g></svg>"


def record(home: Path) -> Iterator[Frame]:
    os.environ.update(
        HOME=str(home), CRYPTIC_HOME=str(home / "cryptic"), CRYPTIC_IDLE_SECONDS="1", SHELL="zsh"
    )
    for name in ("ZDOTDIR", "HISTFILE", "NO_COLOR"):
        os.environ.pop(name, None)
    write(home / ".zshrc", ["PS1='%F{green}%1~%f %% '; bindkey -e"])
    write(home / ".zsh_history", HISTORY)
    for name, lines in FILES.items():
        write(home / "trips" / name, lines)
    for command in (["git", "init", "-q"], [*CRYPTIC, "setup", "--yes"]):
        subprocess.run(command, cwd=home / "trips", check=True, stdout=sys.stderr)
    for command, ready, scenes in (
        (["zsh", "-d"], "%", IN_ZSH),
        ([*CRYPTIC, "practice"], ">", IN_PRACTICE),
    ):
        with Screen(*command, columns=COLUMNS, rows=ROWS, cwd=home / "trips") as screen:
            screen.wait(ready)
            yield from play(screen, scenes)


if __name__ == "__main__":
    adopt_orphans()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        print("\n".join(animation(list(record(Path(folder))))))
