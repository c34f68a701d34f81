"""The one tree type."""

import numpy as np

from cryptic_shell.errors import CrypticError
from cryptic_shell.ngrams.counting import ranges
from cryptic_shell.ngrams.keys import Ints, Keys

# The other 37 bits of a cell tell nodes apart. Among ten million nodes, a wrong one is found once
# in 14,000 looks.
_POSITION_BITS = 27
MAX_POSITIONS = 2**_POSITION_BITS
_POSITION = np.uint64(MAX_POSITIONS - 1)
_NODE = ~_POSITION
_FIRST_AND_LAST = np.array([0, _POSITION], np.uint64)  # a node's cells lie between these positions
_NEW_CELLS = 2**16  # are kept apart, so that learning a command moves 0.5 MB at most
_NO_CELLS = np.empty(0, np.uint64)


class Tree:
    """An n-gram tree over a sequence of characters, words or commands.

    A node is named by the key (a hash) of its path from the root, and holds the positions in the
    sequence that follow that path. The symbols at those positions are its children, and the
    positions also tell when and where each was typed. Trees with different roots can share one
    `Tree`.

    A cell is a node's key above a position, in 64 bits. So one sorted array keeps each node's
    positions together, oldest first, and can be searched straight from a mapped file. That array
    is never changed: what is added goes into the live part.
    """

    def __init__(self, stored: Keys = _NO_CELLS) -> None:
        self.stored = stored
        self._live = self._newest = _NO_CELLS

    def add(self, cells: Keys) -> None:
        """Take in cells whose positions are later than all before them."""
        self._newest = _merged(self._newest, np.sort(cells))
        if len(self._newest) > _NEW_CELLS:
            self._live, self._newest = _merged(self._live, self._newest), _NO_CELLS

    def find(self, keys: Keys, limit: Ints | int) -> tuple[Ints, Ints]:
        """The newest `limit` positions of each node, older before newer.

        Returns two arrays of one length: the node's index into `keys`, and the position.
        """
        order = keys.argsort()  # searching in order is several times faster
        bounds = ((keys.take(order) & _NODE)[:, None] | _FIRST_AND_LAST).ravel()
        room = limit.take(order) if isinstance(limit, np.ndarray) else limit
        nodes, cells = [order[:0]], [_NO_CELLS]
        for part in (self._newest, self._live, self.stored):
            if len(part):
                found = part.searchsorted(bounds)
                ends = found[1::2]
                taken = np.minimum(ends - found[::2], room)
                room = room - taken
                nodes.append(order.repeat(taken))
                cells.append(part.take(ranges(ends, taken)))
        return np.concatenate(nodes[::-1]), positions_of(np.concatenate(cells[::-1]))

    def cells(self) -> Keys:
        """All of them, sorted."""
        live = _merged(self._live, self._newest)
        return _merged(self.stored, live) if len(live) else self.stored


def cells_of(keys: Keys, first: int) -> Keys:
    """Cells that put position `first` under the nodes of `keys`' first column, and so on."""
    end = first + keys.shape[-1]
    if end >= MAX_POSITIONS:
        raise CrypticError(
            f"the log is too large: its distinct lines exceed {MAX_POSITIONS:,} characters"
        )
    cells: Keys = keys & _NODE | np.arange(first, end, dtype=np.uint64)
    return cells


def nodes_of(cells: Keys) -> Keys:
    nodes: Keys = cells & _NODE
    return nodes


def positions_of(cells: Keys) -> Ints:
    return (cells & _POSITION).view(np.int64)


def _merged(old: Keys, new: Keys) -> Keys:
    cells = np.concatenate([old, new])
    cells.sort(kind="stable")  # finds the two sorted runs and merges them
    return cells
