"""pyte's terminal emulator, taught what it takes to read a line back from the screen.

The wrapper follows a live program with it, and the log reader plays recordings. pyte by itself
forgets which rows were wrapped and which have scrolled away, drops the text after a joiner (as in
emoji), and keeps colours in a form that cannot be sent again. It is slow to import: do so late.
"""

import re
from collections import deque
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

import pyte
from pyte.screens import Char
from wcwidth import wcwidth

Cells = Mapping[int, Char]  # a row, by column
_SCROLLBACK = 200  # rows; a long block of input and the start of its reply

# What pyte would print or misread, and changes no text.
_IGNORED = re.compile(
    r"""\x1b(?:
        []P_^X][^\x07\x1b]*(?:\x07|\x1b\\)  # titles and other strings
      | k[^\x1b]*\x1b\\                     # a title for screen or tmux
      | \[[<=>][0-?]*[ -/]*[@-~]            # settings of the keyboard
      | \[[0-?]*[ -/]+[@-~]                 # the cursor's shape, and the like
      | \[\?[\d;]*[^\d;hl]                  # questions to the terminal
      | \[[\d;]*:[\d;:]*m                   # styles with parts, such as curly underlines
    )""",
    re.VERBOSE,
)
_STYLE_CHANGE = re.compile(r"\x1b\[[\d;]*m|\x1b\(B|\x1b\[\?[\d;]*[hl]")  # and switches of a mode

# Which part of a row or of the screen is erased.
_FROM_CURSOR, _UP_TO_CURSOR, _ONLY_SCROLLBACK = 0, 1, 3

_STYLE_CODE = re.compile(r"[345]8;5;\d+|[345]8;2;\d+;\d+;\d+|\d+")
_COLOUR_CODE = re.compile(r"[39][0-7]|39|38;.*")
_RESET, _DIM, _NOT_DIM = "0", "2", "22"
_MOST_STYLES = 8  # earlier codes that a cell keeps, so that a program cannot pile them up

_GREY_COLOURS = re.compile(r"90|38;5;(?:8|59|102|145|23[5-9]|24[0-9])")  # of the 16 and the 256
_GREY_LEVELS = range(48, 176)  # of 255; darker or lighter is some theme's ordinary text
_GREY_TINT = 48  # the most that red, green and blue differ by in Solarized's and Nord's greys

character_width = lru_cache(4096)(wcwidth)
_cell = lru_cache(1024)(Char)  # equal cells are one object, which saves megabytes of scrollback


