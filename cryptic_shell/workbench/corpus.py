"""Lines of symbols as arrays, and the distinct n-grams in them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import count

import numpy as np

from cryptic_shell.ngrams.counting import group
from cryptic_shell.ngrams.keys import Ints, Spans, code_points
from cryptic_shell.workbench.units import Unit


class Corpus:
    """All lines end to end.

    `numbers` has a number for each symbol, `starts` the place where each line starts, and `room[i]`
    is how many symbols its line has from place `i` on.
    """

    def __init__(self, lines: Iterable[Sequence[str]], unit: Unit = Unit.WORD) -> None:
        self.unit = unit
        symbols: list[str] = []
        sizes = []
        for line in lines:
            if unit is Unit.CHAR and isinstance(line, str):
                symbols.append(line)  # far quicker than its characters, and joined below
            else:
                symbols += line
            sizes.append(len(line))
        self.symbols: Sequence[str] = "".join(symbols) if unit is Unit.CHAR else symbols
        if isinstance(self.symbols, str):
            self.numbers = code_points(self.symbols)
        else:
            names: dict[str, int] = defaultdict(count().__next__)
            self.numbers = np.fromiter(map(names.__getitem__, symbols), np.uint32, len(symbols))
            self._names = np.array(list(names), object)
        lengths = np.array(sizes, np.int64)
        self.starts: Ints = (lengths.cumsum() - lengths)[lengths > 0]
        self.room: Ints = lengths.cumsum().repeat(lengths) - np.arange(len(self))

    def __len__(self) -> int:
        return len(self.symbols)

    def ngrams(self, n: int) -> Counter[str]:
        """Each run of `n` symbols within a line, with its count."""
        places = np.flatnonzero(self.room >= n)
        numbers, counts = group(Spans(self.numbers).key(places, places + n))
        examples = np.empty(len(counts), np.int64)
        examples[numbers] = places
        order = examples.argsort()  # spelling them in the text's order is kinder to the cache
        spelt = self._spelt(examples[order], n)
        ngrams: Counter[str] = Counter()
        # A dict's own update takes pairs, and is far quicker than counting.
        dict.update(ngrams, zip(spelt, counts[order].tolist(), strict=True))
        return ngrams

    def ends(self, n: int) -> tuple[Counter[str], Counter[str]]:
        """The n-grams with which lines start, and those with which they end."""
        first = self.starts[self.room[self.starts] >= n]
        last = np.flatnonzero(self.room == n)
        return Counter(self._spelt(first, n)), Counter(self._spelt(last, n))

    def _spelt(self, places: Ints, n: int) -> Iterable[str]:
        if isinstance(text := self.symbols, str):
            return [text[i : i + n] for i in places.tolist()]
        columns = [self._names[self.numbers[places + i]].tolist() for i in range(n)]
        return map(self.unit.separator.join, zip(*columns, strict=True))
