"""A copy of the screen as the program has drawn it, and the lines of text on it.

The emulator reads under 1 MB a second. So output only piles up here until someone needs the screen, and of
a flood just the end is ever read.
"""

import codecs
import os
import re
from typing import NamedTuple

import pyte
from pyte.screens import Char

from cryptic_shell.hosts.wrap.programs import Pattern
from cryptic_shell.terminal.emulator import Emulator, character_width, drawing, is_grey

DOUBT = "\ufffd"  # stands in a line where the screen does not tell what was typed

_MOST_UNREAD = (
    2**17
)  # bytes; an editor that redraws its line for each pasted character needs this much
_TAIL = 2**13  # bytes read of a flood's end: about 5 ms of work
_HEAD_ROWS = 150  # rows read of a flood's start; fewer than the emulator's scrollback
_RIGHT_PROMPT_GAP = re.compile(r" {3,}")

_WIPE = re.compile(rb"\x1b(?:c|\[(?:\?1049h|\?1047h|\?47h|2J|(?:[01]?;[01]?)?H))")
_BACK_FROM_OTHER_SCREEN = b"\x1b[?1049l"
# What pyte would print or misread, and changes no text: titles and other strings, settings of the keyboard,
# questions to the terminal, and styles with parts (curly underlines).
_IGNORED = re.compile(
    r"\x1b(?:[]P_^X][^\x07\x1b]*(?:\x07|\x1b\\)|k[^\x1b]*\x1b\\"
    r"|\[(?:[<=>][0-?]*[ -/]*[@-~]|[0-?]*[ -/]+[@-~]|\?[\d;]*[^\d;hl]|[\d;]*:[\d;:]*m))"
)
_UNFINISHED = re.compile(r"\x1b(?:[]P_^Xk][^\x07\x1b]{0,4096}\x1b?|\[[0-?]{0,64}[ -/]?|[ -/])?\Z")


class Room(NamedTuple):
    """The rest of the cursor's row, when the cursor is at the end of the line."""

    columns: int  # up to a right prompt or the edge
    grey: list[Char]  # the program's own suggestion, which starts at the cursor
    has_right_prompt: bool


