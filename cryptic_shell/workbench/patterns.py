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
    found = []
    for size in range(1, 2 * window + 2):
        for shape in _shapes(window, size):
            if any(max(pivot, shape[-1] - pivot) <= window for pivot in shape):
                found.append(shape)
    return found


@dataclass(frozen=True)
class Pattern:
    words: tuple[str | None, ...]  # None is a gap
    count: int
    normalized: float
    mutual: float

    def __str__(self) -> str:
        return " ".join(map(_spelt, self.words))


def _spelt(word: str | None) -> str:
    """A word that could be taken for a gap gets one more underscore."""
    if word is None:
        return GAP
    return word if word.strip(GAP) else word + GAP


def has_gap(mask: Mask) -> bool:
    return len(mask) <= mask[-1]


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
        count = int(self.counts[index])
        return Pattern(words, count, float(self.normalized[index]), float(self.mutual[index]))


def batches(corpus: Corpus, window: int = 3, min_count: int = 1) -> Iterator[Batch]:
    """Every pattern of two or more words within a line that occurs `min_count` times or more.

    Dropping a word from a mask may leave a shape with no pivot, so all shapes are counted, the
    smaller first. A pattern can repeat only where it repeats without its last word, so only those
    places are tried.
    """
    wanted = set(masks(window))
    no_words = _Repeats(
        places=np.arange(len(corpus), dtype=np.int32),
        patterns=np.zeros(len(corpus), np.int32),
        counts=np.ones(1, np.int32),
    )
    smaller: dict[Mask, _Repeats] = {(0,): no_words.extended(corpus, 0, min_count)}
    for size in range(2, 2 * window + 2):
        level = {}
        for mask in _shapes(window, size):
            level[mask] = smaller[mask[:-1]].extended(corpus, mask[-1], min_count)
            if mask in wanted:
                yield _batch(corpus, mask, level[mask], smaller, min_count)
        smaller = level


def _batch(
    corpus: Corpus, mask: Mask, repeats: "_Repeats", smaller: dict[Mask, "_Repeats"], min_count: int
) -> Batch:
    """`smaller` has the repeats of every shape with one word fewer."""
    count_at = repeats.count_at_each_place(len(corpus))
    chosen = np.zeros(len(corpus), bool)
    if min_count <= 1:
        chosen = (count_at == 1) & (corpus.room > mask[-1])
    chosen[repeats.examples()] = True
    places = np.flatnonzero(chosen)
    counts = count_at[places]
    part_counts = np.zeros(len(places), np.int64)
    for part in combinations(mask, len(mask) - 1):
        shape = tuple(offset - part[0] for offset in part)
        part_counts += smaller[shape].count_at_each_place(len(corpus))[part[0] :].take(places)
    normalized = counts * float(len(mask)) / part_counts
    return Batch(mask, places, counts, normalized, normalized * counts / len(corpus))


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
        if not gaps or has_gap(batch.mask)
        for index in largest(batch.mutual, limit)
    )
    if limit is None:
        return sorted(found, key=_rank)
    return heapq.nsmallest(limit, found, key=_rank)


def largest(values: Floats, limit: int | None) -> list[int]:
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
class _Repeats:
    """Where one mask's patterns repeat: a row of the paper's matrix, less its rare cells."""

    places: Ints
    patterns: Ints  # at each of those places, an index into `counts`
    counts: Ints

    def count_at_each_place(self, size: int) -> Ints:
        row = np.ones(size, np.int32)
        row[self.places] = self.counts.take(self.patterns)
        return row

    def examples(self) -> Ints:
        """A place of each pattern."""
        examples = np.empty(len(self.counts), np.int32)
        examples[self.patterns] = self.places
        return examples

    def extended(self, corpus: Corpus, offset: int, min_count: int) -> "_Repeats":
        """The repeats of these patterns with one more word, `offset` places from their first."""
        fits = corpus.room.take(self.places) > offset
        places, patterns = self.places[fits], self.patterns[fits].astype(np.intp)
        words = corpus.numbers[offset:].take(places)
        # One continuation of each pattern inherits its number. Only the others need sorting.
        heirs = np.empty(len(self.counts), words.dtype)
        heirs[patterns] = words
        others = np.flatnonzero(words != heirs.take(patterns))
        new_numbers, _ = group(patterns[others] << 32 | words[others])
        patterns[others] = len(heirs) + new_numbers
        counts = np.bincount(patterns)
        frequent = counts >= max(min_count, 2)
        kept = frequent.take(patterns)
        renumbered = frequent.cumsum(dtype=np.int32) - 1
        return _Repeats(
            places[kept], renumbered.take(patterns[kept]), counts[frequent].astype(np.int32)
        )
