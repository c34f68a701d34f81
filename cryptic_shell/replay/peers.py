"""The rules of other tools, rebuilt from their descriptions. None learns a rejected line."""

import difflib
import heapq
import math
import re
from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from rapidfuzz import process
from rapidfuzz.distance import OSA

from cryptic_shell.base.command import Command
from cryptic_shell.base.suggestion import Suggestion

_WORD = re.compile(r"\W*\w+|\W+")
_HALF_LIFE = 50  # commands


@dataclass
class Record:
    """What is known of one line."""

    uses: int = 0
    last: int = 0
    heat: float = 0
    directories: Counter[str | None] = field(default_factory=Counter)


class Nothing:
    """The floor of every measure, and what a replay asks of every contestant."""

    def __init__(self, commands: Sequence[Command]) -> None:
        for command in commands:
            self.learn(command)

    def learn(self, command: Command) -> None:
        pass

    def suggest(self, typed: str, at: Command) -> Suggestion | None:
        """`at` gives the directory and session. Its text is blank."""
        return None

    def upcoming(self, at: Command) -> list[str]:
        """Five lines for an empty prompt, best first."""
        return []

    def correct(self, line: str, at: Command, finished: bool = True) -> Suggestion | None:
        return None


class NewestMatch(Nothing):
    """fish and zsh-autosuggestions, with thefuck's way of correcting a command's name."""

    def __init__(self, commands: Sequence[Command]) -> None:
        self.records: dict[str, Record] = {}
        self.ordered: list[str] = []
        self.followers: defaultdict[str | None, dict[str, Record]] = defaultdict(dict)
        self.previous: str | None = None
        self.clock = 0
        super().__init__(commands)

    def learn(self, command: Command) -> None:
        if not command.ok:
            return
        if command.text not in self.records:
            insort(self.ordered, command.text)
        for table in (self.records, self.followers[self.previous]):
            record = table.setdefault(command.text, Record())
            record.uses, record.last, record.heat = (
                record.uses + 1,
                self.clock + 1,
                self.heat(record) + 1,
            )
            record.directories[command.cwd] += 1
        self.previous = command.text
        self.clock += 1

    def heat(self, record: Record) -> float:
        return float(record.heat * 0.5 ** ((self.clock - record.last) / _HALF_LIFE))

    def ranking(self, lines: list[str], cwd: str | None) -> Callable[[str], tuple[float, ...]]:
        return lambda line: (self.records[line].last,)

    def best(self, typed: str, cwd: str | None, count: int) -> list[str]:
        lines = self.ordered[
            bisect_left(self.ordered, typed + "\0") : bisect_left(
                self.ordered, typed + "\U0010ffff"
            )
        ]
        rank = self.ranking(lines, cwd)
        return heapq.nlargest(count, reversed(lines), key=rank)

    def suggest(self, typed: str, at: Command) -> Suggestion | None:
        for line in self.best(typed, at.cwd, 1):
            word = _WORD.match(line, len(typed))
            return Suggestion(line, 1.0, word.end() if word else len(line))
        return None

    def upcoming(self, at: Command) -> list[str]:
        return self.best("", at.cwd, 5)

    def correct(self, line: str, at: Command, finished: bool = True) -> Suggestion | None:
        name = line.split(" ")[0]
        names = {known.split(" ")[0] for known in self.ordered}
        close = difflib.get_close_matches(name, names, 1) if name not in names else []
        return _sure(close[0] + line[len(name) :]) if close else None


class AfterPrevious(NewestMatch):
    """zsh-autosuggestions' match_prev_cmd, with SymSpell's rule for correcting whole lines."""

    def ranking(self, lines: list[str], cwd: str | None) -> Callable[[str], tuple[float, ...]]:
        followers, never = self.followers[self.previous], Record()
        return lambda line: (followers.get(line, never).last, self.records[line].last)

    def correct(self, line: str, at: Command, finished: bool = True) -> Suggestion | None:
        near = process.extract(
            line, list(self.records), scorer=OSA.distance, score_cutoff=2, limit=None
        )
        if not near or line in self.records:
            return None
        return _sure(min(near, key=lambda found: (found[1], -self.records[found[0]].uses))[0])


class Frecency(NewestMatch):
    """deja's weights for frecency, directory and sequence. It does not correct."""

    def ranking(self, lines: list[str], cwd: str | None) -> Callable[[str], tuple[float, ...]]:
        followers, never = self.followers[self.previous], Record()
        hottest = math.log1p(max((self.heat(self.records[line]) for line in lines), default=0)) or 1
        commonest = max((record.uses for record in followers.values()), default=1)

        def rank(line: str) -> tuple[float, ...]:
            record = self.records[line]
            frecency = 0.4 * math.log1p(self.heat(record)) / hottest
            here = 0.3 * (record.directories[cwd] / record.uses)
            return (frecency + here + 0.5 * followers.get(line, never).uses / commonest,)

        return rank

    def correct(self, line: str, at: Command, finished: bool = True) -> Suggestion | None:
        return None


def _sure(line: str) -> Suggestion:
    return Suggestion(line, 1.0, len(line))


PEERS: dict[str, type[Nothing]] = {
    "suggest nothing": Nothing,
    "newest match (fish)": NewestMatch,
    "after previous (zsh)": AfterPrevious,
    "frecency (deja)": Frecency,
}