class Mirror:
    """A line is a row together with those that it runs on into. Each is named by its first row's number."""

    def __init__(self, size: os.terminal_size) -> None:
        # How an editor that wraps long lines by itself marks that, as a pattern for "row\nnext row".
        self.wrap_mark: Pattern | None = None
        self._screen = Emulator(size.columns, size.lines)
        self._stream = pyte.Stream(self._screen)
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._unread = bytearray()
        self._unfinished = ""  # the start of an escape sequence

    def add(self, output: bytes) -> None:
        self._unread += output

    @property
    def is_flooded(self) -> bool:
        return len(self._unread) > _MOST_UNREAD

    def skip(self) -> None:
        """Give up on all but the end of what is unread."""
        start = self._unread.rfind(_BACK_FROM_OTHER_SCREEN)
        if len(self._unread) - start > _TAIL + 1:
            start = max(self._unread.find(b"\n", -_TAIL), len(self._unread) - _TAIL)
        if start >= 0:
            rest = self._unread[start:].removeprefix(_BACK_FROM_OTHER_SCREEN)
            self.clear()
            self._unread = rest

    def clear(self) -> None:
        """Forget the screen, because something that we did not follow has drawn on it."""
        self._screen.reset()
        self._decoder.reset()
        self._unread, self._unfinished = bytearray(), ""

    def catch_up(self) -> None:
        self._read(len(self._unread))

    def catch_up_while_in_sight(self) -> bool:
        """Read only what leaves the cursor's line readable. Says whether that was everything."""
        wipe = _WIPE.search(self._unread)
        rows = self._unread[: wipe.start() if wipe else None].split(b"\n", _HEAD_ROWS)[:_HEAD_ROWS]
        self._read(min(len(b"\n".join(rows)), _MOST_UNREAD // 4))
        return not self._unread

    def _read(self, size: int) -> None:
        text = self._unfinished + self._decoder.decode(bytes(self._unread[:size]))
        del self._unread[:size]
        cut = _UNFINISHED.search(text)
        text, self._unfinished = (text[: cut.start()], cut[0]) if cut else (text, "")
        try:
            self._stream.feed(_IGNORED.sub("", text))
        except (
            TypeError,
            ValueError,
        ):  # how pyte refuses a malformed sequence, as in a binary file
            self._screen.reset()

    def resize(self, size: os.terminal_size) -> None:
        """Terminals differ in how they refold rows, so only a row that needs no folding is kept."""
        screen, cells, column = self._screen, self.row_cells(), self._screen.cursor.x
        if size.columns == screen.columns:
            screen.lines = max(size.lines, screen.cursor.y + 1)
            return
        fits = max(len(cells), column + 1) <= size.columns and self.line_start(self.row) == self.row
        style = screen.cursor.attrs
        screen.columns, screen.lines = size
        screen.reset()
        screen.cursor.x, screen.cursor.attrs = min(column, size.columns - 1), style
        if fits:
            screen.buffer[0].update(enumerate(cells))

    @property
    def is_mid_sequence(self) -> bool:
        """Whether the output has paused inside a character or an escape sequence."""
        return bool(self._unfinished or self._decoder.getstate()[0])

    @property
    def row(self) -> int:
        return self._screen.top + self._screen.cursor.y

    @property
    def column(self) -> int:
        return self._screen.cursor.x

    @property
    def oldest_row(self) -> int:
        return self._screen.top - len(self._screen.scrolled)

    def row_cells(self, row: int | None = None) -> list[Char]:
        """Up to the last that is not blank. By default, of the cursor's row."""
        cells, blank = (
            self._screen.cells(self.row if row is None else row),
            self._screen.default_char,
        )
        end = max((x + 1 for x, cell in cells.items() if cell.data != " "), default=0)
        return [cells.get(x, blank) for x in range(min(end, self._screen.columns))]

    def cells_before_cursor(self) -> list[Char]:
        cells = self._screen.cells(self.row)
        return [cells.get(x, self._screen.default_char) for x in range(self.column)]

    def redrawing(self) -> bytes:
        """What draws the cursor's row again on an empty row, and leaves the cursor and style as they are."""
        cells, style = self.row_cells(), self._screen.cursor.attrs._replace(data="")
        whole = f"\r{drawing(cells)}" if len(cells) > self.column else ""
        return f"{whole}\r{drawing([*self.cells_before_cursor(), style])}".encode()

    def before_cursor(self) -> str:
        """The cursor's line, up to the cursor."""
        text = self._joined(self.line_start(self.row), self.row)
        row = _text(self.cells_before_cursor())
        return self._unmarked(text, row) if text else row

    def line_start(self, row: int) -> int:
        while row > self.oldest_row and self._runs_on(row - 1):
            row -= 1
        return row

    def line(self, start: int) -> tuple[str, int]:
        """The line's text without a right prompt, and the row after it."""
        last = start
        while self._runs_on(last):
            last += 1
        cells = self.row_cells(last)
        row = _text(cells)
        if len(cells) >= self._screen.columns - 1:  # a right prompt, or a wrap that we did not see
            gap = max(
                _RIGHT_PROMPT_GAP.finditer(row), key=lambda found: len(found[0]), default=None
            )
            row = row[: gap.start()] if gap else row + DOUBT * (len(cells) == self._screen.columns)
        return (self._unmarked(self._joined(start, last), row) if last > start else row), last + 1

    def rows(self, start: int, end: int) -> list[str]:
        """The lines that have text, in as many of these rows as are still held."""
        text = ""
        for row in range(max(start, self.oldest_row), end):
            text += (
                self._full_text(row)
                if row in self._screen.wrapped
                else _text(self.row_cells(row)) + "\n"
            )
        return [line.strip() for line in text.split("\n") if line.strip()]

    def has_text(self, row: int) -> bool:
        """Other than a program's grey preview."""
        return any(cell.data.strip() and not is_grey(cell) for cell in self.row_cells(row))

    def room(self) -> Room | None:
        """None unless the cursor is at the end of the line, with no menu or further line under it."""
        if self._runs_on(self.row) or self.has_text(self.row + 1):
            return None
        rest, columns = self.row_cells()[self.column :], self._screen.columns - self.column
        gap = _RIGHT_PROMPT_GAP.search("".join(cell.data[:1] or "." for cell in rest))
        if right_prompt := gap if len(rest) >= columns - 1 else None:
            rest, columns = rest[: right_prompt.start()], right_prompt.end() - 1
        if any(cell.data.strip() and not is_grey(cell) for cell in rest):
            return None
        if rest and self.column and is_grey(self.cells_before_cursor()[-1]):
            return None  # inside a grey comment or string
        return Room(columns - 1, rest, bool(right_prompt))

    def _runs_on(self, row: int) -> bool:
        if row in self._screen.wrapped:
            return True
        if not self.wrap_mark or len(self._screen.cells(row)) < self._screen.columns // 2:
            return False
        cells = self.row_cells(row)
        found = self.wrap_mark.search(f"{_text(cells)}\n{self._full_text(row + 1)}")
        # A mark at a row's end counts only at the edge: a line may end in a backslash of its own.
        return bool(found and (found[0][0] == "\n" or len(cells) >= self._screen.columns - 1))

    def _joined(self, start: int, end: int) -> str:
        text = ""
        for row in range(start, end):
            text = self._unmarked(text, self._full_text(row)) if text else self._full_text(row)
        return text

    def _unmarked(self, text: str, row: str) -> str:
        """`text`, continued by the next row of its line."""
        if text.endswith(" ") and row and character_width(row[0]) == 2:
            text = text[:-1] + DOUBT  # a typed space, or padding where a wide character did not fit
        joined = f"{text}\n{row}"
        mark = self.wrap_mark.search(joined) if self.wrap_mark else None
        return joined[: mark.start()] + joined[mark.end() :] if mark else text + row

    def _full_text(self, row: int) -> str:
        cells = self.row_cells(row)
        return _text(cells) + " " * (self._screen.columns - len(cells))


def _text(cells: list[Char]) -> str:
    return "".join(cell.data for cell in cells)
