"""A copy of the screen as the program has drawn it, and the lines of text on it.

The emulator reads under 1 MB a second. So output only piles up here until someone needs the screen,
and of a flood just the end is ever read.
"""

import codecs
import os
import re
from typing import NamedTuple

from pyte.screens import Char

from cryptic_shell.hosts.wrap.programs.shipped import RowPattern
from cryptic_shell.terminal.emulator import Emulator, character_width, drawing, is_grey

DOUBT = "\ufffd"  # stands in a line where the screen does not tell what was typed

_MOST_UNREAD = 2**17  # bytes; an editor that redraws for each pasted character needs this much
_FLOOD_TAIL = 2**13  # bytes read of a flood's end: about 5 ms of work
_FLOOD_HEAD_ROWS = 150  # read of a flood's start; fewer than the emulator's scrollback
_FLOOD_HEAD_SIZE = 2**15  # bytes of those rows at most
_RIGHT_PROMPT_GAP = re.compile(r" {3,}")

# A reset, the other screen, clearing, or a move to the top corner.
_WIPE = re.compile(rb"\x1b(?:c|\[(?:\?1049h|\?1047h|\?47h|2J|(?:[01]?;[01]?)?H))")
_BACK_FROM_OTHER_SCREEN = b"\x1b[?1049l"
_UNFINISHED_SEQUENCE = re.compile(
    r"\x1b(?:[]P_^Xk][^\x07\x1b]{0,4096}\x1b?|\[[0-?]{0,64}[ -/]?|[ -/])?\Z"
)


class RestOfRow(NamedTuple):
    """What is right of the cursor, when that is at the end of the line."""

    columns: int  # up to a right prompt or the edge
    grey: list[Char]  # the program's own suggestion, which starts at the cursor
    has_right_prompt: bool


