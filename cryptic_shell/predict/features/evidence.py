"""Looking up a batch of positions in the character trees, and laying the result out for the mixer.

An option is a character that something expects at a position. Arrays here have a row an option, or
a row a position; the first option of each position is "any other character".
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cryptic_shell.ngrams.keys import Flags, Floats, Ints
from cryptic_shell.predict.features.hints import Hint, HintSource
from cryptic_shell.predict.features.situation import Situation
from cryptic_shell.trees.family import Occurrences
from cryptic_shell.trees.forest import HORIZON
from cryptic_shell.trees.shapes import characters

TREES = [tree.name for tree in characters().trees]
_READS = np.array([tree.reads for tree in characters().trees])
# Occurrences added to every total, so that a share of almost nothing is small.
_PRIOR = np.float32(0.1)
# By age: 1 for the last command, falling with the logarithm to 0.15 at the horizon. Never seen is
# 0.
_FRESHNESS = (1 - np.log1p(np.arange(HORIZON)) / np.log(4 * HORIZON)).astype(np.float32)


class Span(NamedTuple):
    """The positions `first` to `last` of a line, both included. `len(line)` is that of its END."""

    line: str
    first: int
    last: int


class Evidence:
    """Each step handles all positions at once, as a batch's size adds little to its cost."""

    def __init__(
        self, situation: Situation, spans: Sequence[Span], sources: Iterable[HintSource]
    ) -> None:
        self.situation = situation
        family = situation.forest.characters
        lines = [
            (situation.forest.layout(line), range(first, last + 1)) for line, first, last in spans
        ]
        self.positions = [(layout, at) for layout, positions in lines for at in positions]
        count = len(self.positions)

        keys = family.path_keys(self.positions, range(len(TREES))) + situation.roots[:, None]
        found = family.find(keys.ravel(), _READS.repeat(count))
        trees, found_at = np.divmod(found.nodes, count)

        # Each source's hints, with the index of the position that each is for.
        hints: list[Hint] = []
        hinted_at: list[int] = []
        self._hint_ranges: dict[HintSource, slice] = {}
        for source in sources:
            start, first = len(hints), 0
            for layout, positions in lines:
                new = list(source(situation, layout, positions))
                hints += new
                hinted_at += [hint.at + first - positions.start for hint in new]
                first += len(positions)
            self._hint_ranges[source] = slice(start, len(hints))
        self.hints = hints
        hinted = [family.symbols.number(hint.character) for hint in hints]

        # Number the options: each (position, symbol) that occurs, in order.
        width = len(family.symbols)
        seen_pairs = found_at * width + found.symbols
        hinted_pairs = np.array(hinted_at, int) * width + np.array(hinted, int)
        is_option = np.zeros(count * width, bool)
        is_option[::width] = is_option[seen_pairs] = is_option[hinted_pairs] = True
        pairs = is_option.nonzero()[0]
        option_of = np.empty(len(is_option), int)
        option_of[pairs] = np.arange(len(pairs))
        self.position_of, self.symbols = np.divmod(pairs, width)
        self.first_options: Ints = option_of[::width].copy()
        self.hint_options: Ints = option_of.take(hinted_pairs)
        self._count(found, option_of.take(seen_pairs) * len(TREES) + trees)

    def _count(self, found: Occurrences, cells: Ints) -> None:
        """`cells` has each occurrence's place in a table of options (rows) by trees (columns)."""
        options = len(self.symbols)
        size = options * len(TREES)
        ages = np.minimum(len(self.situation.forest.entries) - 1 - found.entries, HORIZON - 1)
        by_view = [
            np.bincount(cells, weights, size)
            for weights in self.situation.view_weights.take(ages, 1)
        ]
        # In a row: each view's trees, one view after another.
        counts = np.concatenate(
            [view.reshape(options, -1) for view in by_view], axis=1, dtype=np.float32
        )
        # A node's newest occurrence comes last, so it is the one that stays written.
        freshness, newest = np.zeros(size, np.float32), np.empty(size, int)
        freshness[cells], newest[cells] = _FRESHNESS.take(ages), found.positions
        self.freshness: Floats = freshness.reshape(options, -1)
        self.is_seen: Flags = self.freshness > 0
        self.newest: Ints = newest.reshape(options, -1)  # a position in the forest, where `is_seen`
        self.totals = self.sum_by_position(counts)
        self.shares: Floats = counts * self.by_option(1 / (self.totals + _PRIOR))
        self.freshest = self.max_by_position(self.freshness)

    @cached_property
    def characters(self) -> list[str]:
        """By option."""
        return self.situation.forest.characters.symbols.texts(self.symbols.tolist())

    @cached_property
    def last_characters(self) -> list[str]:
        """By position: what was typed just before it, or nothing at the line's start."""
        return [layout.line[at - 1 : at] for layout, at in self.positions]

    def hint_values(self, widths: Mapping[HintSource, int]) -> Floats:
        """By option: the values of each source's hint side by side, or zeros where it gave none."""
        table, column = np.zeros((len(self.symbols), sum(widths.values())), np.float32), 0
        for source, width in widths.items():
            own = self._hint_ranges[source]
            if own.start < own.stop:
                values = [hint.values for hint in self.hints[own]]
                table[self.hint_options[own], column : column + width] = values
            column += width
        return table

    def sum_by_position(self, by_option: Floats | Flags) -> Floats:
        return np.add.reduceat(by_option, self.first_options, dtype=np.float32)

    def max_by_position(self, by_option: Floats) -> Floats:
        return np.maximum.reduceat(by_option, self.first_options)

    def by_option(self, by_position: Floats) -> Floats:
        return by_position.take(self.position_of, axis=0)
