"""Choosing the ghost: the continuation that is worth most, in keys saved less wrong text to read.

Two typists are served. One glances now and then, and presses Right only if the whole ghost is
right. The keen one also takes a word of it, or takes it all and erases the excess.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from cryptic_shell.predict.search.explore import Branch, branches

# In keys. Right text that was easy to predict would have been offered at the next key anyway, so a
# character counts for little, and each doubt that it settles for more. They were tuned for `glance`
# (docs/measures.md), on the people whom the mixer is fitted on.
LONE_CHARACTER = 0.4  # a ghost of one character saves no key, but shows that all is well
SECOND_CHARACTER = 1.2  # with it, the ghost saves its first key
CHARACTER = 0.16  # each further one
DOUBT = 1.0  # times the chance that the line would have gone another way there
WHOLE_LINE = 0.5  # no further ghost has to be taken
WRONG = 0.22  # what reading a wrong ghost costs
KEEN = 0.45  # the weight of the keen typist, to whom a partly right ghost is of use too
# People type in bursts without looking, so typing past a ghost says nothing until it has stood for
# a whole burst. Even then it may have been overlooked, and only one that was unsure gives way.
BURST = 3  # keys. Assumed
OVERLOOKED = 0.45

_SETTLED = 0.97  # where a branch keeps this share of its chance, stopping cannot be worth more
_NEGLIGIBLE = 0.02  # a smaller chance of leaving the path is not worth tracking
_WORD_START = re.compile(r"\b\w")


class _Exit(NamedTuple):
    """A way for a ghost to be partly right: the line leaves it after `length` characters."""

    length: int
    worth: float  # of the text up to there
    chance: float


def ghosts(
    root: Branch, ignored: Sequence[str], word_end: Callable[[str], int]
) -> list[tuple[float, Branch]]:
    """Where a ghost could end, with its worth in keys, best first.

    `ignored` are the ghosts that have stood on this line for a burst of keys. `word_end` tells
    where the key that takes one word stops in a text.
    """
    belief = _beliefs(root, ignored)
    valued = [item for child in root.children for item in _valued(child, belief, word_end)]
    return sorted(valued, key=lambda item: -item[0])


def _beliefs(root: Branch, ignored: Sequence[str]) -> dict[str, float]:
    """Each branch's chance, given that an ignored ghost is less likely right (Bayes' rule)."""
    belief: dict[str, float] = {}
    for branch in branches(root):  # a long line can be reached by the mixer and by assumption
        belief[branch.text] = max(branch.chance, belief.get(branch.text, 0))
    for ghost in ignored:
        lost = belief.get(ghost, 0) * (1 - OVERLOOKED)
        if not lost:
            continue
        for text, chance in belief.items():
            if text.startswith(ghost):
                chance *= OVERLOOKED
            elif ghost.startswith(text):
                chance -= lost
            belief[text] = chance / (1 - lost)
    return belief


def _valued(
    first: Branch, belief: Mapping[str, float], word_end: Callable[[str], int]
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
            if lost < chance * (1 - _SETTLED) and not child.is_assumed:
                is_settled = True
            gain = CHARACTER * (len(child.text) - len(text)) + DOUBT * lost / chance
            if not worth:
                gain += SECOND_CHARACTER - CHARACTER
            child_exits = exits
            if lost > _NEGLIGIBLE and worth:
                child_exits += (_Exit(len(text), worth, lost),)
            stack.append((child, worth + gain, child_exits))
        # Where a word ends, a shorter ghost is needed in case the longer may not be shown.
        if is_settled and not _may_be_word_end(branch):
            continue
        if_right = worth + WHOLE_LINE * branch.stop / branch.chance if worth else LONE_CHARACTER
        partly = _partly_right(text, exits, word_end(text)) if exits and not is_settled else 0
        yield chance * if_right + KEEN * partly - WRONG * (1 - chance), branch


def _may_be_word_end(branch: Branch) -> bool:
    if branch.text.endswith(" "):
        return True
    following = (child.text[len(branch.text)] for child in branch.children)
    return not all(map(str.isalnum, following))


def _partly_right(text: str, exits: Sequence[_Exit], word_end: int) -> float:
    """What the keen typist gains where the line leaves the ghost, by taking a word or erasing."""
    value = by_word = 0.0
    for length, worth, chance in exits:
        if length >= word_end and not by_word:
            by_word = worth
        value += chance * max(by_word, worth - _erasing(text, length))
    return value


def _erasing(text: str, length: int) -> int:
    """About how many keys cut `text` back to `length`, with Backspace and erase-word."""
    keys = len(_WORD_START.findall(text, length))
    if text[length - 1 : length + 1].isalnum():
        keys += 2  # the cut is within a word, whose start must be kept
    return min(len(text) - length, max(keys, 1))