class Mirror:
    """A line is a row together with those that it runs on into, and has its first row's number."""

    def __init__(self, size: os.terminal_size) -> None:
        # How an editor that wraps long lines by itself marks that. It is sought in "row\nnext row".
        self.wrap_mark: RowPattern | None = None
        self._screen = Emulator(size.columns, size.lines)
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._unread = bytearray()
        self._unfinished = ""  # the start of an escape sequence

    # Following the output

    def add(self, output: bytes) -> None:
        self._unread += output

    @property
    def is_flooded(self) -> bool:
        return len(self._unread) > _MOST_UNREAD

    @property
    def is_mid_sequence(self) -> bool:
        """Whether the output has paused inside a character or an escape sequence."""
        undecoded, _ = self._decoder.getstate()
        return bool(self._unfinished or undecoded)

    def skip(self) -> None:
        """Give up on all but the end of what is unread, and on what a full-screen program drew."""
        _, back, rest = self._unread.rpartition(_BACK_FROM_OTHER_SCREEN)
        if len(rest) > _FLOOD_TAIL:
            tail = rest[-_FLOOD_TAIL:]
            rest = tail[max(tail.find(b"\n"), 0) :]  # from a row's start, if there is one
        elif not back:
            return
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
        head = self._unread[:_FLOOD_HEAD_SIZE]
        if wipe := _WIPE.search(head):
            head = head[: wipe.start()]
        rows = head.split(b"\n", _FLOOD_HEAD_ROWS)[:_FLOOD_HEAD_ROWS]
        self._read(len(b"\n".join(rows)))
        return not self._unread

    def _read(self, size: int) -> None:
        text = self._unfinished + self._decoder.decode(bytes(self._unread[:size]))
        del self._unread[:size]
        unfinished = _UNFINISHED_SEQUENCE.search(text)
        self._unfinished = unfinished[0] if unfinished else ""
        if not self._screen.feed(text.removesuffix(self._unfinished)):
            self._screen.reset()

    def resize(self, size: os.terminal_size) -> None:
        """Terminals differ in how they refold rows, so only a row that needs no folding is kept."""
        screen, cells, column = self._screen, self.row_cells(), self.column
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

    # Rows and cells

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
        cells = self._screen.cells(self.row if row is None else row)
        end = max((x + 1 for x, cell in cells.items() if cell.data != " "), default=0)
        blank = self._screen.default_char
        return [cells.get(x, blank) for x in range(min(end, self._screen.columns))]

    def cells_before_cursor(self) -> list[Char]:
        cells, blank = self._screen.cells(self.row), self._screen.default_char
        return [cells.get(x, blank) for x in range(self.column)]

    def has_text(self, row: int) -> bool:
        """Other than a program's grey preview."""
        return _has_text(self.row_cells(row))

    def redrawing(self) -> bytes:
        """What draws the cursor's row on an empty one, and leaves the cursor and style as now."""
        cells = self.row_cells()
        whole_row = f"\r{drawing(cells)}" if len(cells) > self.column else ""
        style = self._screen.cursor.attrs._replace(data="")
        return f"{whole_row}\r{drawing([*self.cells_before_cursor(), style])}".encode()

    def room(self) -> RestOfRow | None:
        """None unless the cursor is at the end of the line, with no menu or more text under it."""
        if self._runs_on(self.row) or self.has_text(self.row + 1):
            return None
        rest, columns = self.row_cells()[self.column :], self._screen.columns - self.column
        gap = None
        if len(rest) >= columns - 1:  # it reaches the edge, as a right prompt does
            one_a_column = "".join(cell.data[:1] or "." for cell in rest)
            gap = _RIGHT_PROMPT_GAP.search(one_a_column)
        if gap:
            rest, columns = rest[: gap.start()], gap.end() - 1
        if _has_text(rest):
            return None
        if rest and self.column and is_grey(self.cells_before_cursor()[-1]):
            return None  # inside a grey comment or string
        return RestOfRow(columns - 1, rest, has_right_prompt=bool(gap))

    # Lines of text

    def before_cursor(self) -> str:
        """The cursor's line, up to the cursor."""
        rows_above = self._joined(self.line_start(self.row), self.row)
        return self._continued(rows_above, self._screen.text(self.row, self.column))

    def line_start(self, row: int) -> int:
        while row > self.oldest_row and self._runs_on(row - 1):
            row -= 1
        return row

    def line(self, start: int) -> tuple[str, int]:
        """The line's text without a right prompt, and the row after it."""
        last = start
        while self._runs_on(last):
            last += 1
        return self._continued(self._joined(start, last), self._last_row_of_line(last)), last + 1

    def rows(self, start: int, end: int) -> list[str]:
        """The lines that have text, in as many of these rows as are still held."""
        text = ""
        for row in range(max(start, self.oldest_row), end):
            if row in self._screen.wrapped:
                text += self._padded(row)
            else:
                text += self._screen.text(row) + "\n"
        return [line.rstrip() for line in text.split("\n") if line.strip()]

    def _last_row_of_line(self, row: int) -> str:
        cells = self.row_cells(row)
        text = _text(cells)
        if len(cells) < self._screen.columns - 1:
            return text
        if gaps := list(_RIGHT_PROMPT_GAP.finditer(text)):
            widest = max(gaps, key=lambda gap: len(gap[0]))
            return text[: widest.start()]
        if len(cells) == self._screen.columns:
            return text + DOUBT  # it may have wrapped in a way that we did not see
        return text

    def _runs_on(self, row: int) -> bool:
        columns = self._screen.columns
        if row in self._screen.wrapped:
            return True
        if not self.wrap_mark or len(self._screen.cells(row)) < columns // 2:
            return False
        cells = self.row_cells(row)
        mark = self.wrap_mark.search(f"{_text(cells)}\n{self._padded(row + 1)}")
        if not mark:
            return False
        # A mark at a row's end counts only at the edge: a line may end in a backslash of its own.
        return mark[0].startswith("\n") or len(cells) >= columns - 1

    def _joined(self, start: int, end: int) -> str:
        text = ""
        for row in range(start, end):
            text = self._continued(text, self._padded(row))
        return text

    def _continued(self, text: str, row: str) -> str:
        """`text` with the next row of its line, less the editor's mark between them."""
        if not text:
            return row
        if text.endswith(" ") and row and character_width(row[0]) == 2:
            text = text[:-1] + DOUBT  # a typed space, or padding where a wide character did not fit
        joined = f"{text}\n{row}"
        mark = self.wrap_mark.search(joined) if self.wrap_mark else None
        return joined[: mark.start()] + joined[mark.end() :] if mark else text + row

    def _padded(self, row: int) -> str:
        return self._screen.text(row, self._screen.columns)


def _text(cells: list[Char]) -> str:
    return "".join(cell.data for cell in cells)


def _has_text(cells: list[Char]) -> bool:
    return any(cell.data.strip() and not is_grey(cell) for cell in cells)
