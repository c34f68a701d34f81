"""Text at hand that no tree holds: the line so far, the directory's path, and the line just rejected.

It tells the rest of a word that was never learnt, as in `mv draft.txt dr`, or `more rep` after `mroe report`.
"""

from typing import NamedTuple

import numpy as np

from cryptic_shell.ngrams.keys import END, Ints, Keys
from cryptic_shell.predict.carry import Copy
from cryptic_shell.predict.layout import Layout
from cryptic_shell.predict.memory import TREES

REACH = 80  # places of each text that are looked at, from its end
_TEXTS = _OWN, _DIRECTORY, _REJECTED = range(3)
_LINE, *_CONTEXTS = map(list(TREES).index, ("line", "word", "letters or digits", "3 characters"))
KINDS = len(_TEXTS) * len(_CONTEXTS)
_BACK = np.arange(REACH, 0, -1)


class Echoes(NamedTuple):
    """Each is a place of a text at hand, which has the same context as a place that was asked about."""

    kinds: Ints  # which text and which context
    groups: Ints  # the index of the place asked about
    places: Ints


def echoes(layout: Layout, keys: Keys, asked: Ints) -> Echoes:
    """The last two lines of `layout` are the directory and the rejected line. Either may be empty.

    `keys` are the nodes of all its places.
    """
    line_start = layout.line_start
    ends = np.empty((len(_TEXTS), len(asked), 1), int)
    ends[_OWN, :, 0], ends[_DIRECTORY:, :, 0] = asked, layout.ends[-2:, None] + 1
    there = ends - _BACK
    usable = np.zeros(there.shape, bool)
    usable[_OWN] = there[_OWN] >= line_start[asked, None]
    if layout.sizes[-2] > 1:
        usable[_DIRECTORY] = there[_DIRECTORY, 0] >= line_start[layout.ends[-2]]
    if layout.sizes[-1] > 1:
        # Only a rejected line's arguments count, and only in a line that has already parted from it.
        start, line = line_start[-1], keys[_LINE]
        is_argument = layout.word_start.take(there[_REJECTED, 0], mode="clip") > start
        usable[_REJECTED] = is_argument & (line[start:] != line[asked, None]).all(axis=1, keepdims=True)

    text, group, _ = usable.nonzero()
    places, contexts = there[usable], keys[_CONTEXTS]
    context, found = (contexts.take(places, axis=1) == contexts.take(asked[group], axis=1)).nonzero()
    return Echoes(text[found] * len(_CONTEXTS) + context, group[found], places[found])


def as_copies(layout: Layout, lines: list[str], rows: Ints, places: Ints) -> dict[int, Copy]:
    """For each row, the text behind its last echo, so that the search can follow it."""
    numbers, offsets = layout.ends.searchsorted(places), places - layout.line_start[places]
    last = dict(zip(rows.tolist(), zip(numbers.tolist(), offsets.tolist(), strict=True), strict=True))
    return {row: Copy(lines[number] + END, at, 0, 1, 0, 0) for row, (number, at) in last.items()}
