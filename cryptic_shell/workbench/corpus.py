"""Lines of symbols as arrays, and the distinct n-grams in them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from cryptic_shell.ngrams.counting import group
from cryptic_shell.ngrams.keys import Ints, Keys, Spans, code_points
from cryptic_shell.workbench.units import Unit


class Corpus:
    """All lines end to end. `room[i]` is how many symbols its line has from place `i` on."""

    def __init__(self, lines: Sequence[Sequence[str]], unit: Unit = Unit.WORD) -> None:
        self.unit = unit
        self.symbols: Sequence[str]
        if unit is Unit.CHAR:
            self.symbols = "".join(line if isinstance(line, str) else "".join(line) for line in lines)
            self.numbers = code_points(self.symbols)
        else:
            self.symbols = list(chain.from_iterable(lines))
            names = {symbol: number for number, symbol in enumerate(dict.fromkeys(self.symbols))}
            self.numbers = np.fromiter(map(names.__getitem__, self.symbols), np.uint32, len(self))
        lengths = np.fromiter(map(len, lines), np.int64, len(lines))
        self.room: Ints = lengths.cumsum().repeat(lengths) - np.arange(len(self))

    def __len__(self) -> int:
        return len(self.symbols)

    def ngrams(self, n: int) -> Counter[str]:
        """Each run of `n` symbols within a line, with its count."""
        places = np.flatnonzero(self.room >= n)
        examples, _, counts = distinct(Spans(self.numbers).key(places, places + n))
        spans: Iterable[Sequence[str]] = [self.symbols[i : i + n] for i in places[examples].tolist()]
        ngrams = spans if self.unit is Unit.CHAR else map(self.unit.join, spans)
        return Counter(dict(zip(map(str, ngrams), counts.tolist(), strict=True)))


def distinct(keys: Keys) -> tuple[Ints, Ints, Ints]:
    """An index at which each distinct key stands, then `group`'s numbers and counts."""
    numbers, counts = group(keys)
    examples = np.empty(len(counts), np.int64)
    examples[numbers] = np.arange(len(keys))
    return examples, numbers, counts
