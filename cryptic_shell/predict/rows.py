"""The layout of the mixer's input: a row for each character that something expects at each place."""

import numpy as np

from cryptic_shell.ngrams.keys import Flags, Floats, Ints

_PRIOR = np.float32(0.1)  # added to every total, so that a share of almost nothing is small


class Rows:
    """A pair is `place * letters + symbol`. Each place's first row is symbol 0, "any other".

    A table has a line a feature, and a column a row.
    """

    def __init__(self, places: int, letters: int, *pairs: Ints | list[int]) -> None:
        expected = np.zeros(places * letters, bool)
        expected[::letters] = True
        for some in pairs:
            expected[some] = True
        ordered = expected.nonzero()[0]
        self.size = len(ordered)
        self.of_pair = np.empty(len(expected), np.int64)
        self.of_pair[ordered] = np.arange(self.size)
        self.groups, self.symbols = np.divmod(ordered, letters)
        self._firsts = self.of_pair[::letters]

    def totals(self, table: Floats | Flags) -> Floats:
        """By place."""
        return np.add.reduceat(table, self._firsts, axis=1, dtype=np.float32)

    def maxima(self, table: Floats) -> Floats:
        """By place."""
        return np.maximum.reduceat(table, self._firsts, axis=1)

    def share_out(self, table: Floats) -> Floats:
        """Turn a table of counts into shares of their place, and return the totals."""
        totals = self.totals(table)
        table *= (1 / (totals + _PRIOR)).take(self.groups, axis=1)
        return totals
