"""The row under the prompt: a fix, a warning or the line in words, and the keys that apply."""

from typing import NamedTuple

from prompt_toolkit.utils import get_cwidth

from cryptic_shell.base.text import printable
from cryptic_shell.hosts.prompt.advisor import LONGEST_LINE
from cryptic_shell.hosts.prompt.pieces import DESTRUCTIVE, Pieces, clipped, in_words, width_of
from cryptic_shell.language.language import Language
from cryptic_shell.language.readback import read_back

# Of each kind, the first that fits is shown.
WITH_GHOST = ("→ all  Alt-→ word  Tab list  F1 keys", "→ all  F1 keys", "F1 keys")
WITH_CHOICE = ("Enter send  ↑ back  F1 keys", "F1 keys")
OTHERWISE = ("Tab list  F1 keys", "F1 keys")
_FIX_HINT = "Tab fix"
_LEAST_GAP = 2  # columns before a hint


class Correction(NamedTuple):
    wrong: str
    right: str


def reading(line: str, hints: tuple[str, ...], language: Language, width: int) -> Pieces:
    pieces = _warnings(line, line, language)
    pieces.append(("", in_words(read_back(line, language))))
    return _with_hint(pieces, hints, width)


def did_you_mean(typed: str, fix: Correction, language: Language, width: int) -> Pieces:
    pieces = [*_warnings(typed, fix.right, language), ("", "did you mean ")]
    room = width - 1 - _LEAST_GAP - len(_FIX_HINT)
    pieces += _with_changes_marked(fix, room - width_of(pieces) - len(" ?"))
    pieces.append(("", " ?"))
    return _with_hint(clipped(pieces, room), (_FIX_HINT,), width)


def notice(text: str, width: int) -> Pieces:
    return clipped([("", " " + printable(text))], width - 1)


def _warnings(line: str, offered: str, language: Language) -> Pieces:
    """That what is offered is destructive, and whatever cannot be in the line, such as 31NOV."""
    pieces = [("", " ")]
    if language.is_destructive(offered[:LONGEST_LINE]):
        pieces.append(DESTRUCTIVE)
    for phrase in read_back(line, language):
        if phrase.impossible:
            pieces.append(("class:warning", f"! {printable(phrase.text)}  "))
    return pieces


def _with_changes_marked(fix: Correction, room: int) -> Pieces:
    """The right line; if it is too long, from near its first change."""
    from rapidfuzz.distance import Hamming, Levenshtein

    # Compared place by place where that is as short, so that a swap marks its own two characters.
    steps = min(Hamming.editops(*fix), Levenshtein.editops(*fix), key=len)
    changed = {min(step.dest_pos, len(fix.right) - 1) for step in steps}
    pieces = [
        ("class:changed" if place in changed else "", printable(character))
        for place, character in enumerate(fix.right)
    ]
    start = min(changed, default=0) - room // 3
    if start > 0 and get_cwidth(fix.right) > room:
        return [("", "…"), *pieces[start:]]
    return pieces


def _with_hint(pieces: Pieces, hints: tuple[str, ...], width: int) -> Pieces:
    """The last column stays empty, since some terminals wrap when it is written."""
    for hint in hints:
        gap = width - 1 - width_of(pieces) - get_cwidth(hint)
        if gap >= _LEAST_GAP:
            return [*pieces, ("", " " * gap), ("class:hint", hint)]
    return clipped(pieces, width - 1)
