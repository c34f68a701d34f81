"""A table of n-gram counts, with look-ups in constant time."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from cryptic_shell.errors import CrypticError
from cryptic_shell.workbench.corpus import Corpus
from cryptic_shell.workbench.units import Unit


@dataclass
class Table:
    """`first` and `last` count the lines that start and end with each n-gram. Both are empty if unknown.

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
        self._heads: dict[int, dict[str, tuple[int, list[tuple[str, int]]]]] = {}

    @classmethod
    def of(
        cls, lines: Iterable[str] | str, unit: Unit | str, n: int, markers: bool = False
    ) -> "Table":
        """Count the n-grams of each line. With `markers`, n - 1 starts go before it and one end after."""
        unit = Unit(unit)
        cls(unit, n)  # checks n
        lines = [lines] if isinstance(lines, str) else lines
        rows = map(unit.symbols, lines)
        start, end = unit.markers
        corpus = Corpus(
            ([*[start] * (n - 1), *row, end] for row in rows if row) if markers else rows, unit
        )
        return cls(unit, n, corpus.ngrams(n), *corpus.ends(n))

    @property
    def unique(self) -> int:
        return len(self.counts)

    def count(self, ngram: str) -> int:
        """How often `ngram` occurs or, if it is shorter than n, how many n-grams start with it."""
        symbols = self.unit.symbols(ngram)
        return (
            self._head(symbols)[0]
            if len(symbols) < self.n
            else self.counts[self.unit.join(symbols)]
        )

    def frequency(self, ngram: str) -> float:
        """`count` as a share of all n-grams."""
        return self.count(ngram) / self.total if self.total else 0.0

    def followers(self, head: str, limit: int | None = None) -> list[tuple[str, int]]:
        """The ways in which n-grams that start with `head` go on, with counts, commonest first."""
        symbols = self.unit.symbols(head)
        return self._head(symbols)[1][:limit] if len(symbols) < self.n else []

    def rows(self) -> list[tuple[str, int]]:
        """Commonest first, and in alphabetical order among equals."""
        return _ranked(self.counts.items())

    def grow(self, more: "Table | Iterable[str]") -> None:
        """Add another table, or the n-grams of more lines."""
        other = more if isinstance(more, Table) else Table.of(more, self.unit, self.n)
        if other.counts and (other.unit, other.n) != (self.unit, self.n):
            raise CrypticError(
                f"{other.name}: holds {other.unit} {other.n}-grams, not {self.unit} {self.n}-grams"
            )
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

    def _head(self, symbols: Sequence[str]) -> tuple[int, list[tuple[str, int]]]:
        """The first look-up after a change indexes all heads of its length."""
        size, join = len(symbols), self.unit.join
        if size not in self._heads:
            found = defaultdict(list)
            for ngram, count in self.counts.items():
                parts = self.unit.symbols(ngram)
                found[join(parts[:size])].append((join(parts[size:]), count))
            self._heads[size] = {
                head: (sum(count for _, count in rests), _ranked(rests))
                for head, rests in found.items()
            }
        return self._heads[size].get(join(symbols), (0, []))


def _ranked(rows: Iterable[tuple[str, int]]) -> list[tuple[str, int]]:
    return sorted(rows, key=lambda row: (-row[1], row[0]))
