"""Choosing the ghost: the continuation that is worth most, in keys saved less wrong text to read.

Two typists are served. The plain one presses Right only if the whole ghost is right. The keen one also
takes a word of it, or takes it all and erases the excess.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from cryptic_shell.predict.search.explore import Branch, branches

# In keys. Right text that was easy to predict would have been offered at the next key anyway, so a
# character counts for little, and each doubt that it settles for more. A few values of each were
# compared on the logs that the mixer is fitted on; docs/figures.md says which were adjusted afterwards.
LONE_CHARACTER = 0.1  # a ghost of one character saves no key, but shows that all is well
SECOND_CHARACTER = 0.7  # with it, the ghost saves its first key
CHARACTER = 0.03  # each further one
DOUBT = 1.0  # times the chance that the line would have gone another way there
WHOLE_LINE = 0.5  # no further ghost has to be taken
WRONG = 0.16  # what reading a wrong ghost costs
KEEN = 0.45  # the weight of the keen typist, to whom a partly right ghost is of use too
KEEN_UNSPACED = 0.6  # the same where words have no spaces, and whole entries seldom recur
# How likely someone is to type on although the ghost is right. Not measured on people: lower values save
# more keys in a replay, whose typist misses nothing. At this one, a ghost that was sure stays.
OVERLOOKED = 0.15

_SETTLED = (
    0.97  # where a branch goes on with this share of its chance, stopping cannot be worth more
)
_NEGLIGIBLE = 0.02  # a smaller chance of leaving the path is not worth tracking
_WORD_START = re.compile(r"\b\w")


class _Exit(NamedTuple):
    """A way for a ghost to be partly right: the line leaves it after `length` characters."""

    length: int
    worth: float  # of the text up to there
    chance: float


def ghosts(
    root: Branch, passed: Sequence[str], word_end: Callable[[str], int], spaced: bool
) -> list[tuple[float, Branch]]:
    """Where a ghost could end, with its worth in keys, best first.

    `passed` are the ghosts that were shown earlier on this line and not taken. `word_end` tells where the
    key that takes one word stops in a text.
    """
    belief = _beliefs(root, passed)
    keen = KEEN if spaced else KEEN_UNSPACED
    valued = [item for child in root.children for item in _valued(child, belief, word_end, keen)]
    return sorted(valued, key=lambda item: -item[0])


def _beliefs(root: Branch, passed: Sequence[str]) -> dict[str, float]:
    """Each branch's chance, given that a ghost that was typed past is likely wrong (Bayes' rule)."""
    belief: dict[str, float] = {}
    for branch in branches(root):  # a long line can be reached both by the mixer and by assumption
        belief[branch.text] = max(branch.chance, belief.get(branch.text, 0))
    for ghost in passed:
        if ghost in belief:
            lost = belief[ghost] * (1 - OVERLOOKED)
            for text, chance in belief.items():
                kept = (
                    chance * OVERLOOKED
                    if text.startswith(ghost)
                    else chance - lost * ghost.startswith(text)
                )
                belief[text] = kept / (1 - lost)
    return belief


def _valued(
    first: Branch, belief: Mapping[str, float], word_end: Callable[[str], int], keen: float
) -> Iterator[tuple[float, Branch]]:
    """The expected worth of each ghost that starts with the character `first`."""
    # With each branch: the worth of its text if it is right, and the exits on the way to it.
    stack: list[tuple[Branch, float, tuple[_Exit, ...]]] = [(first, 0.0, ())]
    while stack:
        branch, worth, exits = stack.pop()
        text, chance = branch.text, belief[branch.text]
        is_settled = False
        for child in branch.children:
            lost = max(chance - belief[child.text], 0)
            is_settled |= lost < chance * (1 - _SETTLED) and not child.is_assumed
            gain = CHARACTER * (len(child.text) - len(text)) + (
                0 if worth else SECOND_CHARACTER - CHARACTER
            )
            leaving = (_Exit(len(text), worth, lost),) if lost > _NEGLIGIBLE and worth else ()
            stack.append((child, worth + gain + DOUBT * lost / chance, exits + leaving))
        if (
            not is_settled or text[-1] == " "
        ):  # a shorter ghost is needed if the longer may not be shown
            whole = chance * (
                worth + WHOLE_LINE * branch.stop / branch.chance if worth else LONE_CHARACTER
            )
            partly = _partly_right(text, exits, word_end(text)) if exits and not is_settled else 0
            yield whole + keen * partly - WRONG * (1 - chance), branch


def _partly_right(text: str, exits: Sequence[_Exit], word_end: int) -> float:
    """What the keen typist gains where the line leaves the ghost, by taking a word or by erasing."""
    value = by_word = 0.0
    for length, worth, chance in exits:
        if length >= word_end and not by_word:
            by_word = worth
        value += chance * max(by_word, worth - _erasing(text, length))
    return value


def _erasing(text: str, length: int) -> int:
    """About how many keys cut `text` back to `length`, with Backspace and erase-word."""
    words = len(_WORD_START.findall(text, length)) + 2 * (text[length - 1 : length + 1].isalnum())
    return min(len(text) - length, max(words, 1))
