"""Playing terminal output, to see the lines that it leaves on the screen."""

import re
from contextlib import suppress

import pyte

_ROWS = 200  # more than a command and the completions that are listed under it take
_COLOUR = re.compile(r"\x1b\[[\d;:]*m|\x1b\(B")
# Titles and other messages to the terminal, and the switches and queries that pyte would draw or trip on.
_NOT_DRAWN = re.compile(
    r"\x1b[]P_][^\x07\x1b]*(?:\x07|\x1b\\)|\x1b\[[<=>?][\d;]*\$?[A-Za-z]|\x1b\[\d* q"
)
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")
_RIGHT_PROMPT_MARGIN = "   "  # taken to part a command from a prompt at the right edge
_RIGHT_PROMPT_GAP = 2  # columns that shells leave free to the right of it, at most


class _Screen(pyte.Screen):
    """A screen that knows which of its rows ran over into the next."""

    def __init__(self, columns: int) -> None:
        super().__init__(columns, _ROWS)
        self.wrapped: set[int] = set()
        self._is_drawing = False

    def draw(self, data: str) -> None:
        self._is_drawing = True
        super().draw(data)
        self._is_drawing = False

    def linefeed(self) -> None:
        if self._is_drawing:
            self.wrapped.add(self.cursor.y)
        super().linefeed()

    def erase_in_line(self, how: int = 0, private: bool = False) -> None:
        if self.cursor.x < self.columns:
            self.wrapped.discard(self.cursor.y)
            super().erase_in_line(how)

    def erase_in_display(self, how: int = 0, *args: object, **kwargs: object) -> None:
        self.wrapped = {y for y in self.wrapped if how == 0 and y < self.cursor.y}
        super().erase_in_display(how)

    def row(self, y: int) -> str:
        cells = self.buffer[y]
        width = self.columns if y in self.wrapped else min(self.columns, max(cells, default=-1) + 1)
        return "".join(cells[x].data for x in range(width))


class Playback:
    """A fresh terminal of `columns` columns."""

    def __init__(self, columns: int) -> None:
        self._screen = _Screen(columns)
        self._stream = pyte.Stream(self._screen)

    def play(self, output: str) -> None:
        # pyte trips on a sequence with arguments that it does not expect, as in binary output.
        with suppress(TypeError, ValueError, LookupError):
            self._stream.feed(drawn(output))

    def start_line(self) -> str:
        """Take the cursor's row for the start of a line, and give what stands on it left of the cursor."""
        screen = self._screen
        screen.wrapped.clear()
        return "".join(screen.buffer[screen.cursor.y][x].data for x in range(screen.cursor.x))

    def lines(self) -> list[str]:
        """The lines down to the cursor's, each whole however many rows it takes, and with no right prompt."""
        screen = self._screen
        lines, line = [], ""
        for y in range(_ROWS):
            row = screen.row(y)
            if y in screen.wrapped:
                line += row
                continue
            row = row.rstrip()
            if not line and len(row) >= screen.columns - _RIGHT_PROMPT_GAP:
                row = row.rpartition(_RIGHT_PROMPT_MARGIN)[0] or row
            lines.append((line + row).rstrip())
            line = ""
            if y >= screen.cursor.y:
                break
        return lines


def drawn(output: str) -> str:
    """`output` without the sequences that change no character on the screen."""
    return _NOT_DRAWN.sub("", _COLOUR.sub("", output)) if "\x1b" in output else output


def played_lines(output: str, columns: int) -> list[str]:
    """The lines that `output` leaves. Most output moves no cursor, and goes past the slow emulator."""
    text = drawn(output).strip("\r\n")
    if not _CONTROL.search(text):
        return [text]
    playback = Playback(columns)
    playback.play(text)
    return playback.lines()
