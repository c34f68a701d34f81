"""Patterns with gaps: the positional n-grams of Gil and Dias (2003)."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from cryptic_shell.ngrams.counting import group
from cryptic_shell.ngrams.keys import Floats, Ints
from cryptic_shell.workbench.corpus import Corpus

Mask = tuple[int, ...]  # the distance of each word from the first
GAP = "_"


def masks(window: int) -> list[Mask]:
    """The shapes that have a pivot: a word with all the others at most `window` places from it."""
    shapes = (shape for size in range(1, 2 * window + 2) for shape in _shapes(window, size))
    return [
        shape for shape in shapes if any(max(pivot, shape[-1] - pivot) <= window for pivot in shape)
    ]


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
    first. A pattern can repeat only where it repeats without its last word: only those places are tried.
    """
    wanted = set(masks(window))
    empty = _Row(
        np.arange(len(corpus), dtype=np.int32),
        np.zeros(len(corpus), np.int32),
        np.ones(1, np.int32),
    )
    smaller: dict[Mask, _Row] = {(0,): empty.extended(corpus, 0, min_count)}
    for size in range(2, 2 * window + 2):
        level = {}
        for mask in _shapes(window, size):
            row = level[mask] = smaller[mask[:-1]].extended(corpus, mask[-1], min_count)
            if mask not in wanted:
                continue
            everywhere = row.spread(len(corpus))
            chosen = (everywhere == 1) & (corpus.room > mask[-1]) & (min_count <= 1)
            chosen[row.examples()] = True
            places = np.flatnonzero(chosen)
            counts = everywhere[places]
            parts = np.zeros(len(places), np.int64)
            for part in combinations(mask, size - 1):
                shape = tuple(offset - part[0] for offset in part)
                parts += smaller[shape].spread(len(corpus))[part[0] :].take(places)
            normalized = counts * float(size) / parts
            yield Batch(mask, places, counts, normalized, normalized * counts / len(corpus))
        smaller = level


def find_patterns(
    corpus: Corpus,
    window: int = 3,
    min_count: int = 2,
    limit: int | None = None,
    gaps: bool = False,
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
    patterns: Ints  # at each of those places, an index into `counts`
    counts: Ints

    def spread(self, size: int) -> Ints:
        row = np.ones(size, np.int32)
        row[self.places] = self.counts.take(self.patterns)
        return row

    def examples(self) -> Ints:
        examples = np.empty(len(self.counts), np.int32)
        examples[self.patterns] = self.places
        return examples

    def extended(self, corpus: Corpus, offset: int, min_count: int) -> "_Row":
        """The row of these patterns with one more word, `offset` places from their first."""
        fits = corpus.room.take(self.places) > offset
        places, patterns = self.places[fits], self.patterns[fits].astype(np.intp)
        words = corpus.numbers[offset:].take(places)
        # One continuation of each pattern inherits its number. Only the others need sorting.
        heirs = np.empty(len(self.counts), words.dtype)
        heirs[patterns] = words
        others = np.flatnonzero(words != heirs.take(patterns))
        patterns[others] = len(heirs) + group(patterns[others] << 32 | words[others])[0]
        counts = np.bincount(patterns)
        frequent = counts >= max(min_count, 2)
        kept = frequent.take(patterns)
        renumbered = frequent.cumsum(dtype=np.int32) - 1
        return _Row(
            places[kept], renumbered.take(patterns[kept]), counts[frequent].astype(np.int32)
        )
