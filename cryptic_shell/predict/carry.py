"""Arguments carried from one command into the next.

Learns that one slot tends to copy another (the word after `cc` copies the word after the last `vi`;
the letters after FQD copy those after the last AN's month), and so can expect text it never saw there.
"""

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.layout import Layout
from cryptic_shell.segment.segmenter import Segmenter

REMEMBERED = 2000  # commands from which the habits are learnt at the start
_SOURCES = 8  # recent commands that an argument can come from
_HABITS = 3  # sources followed for each slot
_LONGEST = 200
_LOOK_BACK = 24


class Copy(NamedTuple):
    """The text of `source` from `at` on is expected, and `matched` characters of it are typed already."""

    source: str
    at: int
    matched: int
    rate: float
    hits: int
    age: int


class _Thread:
    """What one session has typed lately."""

    def __init__(self) -> None:
        self.now = 0
        self.lines: deque[tuple[str, list[int], int]] = deque(maxlen=_SOURCES)
        self.newest: dict[int, tuple[str, int, int]] = {}  # for a slot: line, index and time


class Carry:
    def __init__(self, segmenter: Segmenter) -> None:
        self._segmenter = segmenter
        self._tries: Counter[int] = Counter()
        self._hits: dict[int, Counter[int]] = {}
        self._habits: dict[int, list[tuple[int, int]]] = {}
        self._threads: dict[str | None, _Thread] = {}

    def learn(self, lines: Sequence[str], sessions: Sequence[str | None]) -> None:
        lines = [line[:_LONGEST] for line in lines]
        slots = Layout(lines, self._segmenter).slot.tolist() if lines else []
        first = 0
        for line, session in zip(lines, sessions, strict=True):
            thread = self._threads.setdefault(session, _Thread())
            self._learn(line, slots[first : first + len(line)], thread)
            first += len(line) + 1

    def _learn(self, line: str, slots: list[int], thread: _Thread) -> None:
        self._tries.update(set(slots))
        at = 0
        for word in self._segmenter.split(line):
            if len(word.strip()) > 1 and (sources := set(self._sources(word.strip(), thread))):
                hits = self._hits.setdefault(slots[at], Counter())
                hits.update(sources)
                self._habits[slots[at]] = hits.most_common(_HABITS)
            at += len(word)
        thread.now += 1
        thread.lines.append((line, slots, thread.now))
        source = line + END
        for at in reversed(range(len(line))):
            thread.newest[slots[at]] = source, at, thread.now

    @staticmethod
    def _sources(word: str, thread: _Thread) -> Iterator[int]:
        for line, slots, time in thread.lines:
            at = line.find(word)
            if at >= 0 and thread.newest[slots[at]][1:] == (at, time):
                yield slots[at]

    def copies(self, line: str, slots: list[int], first: int, session: str | None) -> Iterator[list[Copy]]:
        """The copies under way at each place of `line` from `first` to the last of `slots`."""
        thread = self._threads.get(session) or _Thread()
        live: list[Copy] = []
        for place in range(max(0, first - _LOOK_BACK), len(slots)):
            if live:
                typed = line[place - 1]
                live = [Copy(s, at + 1, n + 1, r, h, a) for s, at, n, r, h, a in live if s[at] == typed]
            for source, hits in self._habits.get(slots[place], ()):
                if found := thread.newest.get(source):
                    rate = hits / (self._tries[slots[place]] + 1)
                    live.append(Copy(found[0], found[1], 0, rate, hits, thread.now - found[2]))
            if place >= first:
                yield live
