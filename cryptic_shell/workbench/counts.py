"""A table of n-gram counts, with look-ups in constant time."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cryptic_shell.errors import CrypticError
from cryptic_shell.workbench.corpus import Corpus
from cryptic_shell.workbench.units import Unit


class _Head(NamedTuple):
    """The n-grams that have one start: their total, and how they go on, commonest first."""

    total: int
    followers: list[tuple[str, int]]


@dataclass
class Table:
    """`first` and `last` count the lines that start and end with each n-gram, if that is known.

    Change a table through its methods, which keep `total` and the followers up to date.
    """

    unit: Unit
    n: int
    counts: Counter[str] = field(default_factory=Counter)
    first: Counter[str] = field(default_factory=Counter)
    last: Counter[str] = field(default_factory=Counter)
    name: str = field(default="table", compare=False)

    def __post_init__(self) -> None:
        self.unit = Unit(self.unit)
        if self.n < 1:
            raise CrypticError(f"{self.name}: n must be 1 or more")
        self.total = self.counts.total()
        self._heads: dict[int, dict[str, _Head]] = {}  # by their length, then their text

    @classmethod
    def of(
        cls, lines: Iterable[str] | str, unit: Unit | str, n: int, markers: bool = False
    ) -> "Table":
        """Count each line's n-grams. `markers` puts n - 1 starts before it and one end after."""
        unit = Unit(unit)
        cls(unit, n)  # checks n
        lines = [lines] if isinstance(lines, str) else lines
        rows: Iterable[Sequence[str]] = map(unit.symbols, lines)
        if markers:
            start, end = unit.markers
            padding = [start] * (n - 1)
            rows = ([*padding, *row, end] for row in rows if row)
        corpus = Corpus(rows, unit)
        return cls(unit, n, corpus.ngrams(n), *corpus.ends(n))

    @property
    def unique(self) -> int:
        return len(self.counts)

    def count(self, ngram: str) -> int:
        """How often `ngram` occurs or, if it is shorter than n, how many n-grams start with it."""
        symbols = self.unit.symbols(ngram)
        if len(symbols) < self.n:
            return self._head(symbols).total
        return self.counts[self.unit.join(symbols)]

    def frequency(self, ngram: str) -> float:
        """`count` as a share of all n-grams."""
        return self.count(ngram) / self.total if self.total else 0.0

    def followers(self, head: str, limit: int | None = None) -> list[tuple[str, int]]:
        """The ways in which n-grams that start with `head` go on, with counts, commonest first."""
        symbols = self.unit.symbols(head)
        return self._head(symbols).followers[:limit] if len(symbols) < self.n else []

    def rows(self) -> list[tuple[str, int]]:
        """Commonest first, and in alphabetical order among equals."""
        return _ranked(self.counts.items())

    def grow(self, more: "Table | Iterable[str]") -> None:
        """Add another table, or the n-grams of more lines."""
        other = more if isinstance(more, Table) else Table.of(more, self.unit, self.n)
        if other.counts and (other.unit, other.n) != (self.unit, self.n):
            theirs, ours = f"{other.unit} {other.n}-grams", f"{self.unit} {self.n}-grams"
            raise CrypticError(f"{other.name}: holds {theirs}, not {ours}")
        self.counts.update(other.counts)
        self.first.update(other.first)
        self.last.update(other.last)
        self.total += other.total
        self._heads.clear()

    def remove(self, ngram: str) -> int:
        """Drop an n-gram, and return the count that it had."""
        ngram = self.unit.join(self.unit.symbols(ngram))
        count = self.counts.pop(ngram, 0)
        del self.first[ngram], self.last[ngram]
        self.total -= count
        self._heads.clear()
        return count

    def _head(self, symbols: Sequence[str]) -> _Head:
        """The first look-up after a change indexes all heads of its length."""
        size, join = len(symbols), self.unit.join
        if size not in self._heads:
            found = defaultdict(list)
            for ngram, count in self.counts.items():
                parts = self.unit.symbols(ngram)
                found[join(parts[:size])].append((join(parts[size:]), count))
            self._heads[size] = {
                head: _Head(sum(count for _, count in rests), _ranked(rests))
                for head, rests in found.items()
            }
        return self._heads[size].get(join(symbols), _Head(0, []))


def _ranked(rows: Iterable[tuple[str, int]]) -> list[tuple[str, int]]:
    return sorted(rows, key=lambda row: (-row[1], row[0]))
