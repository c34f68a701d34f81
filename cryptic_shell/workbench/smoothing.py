"""Character models estimated from counts: add-one, add-alpha and interpolation."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from cryptic_shell.errors import CrypticError
from cryptic_shell.ngrams.keys import END, Floats
from cryptic_shell.workbench.charmodel import LETTERS, UNKNOWN, CharModel, events, prepared

SMOOTHINGS = ("add-one", "add-alpha", "interpolated")

_ALPHAS = [float(f"{alpha:.2g}") for alpha in np.geomspace(1, 1e-4, 41)]
_WEIGHTS = [0.01, *(step / 20 for step in range(1, 20)), 0.98, 0.99]
_HELD_OUT = 10  # one line in so many
_PIECE = 100  # characters, for a text with too few lines to hold some out


class CountedModel(CharModel):
    """`parameters` is [alpha], or for interpolation the weight of each order against all below it."""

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
        for i in [*range(len(self.parameters))] * 3:
            trials = [[*self.parameters[:i], value, *self.parameters[i + 1 :]] for value in grid]
            self.parameters = max(
                trials, key=lambda t: np.log(self._estimate(evidence, t)) @ weights
            )

    def _evidence(self, ngrams: Sequence[str]) -> tuple[Floats, Floats, Floats]:
        """For each order, the counts of the n-grams and their histories; and where END may come next."""
        parts = [
            [ngram[-size:] if size <= len(ngram) else None for ngram in ngrams]
            for size in self._sizes
        ]
        counts = np.array(
            [[self.counts.get(p, 0) if p else 0 for p in row] for row in parts], float
        )
        totals = np.array(
            [[self.histories.get(p[:-1], 0) if p else 0 for p in row] for row in parts], float
        )
        # No line is empty, so a line's start has one choice fewer.
        starts = np.array([ngram[-2:-1] == END for ngram in ngrams], float)
        counts[:, [ngram[-2:] == END + END for ngram in ngrams]] = np.nan
        return counts, totals, starts

    def _estimate(
        self, evidence: tuple[Floats, Floats, Floats], parameters: Sequence[float]
    ) -> Floats:
        counts, totals, starts = evidence
        choices = len(self.alphabet) - starts
        if self.smoothing != "interpolated":
            estimate = (counts[0] + parameters[0]) / (totals[0] + parameters[0] * choices)
        else:
            estimate = 1 / choices
            totals = np.vstack([totals[0] - starts * self.counts[END], totals[1:]])
            for count, total, weight in zip(counts, totals, parameters, strict=True):
                estimate = estimate + weight * (total > 0) * (
                    count / np.maximum(total, 1) - estimate
                )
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
    if smoothing == "add-one" or (smoothing == "add-alpha" and alpha):
        return CountedModel(
            lines, order, alphabet, smoothing, [1.0 if smoothing == "add-one" else alpha or 1]
        )
    parameters = [0.5] * order if smoothing == "interpolated" else [1.0]
    kept = list(lines)
    if len(kept) < _HELD_OUT:
        kept = [line[i : i + _PIECE] for line in lines for i in range(0, len(line), _PIECE)]
    if held_out := kept[_HELD_OUT - 1 :: _HELD_OUT]:
        del kept[_HELD_OUT - 1 :: _HELD_OUT]
        trial = CountedModel(kept, order, alphabet, smoothing, parameters)
        trial.tune(held_out)
        parameters = trial.parameters
    return CountedModel(lines, order, alphabet, smoothing, parameters)
