"""The thesis's ten criteria. Each says, for every gap of a text, whether a word starts there.

A text is the code points of lines with END before and after each; gap `i` lies before symbol `i`.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from cryptic_shell.ngrams.counting import group
from cryptic_shell.ngrams.estimates import entropies
from cryptic_shell.ngrams.keys import Flags, Floats, Ints, Spans, latest

# Best first, as the thesis ranks them. EC is entropy and BC mutual information, averaged over
# contexts by length (wa) or exponentially (ea); H is entropy from the line's start; b reads
# backward.
RANKED = ("BC_wa", "EC_wa", "EC_ea", "BC_ea", "EC_min", "H", "H_b", "EC_bea", "EC_bwa", "EC_max")
EXPONENTIAL_WEIGHT = 0.4
LONGEST_CONTEXT = 5
# In characters, as section 7.1 of the thesis found them.
BEST_CONTEXT = {"BC_wa": 5, "EC_wa": 3, "EC_ea": 3, "BC_ea": 4, "EC_bea": 3, "EC_bwa": 4}


def criteria(text: Ints, context: int | None = None) -> dict[str, Flags]:
    """Each criterion's cuts, in the order of RANKED.

    `context` replaces the best context length of each criterion that has one. For BC it counts
    both sides of the gap together, so it is at least 2 there.
    """
    length = {name: context or best for name, best in BEST_CONTEXT.items()}
    ahead, from_start = _branching(text, LONGEST_CONTEXT)
    behind, from_end = _branching(text[::-1], length["EC_bwa"])
    cohesion = _cohesion(text)

    def backward(entropy: Floats) -> Flags:
        return np.roll(_rises(entropy)[::-1], 1)

    cuts = {
        "BC_wa": _by_length(*cohesion(max(length["BC_wa"], 2))) < 0,
        "EC_wa": _rises(_by_length(ahead[: length["EC_wa"]])),
        "EC_ea": _rises(_exponential(ahead[: length["EC_ea"]])),
        "BC_ea": _exponential(cohesion(max(length["BC_ea"], 2))[0]) < 0,
        "EC_min": _rises(ahead.min(axis=0)),
        "H": _rises(from_start),
        "H_b": backward(from_end),
        "EC_bea": backward(_exponential(behind[: length["EC_bea"]])),
        "EC_bwa": backward(_by_length(behind)),
        "EC_max": _rises(ahead.max(axis=0)),
    }
    return {name: cuts[name] for name in RANKED}


def _branching(text: Ints, longest: int) -> tuple[Floats, Floats]:
    """The entropy of what follows the last 1, 2, ... characters, and the whole line so far."""
    spans, gaps = Spans(text), np.arange(len(text))
    line = latest(np.roll(text, 1) == 0) - 1
    starts = [np.maximum(gaps - n, line) for n in range(1, longest + 1)] + [line]
    rows = np.array([entropies(spans.key(np.maximum(start, 0), gaps), text) for start in starts])
    return rows[:-1], rows[-1]


def _cohesion(text: Ints) -> Callable[[int], tuple[Floats, Ints]]:
    """Standardised mutual information of each pair of contexts up to a length, and their sizes."""
    spans, gaps = Spans(text), np.arange(len(text))

    @cache
    def log_count(length: int) -> Floats:
        numbers, counts = group(spans.key(gaps, np.minimum(gaps + length, len(text))))
        logs: Floats = np.log(counts, dtype=np.float32)[numbers]
        return logs

    def rows(longest: int) -> tuple[Floats, Ints]:
        pairs = [(a, b) for a in range(1, longest) for b in range(1, longest - a + 1)]
        pairs.sort(key=lambda pair: pair[0] * pair[1])
        found = np.array(
            [np.roll(log_count(a + b) - log_count(a), a) - log_count(b) for a, b in pairs]
        )
        found -= found.mean(axis=1, keepdims=True)
        sizes = np.array([a * b for a, b in pairs])
        return found / (found.std(axis=1, keepdims=True) + 1e-6), sizes

    return rows


def _by_length(rows: Floats, sizes: Ints | None = None) -> Floats:
    weights = np.log1p(np.arange(1, len(rows) + 1) if sizes is None else sizes)
    mean: Floats = np.average(rows, axis=0, weights=weights)
    return mean


def _exponential(rows: Floats) -> Floats:
    mean: Floats = rows[0]
    for row in rows[1:]:
        mean = EXPONENTIAL_WEIGHT * row + (1 - EXPONENTIAL_WEIGHT) * mean
    return mean


def _rises(entropy: Floats) -> Flags:
    rises: Flags = entropy > np.roll(entropy, 1) + 1e-9
    return rises
