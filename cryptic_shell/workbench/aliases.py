"""The starts of lines that are most worth a short name."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

NAME_LENGTH = 2  # keys that an alias itself costs
_MAX_WORDS = 30  # of a line that an alias may stand for, which bounds the work for a long one


@dataclass(frozen=True)
class Alias:
    text: str
    count: int
    saved: int  # keys, beyond what the aliases before it save


def starts(rows: Iterable[Sequence[str]]) -> Counter[str]:
    """How many lines start with each run of whole words."""
    counts: Counter[str] = Counter()
    for words in rows:
        counts.update(start.strip() for start in accumulate(words[:_MAX_WORDS]) if start.strip())
    return counts


def aliases(rows: Sequence[Sequence[str]], limit: int, min_count: int) -> list[Alias]:
    """Chosen greedily. A line is typed with its longest alias, so no key is saved twice."""
    lines = Counter(map(tuple, rows))
    lines_with = defaultdict(list)  # by their start
    for line in lines:
        for start in starts([line]):
            lines_with[start].append(line)
    covered = dict.fromkeys(lines, NAME_LENGTH)  # an alias must be longer to save more on a line

    def gain(start: str) -> int:
        return sum(lines[line] * max(0, len(start) - covered[line]) for line in lines_with[start])

    counts = {start: sum(lines[line] for line in found) for start, found in lines_with.items()}
    queue = sorted((-gain(start), start) for start in lines_with if counts[start] >= min_count)
    chosen: list[Alias] = []
    while queue and len(chosen) < limit:
        promised, start = heapq.heappop(queue)
        saved = gain(start)  # gains only shrink, so one that still holds is the best
        if saved < -promised:
            heapq.heappush(queue, (-saved, start))
        elif saved:
            chosen.append(Alias(start, counts[start], saved))
            covered |= {line: max(covered[line], len(start)) for line in lines_with[start]}
    return chosen