class Emulator(pyte.Screen):
    """Rows are numbered from the start of the run, so a number holds while the screen scrolls.

    A cell's `fg` is the code of its colour, and its `bg` holds its other codes as they were sent.
    """

    def __init__(self, columns: int, lines: int, scrollback: int = _SCROLLBACK) -> None:
        self.top = 0  # the number of the screen's first row
        self.scrolled: deque[Cells] = deque(maxlen=scrollback)
        self._scrollback = scrollback
        self.wrapped: set[int] = set()  # the rows whose text ran on into the next
        super().__init__(columns, lines)
        self._stream = pyte.Stream(self)

    def feed(self, output: str) -> bool:
        """Draw a program's output. False if it broke off, as it may in a binary file."""
        try:
            self._stream.feed(_IGNORED.sub("", output))
        except (TypeError, ValueError, LookupError):  # how pyte refuses a malformed sequence
            return False
        return True

    @property
    def default_char(self) -> Char:
        return Char(" ", "", "")

    def cells(self, row: int) -> Cells:
        if row >= self.top:
            return self.buffer.get(row - self.top, {})
        if self.top - row <= len(self.scrolled):
            return self.scrolled[row - self.top]
        return {}

    def text(self, row: int, end: int | None = None) -> str:
        """What stands in a row left of column `end`; by default, up to its last character."""
        cells, blank = self.cells(row), self.default_char
        if end is None:
            end = min(self.columns, max(cells, default=-1) + 1)
        return "".join(cells.get(x, blank).data for x in range(end))

    def reset(self) -> None:
        super().reset()
        self.top += self.lines + 1  # no old number may name a new row
        self.scrolled.clear()
        self.wrapped.clear()
        self.cursor.attrs = self.default_char

    def draw(self, data: str) -> None:
        cursor = self.cursor
        _, colour, others, *_ = cursor.attrs
        for character in data:
            width = character_width(character)
            if width <= 0:
                if width == 0:
                    self._join(character)
                continue
            if cursor.x + width > self.columns:
                self._wrap(width)
            if pyte.modes.IRM in self.mode:
                self.insert_characters(width)
            cells = self.buffer[cursor.y]
            cells[cursor.x] = _cell(character, colour, others)
            if width == 2:
                cells[cursor.x + 1] = _cell("", colour, others)
            cursor.x += width

    def _join(self, character: str) -> None:
        """Add an accent or a joiner to the character before the cursor."""
        cells, x = self.buffer[self.cursor.y], self.cursor.x - 1
        if not cells[x].data:  # the second half of a wide character
            x -= 1
        if x >= 0:
            cells[x] = cells[x]._replace(data=cells[x].data + character)

    def _wrap(self, width: int) -> None:
        if pyte.modes.DECAWM not in self.mode:
            self.cursor.x = self.columns - width
            return
        if self.cursor.x < self.columns:  # a wide character did not fit: the last cell is empty
            self.buffer[self.cursor.y][self.cursor.x] = Char("", "", "")
        self.wrapped.add(self.top + self.cursor.y)
        self.carriage_return()
        self.index()

    def index(self) -> None:
        bottom = self.margins.bottom if self.margins else self.lines - 1
        if self.cursor.y == bottom:
            self.scrolled.append(self.buffer[0])
            self.wrapped.discard(self.top - self._scrollback)
            self.top += 1
        super().index()

    def erase_in_line(self, how: int = 0, private: bool = False) -> None:
        cursor = self.cursor
        if how != _UP_TO_CURSOR and cursor.x < self.columns:
            self.wrapped.discard(self.top + cursor.y)
        cells = self.buffer[cursor.y]
        if how == _FROM_CURSOR:
            erased = [x for x in cells if x >= cursor.x]
        elif how == _UP_TO_CURSOR:
            erased = [x for x in cells if x <= cursor.x]
        else:
            erased = list(cells)
        for x in erased:
            del cells[x]

    def erase_in_display(self, how: int = 0, *args: Any, **kwargs: Any) -> None:
        if how == _ONLY_SCROLLBACK:
            return
        if how == _FROM_CURSOR:
            erased = range(self.cursor.y + 1, self.lines)
        elif how == _UP_TO_CURSOR:
            erased = range(self.cursor.y)
        else:
            erased = range(self.lines)
        for y in erased:
            self.buffer.pop(y, None)
            self.wrapped.discard(self.top + y)
        self.erase_in_line(how)

    def select_graphic_rendition(self, *attrs: int, **private: bool) -> None:
        if not private:
            self.cursor.attrs = _restyled(self.cursor.attrs, attrs)


@lru_cache(1024)
def _restyled(old: Char, numbers: tuple[int, ...]) -> Char:
    colour, others = old.fg, _STYLE_CODE.findall(old.bg)
    for code in _STYLE_CODE.findall(";".join(map(str, numbers or [0]))):
        if code == _RESET:
            colour, others = "", []
        elif _COLOUR_CODE.fullmatch(code):
            colour = code
        else:
            undone = (code, _DIM) if code == _NOT_DIM else (code,)
            others = [other for other in others[-_MOST_STYLES:] if other not in undone]
            others.append(code)
    return Char(" ", colour, ";".join(others))


def unstyled(output: str) -> str:
    """`output` without the escape sequences that neither move the cursor nor change a character."""
    if "\x1b" not in output:
        return output
    return _STYLE_CHANGE.sub("", _IGNORED.sub("", output))


def is_grey(cell: Char) -> bool:
    """Whether it is drawn the way that programs draw their own suggestions."""
    if cell.fg.startswith("38;2;"):
        levels = [int(level) for level in cell.fg.split(";")[2:]]
        return sum(levels) // 3 in _GREY_LEVELS and max(levels) - min(levels) <= _GREY_TINT
    return bool(_GREY_COLOURS.fullmatch(cell.fg)) or _DIM in _STYLE_CODE.findall(cell.bg)


def drawing(cells: Iterable[Char]) -> str:
    """What draws the cells again, and leaves the style of the last one switched on."""
    drawn, current = "", None
    for cell in cells:
        style = "\x1b[" + ";".join(filter(None, ("0", cell.bg, cell.fg))) + "m"
        if style != current:
            drawn += style
            current = style
        drawn += cell.data
    return drawn
