"""Character models estimated from counts: add-one, add-alpha and interpolation."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cryptic_shell.errors import CrypticError
from cryptic_shell.ngrams.keys import END, Floats
from cryptic_shell.workbench.charmodel import LETTERS, UNKNOWN, CharModel, events, prepared

SMOOTHINGS = ("add-one", "add-alpha", "interpolated")

# The values that tuning tries.
_ALPHAS = [float(f"{alpha:.2g}") for alpha in np.geomspace(1, 1e-4, 41)]
_WEIGHTS = [0.01, *(step / 20 for step in range(1, 20)), 0.98, 0.99]
_TUNING_ROUNDS = 3  # over all parameters, as each one's best value depends on the others
_HELD_OUT = 10  # one line in so many
_PIECE = 100  # characters, for a text with too few lines to hold some out


class _NgramCounts(NamedTuple):
    """A column for each n-gram that is asked about, and a row for each order, the lowest first."""

    counts: Floats  # NaN for the end of an empty line, which cannot occur
    totals: Floats  # of their histories
    barred: Floats  # one row: how many characters cannot follow. END cannot at a line's start


class CountedModel(CharModel):
    """`parameters` is [alpha], or for interpolation each order's weight against all below it."""

    def __init__(
        self,
        lines: Sequence[str],
        order: int,
        alphabet: str,
        smoothing: str,
        parameters: Sequence[float],
    ) -> None:
        super().__init__(order, alphabet)
        self.smoothing = smoothing
        self.parameters = list(parameters)
        self._sizes = range(1 if smoothing == "interpolated" else order, order + 1)
        self.counts: Counter[str] = Counter()
        self.histories: Counter[str] = Counter()
        for ngram, times in events(lines, order).items():
            for size in self._sizes:
                self.counts[ngram[-size:]] += times
                self.histories[ngram[-size:-1]] += times

    def probabilities(self, ngrams: Sequence[str]) -> Floats:
        return self._estimate(self._evidence(ngrams), self.parameters)

    def tune(self, held_out: Sequence[str]) -> None:
        """Set each parameter in turn to the value that makes `held_out` likeliest."""
        counts = events(held_out, self.order)
        evidence, weights = self._evidence(list(counts)), np.array(list(counts.values()))
        grid = _WEIGHTS if self.smoothing == "interpolated" else _ALPHAS

        def likelihood(parameters: list[float]) -> float:
            return float(np.log(self._estimate(evidence, parameters)) @ weights)

        for _ in range(_TUNING_ROUNDS):
            for i in range(len(self.parameters)):
                before, after = self.parameters[:i], self.parameters[i + 1 :]
                self.parameters = max(([*before, value, *after] for value in grid), key=likelihood)

    def _evidence(self, ngrams: Sequence[str]) -> _NgramCounts:
        counts = np.zeros((len(self._sizes), len(ngrams)))
        totals = np.zeros_like(counts)
        for row, size in enumerate(self._sizes):
            for column, ngram in enumerate(ngrams):
                if size <= len(ngram):
                    counts[row, column] = self.counts.get(ngram[-size:], 0)
                    totals[row, column] = self.histories.get(ngram[-size:-1], 0)
        counts[:, [ngram.endswith(END + END) for ngram in ngrams]] = np.nan
        barred = np.where([ngram[-2:-1] == END for ngram in ngrams], 1.0, 0.0)
        return _NgramCounts(counts, totals, barred)

    def _estimate(self, evidence: _NgramCounts, parameters: Sequence[float]) -> Floats:
        counts, totals, barred = evidence
        choices = len(self.alphabet) - barred
        if self.smoothing != "interpolated":
            [alpha] = parameters
            estimate = (counts[0] + alpha) / (totals[0] + alpha * choices)
        else:
            estimate = 1 / choices
            # Single characters know no history, so END is taken out where it cannot follow.
            totals = np.vstack([totals[0] - barred * self.counts[END], totals[1:]])
            for count, total, weight in zip(counts, totals, parameters, strict=True):
                share = count / np.maximum(total, 1)
                trust = np.where(total > 0, weight, 0.0)  # none in a history that was never seen
                estimate = estimate + trust * (share - estimate)
        probabilities: Floats = np.nan_to_num(estimate)
        return probabilities


def train_model(
    lines: Iterable[str],
    order: int = 3,
    smoothing: str = "add-one",
    letters: bool = False,
    alpha: float | None = None,
) -> CountedModel:
    """Parameters that are not given are tuned on every tenth line; then all lines are counted."""
    if order < 1 or smoothing not in SMOOTHINGS or not (alpha is None or 1e-12 <= alpha <= 1e12):
        raise CrypticError(
            f"a model needs an order and alpha above 0, and one of {', '.join(SMOOTHINGS)}"
        )
    lines = prepared(lines, letters)
    if not lines:
        raise CrypticError("there is no text to learn from")
    alphabet = LETTERS if letters else "".join(sorted({END, UNKNOWN}.union(*lines)))
    if smoothing == "add-one":
        parameters = [1.0]
    elif smoothing == "add-alpha" and alpha:
        parameters = [alpha]
    else:
        parameters = _tuned(lines, order, alphabet, smoothing)
    return CountedModel(lines, order, alphabet, smoothing, parameters)


def _tuned(lines: Sequence[str], order: int, alphabet: str, smoothing: str) -> list[float]:
    untuned = [0.5] * order if smoothing == "interpolated" else [1.0]
    kept = list(lines)
    if len(kept) < _HELD_OUT:
        kept = [line[i : i + _PIECE] for line in lines for i in range(0, len(line), _PIECE)]
    every_tenth = slice(_HELD_OUT - 1, None, _HELD_OUT)
    held_out = kept[every_tenth]
    if not held_out:
        return untuned
    del kept[every_tenth]
    trial = CountedModel(kept, order, alphabet, smoothing, untuned)
    trial.tune(held_out)
    return trial.parameters
