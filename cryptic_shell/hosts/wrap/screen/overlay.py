"""Drawing the ghost over the program's own line, and the few keys that take it.

All of it stays on the cursor's row, so nothing scrolls, and it is erased before the next byte in
either direction. The program never finds the screen other than as it left it.
"""

import re
from itertools import takewhile

from cryptic_shell.base.text import printable, shared_start
from cryptic_shell.hosts.prompt.advisor import Advisor, MarkedSuggestion
from cryptic_shell.hosts.wrap.process.terminal import Terminal
from cryptic_shell.hosts.wrap.screen.layout import RowLayout, StyledText, clipped, total_width
from cryptic_shell.hosts.wrap.screen.mirror import RestOfRow
from cryptic_shell.terminal import keys
from cryptic_shell.terminal.emulator import character_width, drawing

_TAKE_ALL = (keys.RIGHT, keys.END)
_TAKE_WORD = (keys.ALT_RIGHT, keys.CTRL_RIGHT, keys.ALT_F)
# These take a program's own grey text. While ours hides that, they must take what is seen.
_TAKE_PROGRAMS_OWN = (keys.CTRL_E, keys.CTRL_F)
_COVERING = 0.5  # the confidence from which a ghost hides another of the program's; not measured
_NEXT_WORD = re.compile(r"\s*\S*\s?")

# To save the cursor, rather than step back, is right whatever width the terminal gives an emoji.
_SAVE_CURSOR, _RESTORE_CURSOR = "\x1b7\x1b[0m", "\x1b8"
_ERASE_REST_OF_ROW, _ERASE_REST_OF_SCREEN = "\x1b[K", "\x1b[J"


class Overlay:
    def __init__(self, terminal: Terminal) -> None:
        self._terminal, self._layout = terminal, RowLayout()
        self._drawn: list[StyledText] = []
        self._erasing = ""  # what puts the rest of the row back
        self._replacements: dict[str, str] = {}  # what the program gets for each key of ours
        self._ghost: tuple[Advisor, str] | None = None  # whose it is, and its whole line
        self._notice = ""  # shown until the next key

    def show(self, advisor: Advisor, typed: str, room: RestOfRow, may_cover: bool) -> None:
        """`may_cover`: a sure ghost may hide the program's own grey text."""
        ghost, fix = advisor.advice(typed)
        self._replacements, self._ghost = {}, None
        pieces = self._offer_ghost(ghost, typed, room, may_cover) if ghost else []
        if ghost and pieces:
            self._ghost = advisor, ghost.text
        columns = room.columns - (total_width(pieces) if pieces else len(room.grey))
        if self._notice:
            pieces.append(StyledText(clipped("  " + printable(self._notice), columns)))
        elif fix:
            pieces += self._offer_fix(fix, typed, advisor.rejected, columns)
        self._draw(pieces, room)

    def _offer_ghost(
        self, ghost: MarkedSuggestion, typed: str, room: RestOfRow, may_cover: bool
    ) -> list[StyledText]:
        """It yields to the program's own, unless it extends that or is sure."""
        text = _insertable(ghost.text[len(typed) :])
        own_grey = "".join(cell.data for cell in room.grey)
        is_sure = may_cover and ghost.confidence >= _COVERING
        if own_grey.startswith(text) or not (is_sure or text.startswith(own_grey)):
            return []
        pieces = self._layout.ghost(text, ghost.is_destructive, room.columns)
        if pieces:
            word = _first_word(text, ghost.word_end - len(typed))
            self._replacements |= dict.fromkeys(_TAKE_WORD, word)
            self._replacements |= dict.fromkeys(_TAKE_ALL, text)
            if own_grey:
                self._replacements |= dict.fromkeys(_TAKE_PROGRAMS_OWN, text)
        return pieces

    def _offer_fix(
        self, fix: MarkedSuggestion, typed: str, rejected: str | None, columns: int
    ) -> list[StyledText]:
        edit = _keys_that_edit(typed, fix.text)
        pieces = self._layout.fix(typed or rejected or "", fix, columns) if edit else []
        if pieces:
            self._replacements[keys.SHIFT_TAB] = edit
        return pieces

    def _draw(self, pieces: list[StyledText], room: RestOfRow) -> None:
        if not pieces:
            self.erase()
            return
        if pieces == self._drawn:
            return
        blank = f"\x1b[{room.columns}X" if room.has_right_prompt else _ERASE_REST_OF_ROW
        self._drawn, self._erasing = pieces, blank + drawing(room.grey)
        background = blank if self._ghost else self._erasing
        self._write_in_place(background + "".join(piece.drawing for piece in pieces))

    def erase(self, has_narrowed: bool = False) -> None:
        """A terminal that `has_narrowed` may have folded our text onto the rows below."""
        if self._drawn:
            if has_narrowed:
                self._write_in_place(_ERASE_REST_OF_SCREEN)
            self._write_in_place(self._erasing)
        self._drawn, self._replacements, self._ghost = [], {}, None

    def _write_in_place(self, text: str) -> None:
        self._terminal.write(f"{_SAVE_CURSOR}{text}{_RESTORE_CURSOR}".encode(errors="replace"))

    def translate(self, sent: bytes) -> bytes:
        """What the program gets for these keys: the same, unless the first is ours just now.

        Only text and Backspace are ever sent in a key's place, so nothing here can run the line.
        """
        first = next(keys.keystrokes(sent.decode(errors="surrogateescape")))
        if first.key == keys.NO_KEY:
            return sent
        others = sent.removeprefix(first.sent.encode(errors="surrogateescape"))
        if first.key == keys.SHIFT_DELETE and self._ghost:
            advisor, line = self._ghost
            advisor.forget(line, self._take_notice)
            return others
        self._notice = ""
        if first.key in self._replacements:
            return self._replacements[first.key].encode(errors="replace") + others
        return sent

    def _take_notice(self, message: str) -> None:
        self._notice = message


def _insertable(text: str) -> str:
    """The start that is safe to send: a newline would run the line, and a tab complete it."""
    return "".join(takewhile(lambda character: printable(character) == character, text))


def _keys_that_edit(typed: str, fixed: str) -> str:
    """The keys that make `fixed` of `typed`. Empty if that is not certain."""
    same = shared_start(typed, fixed)
    wrong = typed[same:]
    # Editors differ in how much one Backspace takes of a letter with an accent, or of an emoji.
    if _insertable(fixed) != fixed or any(character_width(each) <= 0 for each in wrong):
        return ""
    return keys.BACKSPACE * len(wrong) + fixed[same:]


def _first_word(text: str, length: int) -> str:
    """The server gave its `length`, which is used up if the user has typed on along the ghost."""
    if length <= 0 and (word := _NEXT_WORD.match(text)):
        return word[0]
    return text[:length]
