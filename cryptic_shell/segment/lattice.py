"""Every way of cutting some pieces of text into words, weighed all at once."""

from collections.abc import Sequence

import numpy as np

from cryptic_shell.ngrams.counting import group
from cryptic_shell.ngrams.estimates import entropies
from cryptic_shell.ngrams.keys import END, Flags, Floats, Ints, Spans, code_points, ended

LONGEST_WORD = 12
LONGEST_PIECE = 100  # keeps products of odds within a float's range
LENGTHS = np.arange(1, LONGEST_WORD + 1)


class Lattice:
    """Two-dimensional arrays describe candidate words, by start (row) and length (column)."""

    def __init__(self, pieces: Sequence[str]) -> None:
        self.text = END + ended(pieces)
        self.symbols = code_points(self.text)
        self.sizes = np.array([len(piece) for piece in pieces])
        self._starts = (self.sizes + 1).cumsum() - self.sizes
        places = np.arange(len(self.symbols))
        self.ends = np.minimum(places[:, None] + LENGTHS, places[-1])
        self.fits = places[:, None] + LENGTHS <= self.spread(self._starts + self.sizes)[:, None]
        self._steps = [self._starts[self.sizes > k] + k for k in range(self.sizes.max())]

        letters, counts = group(self.symbols)
        self.letter_scores = np.log(counts / len(places))[letters]
        running = self.letter_scores.cumsum() - self.letter_scores
        self.spelling = running[self.ends] - running[:, None]  # log probability, letter by letter

        spans = Spans(self.symbols)
        keys = [spans.key(places, end) for end in self.ends.T]
        words, occurrences = group(np.array(keys).T.ravel())
        self.words = words.reshape(self.ends.shape)  # equal for equal candidates
        self.repeated = occurrences[self.words] > 1
        self.autonomy = self._autonomy(occurrences[self.words])

    def spread(self, by_piece: Ints | Flags) -> Ints:
        """From an item a piece to an item a place."""
        return np.concatenate([[0], by_piece.repeat(self.sizes + 1)])

    def totals(self, values: Floats) -> Floats:
        """For each candidate, the sum of `values` over all candidates that spell the same word."""
        sums: Floats = np.bincount(self.words.ravel(), values.ravel())[self.words]
        return sums

    def chances(self, scores: Floats) -> Floats:
        """How likely each candidate is a word, if a cutting weighs exp(its words' scores)."""
        odds = np.exp(np.minimum(scores - self.spelling, 5 * LENGTHS + 20)) * self.fits
        before, after = np.zeros((2, len(self.symbols)))
        before[self._starts] = after[self._starts + self.sizes] = 1
        for places in self._steps:
            before[self.ends[places]] += before[places, None] * odds[places]
        for places in reversed(self._steps):
            after[places] = (odds[places] * after[self.ends[places]]).sum(axis=1)
        whole = np.maximum(after[self.spread(self._starts)], 1e-300)
        chances: Floats = before[:, None] * odds * after[self.ends] / whole[:, None]
        return chances

    def _autonomy(self, occurrences: Ints) -> Floats:
        """How much entropy rises at both ends of a candidate, above what is usual at its length."""
        # The edge of a piece counts as a new neighbour each time.
        neighbours = np.where(
            self.symbols == 0, 0x110000 + np.arange(len(self.symbols)), self.symbols
        )
        autonomy: Floats = np.zeros(self.ends.shape)
        right: Floats = np.zeros(len(self.symbols))
        left = right
        for n in range(min(LONGEST_WORD, self.sizes.max())):
            words = self.words[:, n].astype(np.uint64)
            shorter = right + np.roll(left, -1)
            right = entropies(words, neighbours[self.ends[:, n]], discount=0)
            left = entropies(words, np.roll(neighbours, 1), discount=0)
            rise = right + left - shorter
            autonomy[:, n] = rise - np.average(rise, weights=self.fits[:, n] / occurrences[:, n])
        autonomy *= self.repeated
        return autonomy
