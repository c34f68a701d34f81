"""Fitting the overlay's texts into the rest of a row."""

import os
from typing import NamedTuple

from cryptic_shell.base.text import shared_start
from cryptic_shell.hosts.prompt.advisor import MarkedSuggestion
from cryptic_shell.terminal.emulator import character_width

# Around a fix, longest first. Two blanks always set a hint apart from the line and its ghost.
_FIX_WORDINGS = (("did you mean ", " ?  Shift-Tab"), ("", " ? ⇧Tab"))
_LEAST_FIX = 8  # columns; with fewer, a fix cannot be read and is not offered
_BEFORE_CHANGE = 2  # characters kept before the changed part of a fix that is cut
_CHANGED = "1;4"  # bold and underlined, which needs no colour


class Piece(NamedTuple):
    text: str
    style: str = ""  # the terminal's codes


class RowLayout:
    def __init__(self) -> None:
        has_colour = not os.environ.get("NO_COLOR")
        has_greys = "256" in os.environ.get("TERM", "") or "COLORTERM" in os.environ
        self._grey = ("38;5;244" if has_greys else "90") if has_colour else "2;4"
        self._warning = "1;31" if has_colour else "1"

    def ghost(self, text: str, is_destructive: bool, columns: int) -> list[Piece]:
        """Nothing, rather than a destructive ghost without its mark."""
        mark = [Piece("  ! destructive", self._warning)] * is_destructive
        shown = clipped(text, columns - width(*mark))
        return [Piece(shown, self._grey), *mark] if shown else []

    def fix(self, wrong: str, fix: MarkedSuggestion, columns: int) -> list[Piece]:
        """With the changed part marked, in as many words as fit."""
        same = shared_start(wrong, fix.text)
        same_end = len(fix.text) - shared_start(wrong[same:][::-1], fix.text[same:][::-1])
        start, changed, end = fix.text[:same], fix.text[same:same_end], fix.text[same_end:]
        mark = [Piece("! destructive ", self._warning)] * fix.is_destructive
        for words_before, words_after in _FIX_WORDINGS:
            before, after = (
                [Piece("  "), *mark, Piece(words_before, self._grey)],
                Piece(words_after, self._grey),
            )
            room = columns - width(*before, after)
            if width(Piece(fix.text)) <= room:
                break
        else:
            if room < _LEAST_FIX:
                return []
            start = start if len(start) <= _BEFORE_CHANGE + 1 else "…" + start[-_BEFORE_CHANGE:]
            changed = clipped(changed, room - width(Piece(start)))
            end = clipped(end, room - width(Piece(start + changed)))
        return [*before, Piece(start), Piece(changed, _CHANGED), Piece(end), after]


def width(*pieces: Piece) -> int:
    """At most. A terminal may give a variation selector or a skin tone a column that the tables do not."""
    return sum(character_width(character) or 1 for piece in pieces for character in piece.text)


def clipped(text: str, columns: int) -> str:
    if width(Piece(text)) <= columns:
        return text
    text = text[: max(columns, 0)]
    while text and width(Piece(text)) >= columns:
        text = text[:-1]
    return text + "…" if text else ""
