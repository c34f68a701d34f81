"""Patterns with gaps: the positional n-grams of Gil and Dias (2003)."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from cryptic_shell.ngrams.keys import Floats, Ints, joined
from cryptic_shell.workbench.corpus import Corpus, distinct

Mask = tuple[int, ...]  # the distance of each word from the first
GAP = "_"


def masks(window: int) -> list[Mask]:
    """The shapes that have a pivot: a word with all the others at most `window` places from it."""
    shapes = (shape for size in range(1, 2 * window + 2) for shape in _shapes(window, size))
    return [shape for shape in shapes if any(max(pivot, shape[-1] - pivot) <= window for pivot in shape)]


@dataclass(frozen=True)
class Pattern:
    words: tuple[str | None, ...]  # None is a gap
    count: int
    normalized: float
    mutual: float

    def __str__(self) -> str:
        """A word that could be taken for a gap gets one more underscore."""
        return " ".join(GAP if w is None else w if w.strip(GAP) else w + GAP for w in self.words)


@dataclass(frozen=True)
class Batch:
    """All patterns of one mask, each named by a place where it stands."""

    mask: Mask
    places: Ints
    counts: Ints
    normalized: Floats
    mutual: Floats

    def pattern(self, index: int, corpus: Corpus) -> Pattern:
        place = int(self.places[index])
        span = range(self.mask[-1] + 1)
        words = tuple(corpus.symbols[place + i] if i in self.mask else None for i in span)
        return Pattern(
            words, int(self.counts[index]), float(self.normalized[index]), float(self.mutual[index])
        )


def batches(corpus: Corpus, window: int = 3, min_count: int = 1) -> Iterator[Batch]:
    """Every pattern of two or more words within a line that occurs `min_count` times or more.

    Dropping a word from a mask may leave a shape with no pivot, so all shapes are counted, the smaller
    first. A pattern can repeat only where it repeats without its last word: only those places are sorted.
    """
    wanted = set(masks(window))
    everywhere = np.arange(len(corpus), dtype=np.int32)
    smaller: dict[Mask, _Row] = {(0,): _count(corpus, (0,), everywhere, min_count)[0]}
    for size in range(2, 2 * window + 2):
        level = {}
        for mask in _shapes(window, size):
            level[mask], examples = _count(corpus, mask, smaller[mask[:-1]].places, min_count)
            if mask not in wanted:
                continue
            everywhere_counts = level[mask].spread(len(corpus))
            chosen = (everywhere_counts == 1) & (corpus.room > mask[-1]) & (min_count <= 1)
            chosen[examples] = True
            places = np.flatnonzero(chosen)
            counts = everywhere_counts[places]
            parts = np.zeros(len(corpus), np.int64)
            for part in combinations(mask, size - 1):
                shape = tuple(offset - part[0] for offset in part)
                shifted = smaller[shape].spread(len(corpus))[part[0] :]
                parts[: len(shifted)] += shifted
            normalized = counts * float(size) / parts[places]
            yield Batch(mask, places, counts, normalized, normalized * counts / len(corpus))
        smaller = level


def find_patterns(
    corpus: Corpus, window: int = 3, min_count: int = 2, limit: int | None = None, gaps: bool = False
) -> list[Pattern]:
    """Patterns by falling Mutual Expectation. With `gaps`, only those that have one."""
    found = (
        batch.pattern(index, corpus)
        for batch in batches(corpus, window, min_count)
        if not gaps or len(batch.mask) <= batch.mask[-1]
        for index in best(batch.mutual, limit)
    )
    if limit is None:
        return sorted(found, key=_rank)
    return heapq.nsmallest(limit, found, key=_rank)


def best(values: Floats, limit: int | None) -> list[int]:
    """The indices of the `limit` largest values, in no order."""
    if limit is None or limit >= len(values):
        return list(range(len(values)))
    least = np.sort(values)[-limit]
    indices = np.concatenate([np.flatnonzero(values > least), np.flatnonzero(values == least)])
    return list(map(int, indices[:limit]))


def _rank(pattern: Pattern) -> tuple[float, str]:
    return -pattern.mutual, str(pattern)


def _shapes(window: int, size: int) -> Iterator[Mask]:
    return ((0, *rest) for rest in combinations(range(1, 2 * window + 1), size - 1))


@dataclass(frozen=True)
class _Row:
    """A row of the paper's matrix, kept only at the places where the pattern is frequent."""

    places: Ints
    counts: Ints

    def spread(self, size: int) -> Ints:
        row = np.ones(size, np.int32)
        row[self.places] = self.counts
        return row


def _count(corpus: Corpus, mask: Mask, candidates: Ints, min_count: int) -> tuple[_Row, Ints]:
    """A mask's row, and one place for each frequent pattern."""
    places = candidates[corpus.room[candidates] > mask[-1]].astype(np.intp)
    keys = np.zeros(len(places), np.uint64)
    for offset in mask:
        keys = joined(keys, corpus.numbers[offset:][places])
    examples, numbers, counts = distinct(keys)
    frequent = counts >= max(min_count, 2)
    kept = frequent[numbers]
    row = _Row(places[kept].astype(np.int32), counts.astype(np.int32)[numbers[kept]])
    return row, places[examples[frequent]]
