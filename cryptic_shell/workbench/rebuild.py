"""Lines that a table could have been counted from.

An n-gram is an edge from its first n - 1 symbols to its last n - 1, so a line is a path. With an
edge from a root to the start of each line and one back from its end, a complete table is an
Eulerian graph.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import count, groupby
from random import Random

from cryptic_shell.workbench.counts import Table
from cryptic_shell.workbench.euler import ROOT, circuit, reach


def loose_ends(table: Table) -> tuple[Counter[str], Counter[str]]:
    """The n-grams that must start and end lines, beyond those marked, for the counts to add up."""
    split, join = table.unit.symbols, table.unit.join
    starts: Counter[str] = Counter()
    ends: Counter[str] = Counter()
    if table.n == 1:
        return starts, ends
    edges = []
    # The times that a vertex is left, less the times that it is entered.
    surplus: defaultdict[str, int] = defaultdict(int)
    for ngram, times in table.rows():
        symbols = split(ngram)
        tail, head = join(symbols[:-1]), join(symbols[1:])
        leaving, entering = times - table.first.get(ngram, 0), times - table.last.get(ngram, 0)
        surplus[tail] += leaving
        surplus[head] -= entering
        edges.append((ngram, tail, head, leaving, entering))
    for ngram, tail, head, leaving, entering in edges:
        if (share := min(surplus[tail], leaving)) > 0:
            starts[ngram] = share
            surplus[tail] -= share
        if (share := min(-surplus[head], entering)) > 0:
            ends[ngram] = share
            surplus[head] += share
    return starts, ends


def rebuild(table: Table, seed: int) -> Iterator[str]:
    """Random lines with just the n-grams of a character table that has no loose ends."""
    numbers = defaultdict(count(1).__next__, {"": ROOT})
    edges = [(numbers[ngram[:-1]], numbers[ngram[1:]], times) for ngram, times in table.rows()]
    edges += [(ROOT, numbers[ngram[:-1]], times) for ngram, times in sorted(table.first.items())]
    edges += [(numbers[ngram[1:]], ROOT, times) for ngram, times in sorted(table.last.items())]
    names = list(numbers)
    exits: list[list[int]] = [[] for _ in names]
    for tail, head, times in edges:
        exits[tail] += [head] * times

    # A closed loop has no loose end to hang from the root: open it, between two words if possible.
    seen: set[int] = set()
    reach(exits, ROOT, seen)
    unreached = set(range(len(names))) - seen
    for vertex in sorted(unreached, key=lambda v: (not names[v].startswith(" "), v)):
        if vertex not in seen:
            reach(exits, vertex, seen)
            exits[ROOT].append(vertex)
            exits[vertex].append(ROOT)

    for is_root, path in groupby(circuit(exits, Random(seed)), key=ROOT.__eq__):
        if not is_root:
            first, *rest = map(names.__getitem__, path)
            yield first + "".join([name[-1] for name in rest])
