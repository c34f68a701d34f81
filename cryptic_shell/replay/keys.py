"""How many keys three kinds of typist need for a line.

In every function, `ghosts[n]` is what is shown when `line[:n]` has been typed.
"""

import re
from collections.abc import Sequence

from cryptic_shell.base.suggestion import Suggestion
from cryptic_shell.base.text import shared_start

Ghosts = Sequence[Suggestion | None]

BURST = 3  # keys that the glancing typist presses without looking. Assumed, not measured
_WORD_START = re.compile(r"\b\w")


def glancing_keys(line: str, ghosts: Ghosts) -> float:
    """For one who looks only between bursts, and presses Right if the whole ghost is right.

    It is the mean over the moments at which the first look could come.
    """
    keys = 0
    for first_look in range(BURST):
        typed, until_look = 0, first_look
        while typed < len(line):
            ghost = ghosts[typed]
            keys += 1
            if until_look:
                typed, until_look = typed + 1, until_look - 1
            elif ghost and _saves_a_key(ghost, line, typed):
                typed = len(ghost.text)  # and looks again at once
            else:
                typed, until_look = typed + 1, BURST - 1
    return keys / BURST


def withdrawals(line: str, ghosts: Ghosts) -> tuple[int, int]:
    """Right ghosts that are typed along, and those of them that are gone or wrong a key later."""
    right = withdrawn = 0
    for typed in range(len(line) - 1):
        ghost, following = ghosts[typed], ghosts[typed + 1]
        if ghost and _saves_a_key(ghost, line, typed + 1):
            right += 1
            if not (following and _saves_a_key(following, line, typed)):
                withdrawn += 1
    return right, withdrawn


def plain_typing(line: str, ghosts: Ghosts) -> tuple[int, int]:
    """The keys of one who looks at each key and only presses Right, and the wrong ghosts seen."""
    typed = keys = wrong = 0
    while typed < len(line):
        ghost = ghosts[typed]
        keys += 1
        if ghost and line.startswith(ghost.text):
            typed = len(ghost.text)
            continue
        typed += 1
        if ghost:
            wrong += 1
    return keys, wrong


def keys_needed(line: str, ghosts: Ghosts) -> int:
    """For the best typist, who can type, take the ghost or a word of it, and erase."""
    left = [0] * (len(line) + 1)  # keys from each point to the end
    for typed in reversed(range(len(line))):
        left[typed] = 1 + left[typed + 1]
        ghost = ghosts[typed]
        if not ghost:
            continue
        for taken in (ghost.text, ghost.text[: ghost.word_end]):
            right = shared_start(taken, line)
            if right > typed + 1:
                erasing = _erasing(taken)
                best = min(erasing[kept] + left[kept] for kept in range(typed + 2, right + 1))
                left[typed] = min(left[typed], 1 + best)
    return left[0]


def _saves_a_key(ghost: Suggestion, line: str, typed: int) -> bool:
    """Whether the ghost is wholly right, and adds more than the one key that taking it costs."""
    return line.startswith(ghost.text) and len(ghost.text) > typed + 1


def _erasing(text: str) -> list[int]:
    """The presses of Backspace and erase-word that shorten `text` to each length."""
    keys = [0] * (len(text) + 1)
    starts = {0, *(found.start() for found in _WORD_START.finditer(text))}
    cheapest = 0  # among the lengths from which erase-word stops at the next start
    for length in reversed(range(len(text))):
        if length in starts:
            keys[length] = cheapest = 1 + cheapest
        else:
            keys[length] = 1 + keys[length + 1]
            cheapest = min(cheapest, keys[length])
    return keys
