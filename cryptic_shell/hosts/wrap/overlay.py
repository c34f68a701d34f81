"""Drawing the ghost over the program's own line, and the few keys that take it.

All of it stays on the cursor's row, so nothing scrolls, and it is erased before the next byte in either
direction. The program never finds the screen other than as it left it.
"""

import re

from cryptic_shell.base.text import printable, shared_start
from cryptic_shell.hosts.prompt.advisor import Advisor, MarkedSuggestion
from cryptic_shell.hosts.wrap.layout import Piece, RowLayout, clipped, width
from cryptic_shell.hosts.wrap.mirror import Room
from cryptic_shell.hosts.wrap.terminal import Terminal
from cryptic_shell.terminal.emulator import character_width, drawing

_ALL = (b"\x1b[C", b"\x1bOC")  # Right
_WORD = (b"\x1b[1;3C", b"\x1b[1;5C", b"\x1b\x1b[C", b"\x1bf")  # Alt-Right, Ctrl-Right, Alt-F
_FIX, _FORGET = b"\x1b[Z", b"\x1b[3;2~"  # Shift-Tab, Shift-Delete
# End, Ctrl-E and Ctrl-F take a program's own grey text. While ours hides that, they take what is seen.
_ALL_IN_ITS_PLACE = (b"\x1b[F", b"\x1bOF", b"\x1b[4~", b"\x05", b"\x06")
_BACKSPACE = "\x7f"
_COVERING = (
    0.5  # the confidence from which a ghost hides a different one of the program's; not measured
)
_NEXT_WORD = re.compile(r"\s*\S*\s?")
# Saving the cursor, rather than stepping back, is right whatever width the terminal gives an emoji.
_SAVE, _RESTORE = "\x1b7\x1b[0m", "\x1b8"


class Overlay:
    def __init__(self, terminal: Terminal) -> None:
        self._terminal, self._layout = terminal, RowLayout()
        self._drawn: list[Piece] = []
        self._erasing = ""
        self._keys: dict[bytes, str] = {}  # what each of our keys sends the program instead
        self._ghost: tuple[Advisor, str] | None = (
            None  # whose it is, and the whole line that it suggests
        )
        self._notice = ""  # shown until the next key

    def show(self, advisor: Advisor, typed: str, room: Room, may_cover: bool) -> None:
        """`may_cover`: a sure ghost may hide the program's own grey text."""
        ghost, fix = advisor.advice(typed)
        own_grey = "".join(cell.data for cell in room.grey)
        text = _ghost_text(ghost, typed, own_grey, may_cover) if ghost else ""
        pieces = self._layout.ghost(text, ghost.is_destructive, room.columns) if ghost else []
        keys, has_ghost = {}, bool(pieces)
        if ghost and has_ghost:
            keys = dict.fromkeys(_ALL + _ALL_IN_ITS_PLACE * bool(own_grey), text)
            keys |= dict.fromkeys(_WORD, _first_word(text, ghost.suggestion.word_end - len(typed)))
        columns = room.columns - (width(*pieces) if has_ghost else len(room.grey))
        if self._notice:
            pieces.append(Piece(clipped("  " + printable(self._notice), columns)))
        elif fix and (edit := _edit(typed, fix.text)):
            pieces += (hint := self._layout.fix(typed or advisor.rejected or "", fix, columns))
            keys |= {_FIX: edit} if hint else {}
        self._draw(pieces, room, has_ghost)
        self._keys, self._ghost = keys, (advisor, ghost.text) if ghost and has_ghost else None

    def _draw(self, pieces: list[Piece], room: Room, has_ghost: bool) -> None:
        if not pieces:
            self.erase()
        elif pieces != self._drawn:
            blank = f"\x1b[{room.columns}X" if room.has_right_prompt else "\x1b[K"
            own_grey = drawing(room.grey)
            ours = "".join(f"\x1b[0{';' * bool(style)}{style}m{text}" for text, style in pieces)
            self._write(f"{_SAVE}{blank}{'' if has_ghost else own_grey}{ours}{_RESTORE}")
            self._drawn, self._erasing = pieces, f"{_SAVE}{blank}{own_grey}{_RESTORE}"

    def _write(self, text: str) -> None:
        self._terminal.write(text.encode(errors="replace"))

    def erase(self, has_narrowed: bool = False) -> None:
        """A terminal that `has_narrowed` may have folded our text onto the rows below."""
        if self._drawn:
            self._write(f"{_SAVE}\x1b[J{_RESTORE}" * has_narrowed + self._erasing)
        self._drawn, self._keys, self._ghost = [], {}, None

    def translate(self, keys: bytes) -> bytes:
        """What the program gets for these keys: the same, unless the first is one of ours just now.

        Only text and Backspace are ever sent in a key's place, so nothing here can run the line.
        """
        if self._ghost and keys.startswith(_FORGET):
            advisor, suggested = self._ghost
            advisor.forget(suggested, lambda message: setattr(self, "_notice", message))
            return keys.removeprefix(_FORGET)
        self._notice = ""
        for key, text in self._keys.items():
            if keys.startswith(key):
                return text.encode(errors="replace") + keys.removeprefix(key)
        return keys


def _ghost_text(ghost: MarkedSuggestion, typed: str, own_grey: str, may_cover: bool) -> str:
    """The text to show after the cursor. It yields to the program's own, unless it extends it or is sure."""
    text = _insertable(ghost.text[len(typed) :])
    is_sure = may_cover and ghost.suggestion.confidence >= _COVERING
    return text if not own_grey.startswith(text) and (is_sure or text.startswith(own_grey)) else ""


def _insertable(text: str) -> str:
    """The start of `text` that is safe to send: a newline would run the line, and a tab would complete it."""
    return text[
        : next((i for i, character in enumerate(text) if printable(character) != character), None)
    ]


def _edit(typed: str, fixed: str) -> str:
    """The keys that make `fixed` of `typed`, or none if that is not certain."""
    same = shared_start(typed, fixed)
    # Editors differ in how much one Backspace takes of a letter with an accent, or of an emoji.
    if _insertable(fixed) != fixed or not all(character_width(each) > 0 for each in typed[same:]):
        return ""
    return _BACKSPACE * (len(typed) - same) + fixed[same:]


def _first_word(text: str, length: int) -> str:
    """The server gave its `length`, which is used up if the user has typed on along the ghost."""
    found = _NEXT_WORD.match(text)
    return text[:length] if length > 0 or not found else found[0]
