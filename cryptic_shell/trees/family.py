"""The trees over one kind of symbol, and the sequence that they index."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from xxhash import xxh3_64_intdigest

from cryptic_shell.base.text import digest, encodable
from cryptic_shell.ngrams.counting import group
from cryptic_shell.ngrams.keys import Ints, Keys, joined
from cryptic_shell.trees.layout import NEVER_OFFERED, Layout
from cryptic_shell.trees.shapes import Circumstances, FamilyShape, Path
from cryptic_shell.trees.strings import Strings
from cryptic_shell.trees.table import Arrays, Rows
from cryptic_shell.trees.tree import Tree, cells_of, nodes_of, positions_of

Cells = dict[int, Keys]  # by the number of the tree


class Occurrences(NamedTuple):
    """What followed some nodes. Each array has one item an occurrence, a node's oldest first."""

    nodes: Ints  # which of the keys that were asked for
    positions: Ints
    symbols: Ints
    entries: Ints  # the line that it is in, as the forest numbers them


class Family:
    """All its trees share one `Tree`, so a single search serves them all."""

    def __init__(self, shape: FamilyShape, symbols: Strings, arrays: Arrays | None = None) -> None:
        self.shape = shape
        self.symbols = symbols
        self.tree = Tree(arrays["cells"]) if arrays else Tree()
        self.sequence = Rows(arrays["sequence"]) if arrays else Rows.empty(2)  # symbol, entry
        self._is_withdrawn = np.empty(0, bool)  # by entry, up to one past the last that is
        self.tree_numbers = {tree.name: number for number, tree in enumerate(shape.trees)}
        self._paths = cache(self._distinct_paths)
        self._roots = np.array([digest(tree.name) for tree in shape.trees], np.uint64)
        self._given = np.array([Circumstances._fields.index(tree.given) for tree in shape.trees])

    def arrays(self) -> Arrays:
        return {"cells": self.tree.cells(), "sequence": self.sequence.since()}

    def roots(self, circumstances: Keys) -> Keys:
        """What each tree (last axis) adds to a path's key, in one or many `Circumstances`."""
        roots: Keys = circumstances.take(self._given, axis=-1) + self._roots
        return roots

    def path_keys(self, positions: Sequence[tuple[Layout, int]], trees: Sequence[int]) -> Keys:
        """The key of each position's path (columns) in each of `trees` (rows), less the roots."""
        functions, rows = self._paths(tuple(trees))
        keys = _hashed([path(layout, at) for path in functions for layout, at in positions])
        return keys.reshape(len(functions), -1).take(rows, axis=0)

    def keys_of(self, paths: Sequence[str], trees: Sequence[int], circumstances: Keys) -> Keys:
        """The key of the node at each path, in the tree beside it."""
        keys: Keys = _hashed(paths) + self.roots(circumstances).take(trees)
        return keys

    def _distinct_paths(self, trees: tuple[int, ...]) -> tuple[list[Path], Ints]:
        """The trees' path functions, each once, and which of them each tree has.

        Several trees share one, as they differ only in their circumstances.
        """
        functions = [self.shape.trees[tree].path for tree in trees]
        distinct = list(dict.fromkeys(functions))
        return distinct, np.array([distinct.index(path) for path in functions])

    def find(self, keys: Keys, limit: Ints | int) -> Occurrences:
        nodes, positions = self.tree.find(keys, limit)
        symbols, entries = self.sequence.take(positions).T
        found = Occurrences(nodes, positions, symbols, entries)
        if not len(self._is_withdrawn):
            return found
        is_gone = self._is_withdrawn.take(entries, mode="clip")
        if not is_gone.any():
            return found
        kept = (~is_gone).nonzero()[0]
        return Occurrences(*(array.take(kept) for array in found))

    def withdrawn(self) -> Ints:
        """The entries that were given to `withdraw`."""
        return self._is_withdrawn.nonzero()[0]

    def withdraw(self, entries: Ints) -> None:
        """Leave entries out of all that is found. They stay in the arrays until a new growth."""
        earlier = self._is_withdrawn
        self._is_withdrawn = np.zeros(max(len(earlier), int(entries.max(initial=0)) + 2), bool)
        self._is_withdrawn[: len(earlier)] = earlier
        self._is_withdrawn[entries] = True

    def under(self, tree: int, path: str, limit: int | None = None, given: int = 0) -> Occurrences:
        """The newest occurrences under one node. `given` is the digest of its circumstance."""
        key = _hashed([encodable(path)]) + self._roots[tree : tree + 1] + np.uint64(given)
        return self.find(key, limit or self.shape.trees[tree].reads)

    def append(
        self, layouts: Sequence[Layout], circumstances: Keys, entry: int, trees: Sequence[int]
    ) -> Cells:
        """Add lines to the sequence as entries `entry` and on. Their cells are in no tree yet."""
        # Keys and symbols are worked out once for each distinct line, in columns of its own.
        positions: list[tuple[Layout, int]] = []
        spelled: list[str] = []
        columns_of: dict[Layout, range] = {}
        for layout in dict.fromkeys(layouts):
            own = self.shape.symbols(layout)
            columns_of[layout] = range(len(spelled), len(spelled) + len(own))
            positions += [(layout, at) for at in range(len(own))]
            spelled += own
        keys = self.path_keys(positions, trees)
        symbols = np.array(list(map(self.symbols.number, spelled)))
        for layout, own_columns in columns_of.items():
            if layout.line.startswith(NEVER_OFFERED):  # a vocabulary's word
                keys[:, own_columns[0]] = 0  # no line starts with that mark, so no node gets it
        sizes = [len(columns_of[layout]) for layout in layouts]
        columns = np.fromiter(chain.from_iterable(columns_of[layout] for layout in layouts), int)
        roots = self.roots(circumstances).take(trees, axis=1).repeat(sizes, axis=0).T
        cells = cells_of(keys.take(columns, axis=1) + roots, len(self.sequence))
        entries = np.arange(entry, entry + len(layouts)).repeat(sizes)
        self.sequence.extend(np.array([symbols.take(columns), entries]).T)
        return dict(zip(trees, cells, strict=True))

    def plant(self, batches: Sequence[Cells], repeats: Ints, prune: int) -> None:
        """Make the stored tree from what `append` returned.

        `repeats` is how often each entry counts. As in the thesis, pruning drops each child that
        followed its node fewer than `prune` times.
        """
        parts = []
        for number, shape in enumerate(self.shape.trees):
            pieces = (batch.pop(number) for batch in batches if number in batch)
            cells = np.concatenate([np.empty(0, np.uint64), *pieces])
            if prune > 1:
                symbols, entries = self.sequence.take(positions_of(cells)).T
                children, _ = group(joined(nodes_of(cells), symbols))
                cells = cells[np.bincount(children, repeats[entries])[children] >= prune]
            if not shape.lasting:  # older cells of a node would never be read
                cells.sort()
                is_unread = nodes_of(cells[: -shape.reads]) == nodes_of(cells[shape.reads :])
                cells = np.delete(cells, is_unread.nonzero()[0])
            parts.append(cells)
        cells = np.concatenate(parts)
        cells.sort()
        self.tree = Tree(cells)


def _hashed(paths: Iterable[str]) -> Keys:
    return np.fromiter(map(xxh3_64_intdigest, map(str.encode, paths)), np.uint64)
