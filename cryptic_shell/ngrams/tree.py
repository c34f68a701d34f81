"""The one tree type."""

from collections.abc import Iterable

import numpy as np

from cryptic_shell.ngrams.counting import ranges
from cryptic_shell.ngrams.keys import Ints, Keys

_PLACE_BITS = 27
MAX_PLACES = 2**_PLACE_BITS
_PLACE = np.uint64(MAX_PLACES - 1)
_SCATTER = np.uint64(0x9E3779B97F4A7C15)
_FRESH_LIMIT = 2**16


class Tree:
    """An n-gram tree over a sequence of characters, words or commands.

    A node is named by the key of its path from the root, and holds the places in the sequence that
    follow that path. The symbols at those places are its children, and the places also tell when and
    where each was typed. Trees with different roots can share one `Tree`.

    A cell is 37 bits of key above 27 bits of place, so one sorted array keeps each node's places
    together, oldest first. New cells wait in a second, small array, which keeps `add` cheap.
    """

    def __init__(self, parts: Iterable[tuple[Keys, Ints]] = (), size: int = 0) -> None:
        """Build from (keys, places) pairs that hold at most `size` cells in all."""
        cells = np.empty(size, np.uint64)
        filled = 0
        for keys, places in parts:
            cells[filled : filled + keys.size] = _cells(keys, places)
            filled += keys.size
        self._settled = cells[:filled]
        self._settled.sort()
        self._fresh = np.empty(0, np.uint64)

    def add(self, keys: Keys, places: Ints) -> None:
        """Count each place, which is later than all before it, under the node that its key names."""
        self._fresh = _merged(self._fresh, np.sort(_cells(keys, places)))
        if len(self._fresh) > _FRESH_LIMIT:
            self._settled, self._fresh = _merged(self._settled, self._fresh), self._fresh[:0]

    def find(self, keys: Keys, limit: Ints | int = MAX_PLACES) -> tuple[Ints, Ints]:
        """The newest `limit` places of each node, as (index into `keys`, place), older before newer."""
        first = keys * _SCATTER & ~_PLACE
        last = first | _PLACE
        nodes, places = [], []
        for cells in (self._fresh, self._settled):
            ends = cells.searchsorted(last)
            taken = np.minimum(ends - cells.searchsorted(first), limit)
            limit = limit - taken
            nodes.append(np.arange(len(keys)).repeat(taken))
            places.append(cells[ranges(ends, taken)])
        return np.concatenate(nodes[::-1]), (np.concatenate(places[::-1]) & _PLACE).view(np.int64)


def _cells(keys: Keys, places: Ints) -> Keys:
    cells: Keys = (keys * _SCATTER & ~_PLACE | places.astype(np.uint64)).ravel()
    return cells


def _merged(old: Keys, new: Keys) -> Keys:
    cells = np.concatenate([old, new])
    cells.sort(kind="stable")  # finds the two sorted runs and merges them
    return cells
