"""Fitting the overlay's texts into the rest of a row."""

import os
from collections.abc import Iterable
from typing import NamedTuple

from cryptic_shell.base.text import shared_start
from cryptic_shell.hosts.prompt.advisor import MarkedSuggestion
from cryptic_shell.terminal.emulator import character_width

# The words before and after a fix, longest first.
_FIX_WORDINGS = (("did you mean ", " ?  Shift-Tab"), ("", " ? ⇧Tab"))
_GAP = "  "  # sets a hint apart from the line and its ghost
_LEAST_FIX = 8  # columns; with fewer, a fix cannot be read and is not offered
_BEFORE_CHANGE = 2  # characters kept before the changed part of a fix that is cut

# The terminal's codes for styles.
_GREY_OF_256, _GREY_OF_16, _DIM_UNDERLINED = "38;5;244", "90", "2;4"
_BOLD, _BOLD_RED, _BOLD_UNDERLINED = "1", "1;31", "1;4"


class StyledText(NamedTuple):
    text: str
    style: str = ""

    @property
    def drawing(self) -> str:
        codes = f"0;{self.style}" if self.style else "0"
        return f"\x1b[{codes}m{self.text}"


class RowLayout:
    def __init__(self) -> None:
        if os.environ.get("NO_COLOR"):
            self._grey, self._warning = _DIM_UNDERLINED, _BOLD
        elif "256" in os.environ.get("TERM", "") or "COLORTERM" in os.environ:
            self._grey, self._warning = _GREY_OF_256, _BOLD_RED
        else:
            self._grey, self._warning = _GREY_OF_16, _BOLD_RED

    def ghost(self, text: str, is_destructive: bool, columns: int) -> list[StyledText]:
        """Nothing, rather than a destructive ghost without its mark."""
        mark = [StyledText(f"{_GAP}! destructive", self._warning)] if is_destructive else []
        shown = clipped(text, columns - total_width(mark))
        return [StyledText(shown, self._grey), *mark] if shown else []

    def fix(self, wrong: str, fix: MarkedSuggestion, columns: int) -> list[StyledText]:
        """With the changed part marked, in as many words as fit."""
        mark = [StyledText("! destructive ", self._warning)] if fix.is_destructive else []
        start, changed, end = _split_at_change(wrong, fix.text)
        for words_before, words_after in _FIX_WORDINGS:
            before = [StyledText(_GAP), *mark, StyledText(words_before, self._grey)]
            after = StyledText(words_after, self._grey)
            room = columns - total_width([*before, after])
            if _width(fix.text) <= room:
                break
        else:  # even with the fewest words, it must be cut
            if room < _LEAST_FIX:
                return []
            if len(start) > _BEFORE_CHANGE + 1:
                start = "…" + start[-_BEFORE_CHANGE:]
            changed = clipped(changed, room - _width(start))
            end = clipped(end, room - _width(start + changed))
        line = [StyledText(start), StyledText(changed, _BOLD_UNDERLINED), StyledText(end)]
        return [*before, *line, after]


def _split_at_change(wrong: str, fixed: str) -> tuple[str, str, str]:
    """`fixed` in three parts, of which the first and the last are as in `wrong`."""
    change_start = shared_start(wrong, fixed)
    same_at_end = shared_start(wrong[change_start:][::-1], fixed[change_start:][::-1])
    change_end = len(fixed) - same_at_end
    return fixed[:change_start], fixed[change_start:change_end], fixed[change_end:]


def total_width(pieces: Iterable[StyledText]) -> int:
    return sum(_width(piece.text) for piece in pieces)


def _width(text: str) -> int:
    """At most: a terminal may give a column to a variation selector or a skin tone."""
    return sum(character_width(character) or 1 for character in text)


def clipped(text: str, columns: int) -> str:
    if _width(text) <= columns:
        return text
    text = text[: max(columns, 0)]
    while text and _width(text) >= columns:
        text = text[:-1]
    return text + "…" if text else ""
