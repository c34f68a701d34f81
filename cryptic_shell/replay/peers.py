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
from cryptic_shell.replay.contestant import Contestant, Occasion

Rank = Callable[[str], tuple[float, ...]]  # a line's sort key; greater is better

FLOOR = "suggest nothing"
_NEXT_WORD = re.compile(r"\W*\w+|\W+")
_LAST_CHARACTER = "\U0010ffff"
_MOST_EDITS = 2  # SymSpell's default
# deja's published weights. Its half-life is a time, which many logs lack, so ours is in commands.
_FRECENCY_WEIGHT, _DIRECTORY_WEIGHT, _SEQUENCE_WEIGHT = 0.4, 0.3, 0.5
_HALF_LIFE = 50


@dataclass
class LineRecord:
    """What is known of one line. Time is counted in learnt commands."""

    uses: int = 0
    last_used: int = 0
    heat_when_used: float = 0
    directories: Counter[str | None] = field(default_factory=Counter)

    def heat(self, now: int) -> float:
        """The uses, of which each counts for less as it gets older."""
        return float(self.heat_when_used * 0.5 ** ((now - self.last_used) / _HALF_LIFE))

    def use(self, now: int, cwd: str | None) -> None:
        """The command takes the time from `now` to the next count."""
        self.uses += 1
        self.heat_when_used = self.heat(now) + 1
        self.last_used = now + 1
        self.directories[cwd] += 1


class NewestMatch(Contestant):
    """fish and zsh-autosuggestions, with thefuck's way of correcting a command's name."""

    def __init__(self, commands: Sequence[Command]) -> None:
        self.records: dict[str, LineRecord] = {}
        self.sorted_lines: list[str] = []
        self.followers: defaultdict[str | None, dict[str, LineRecord]] = defaultdict(dict)
        self.previous: str | None = None
        self.now = 0
        super().__init__(commands)

    def learn(self, command: Command) -> None:
        if not command.ok:
            return
        if command.text not in self.records:
            insort(self.sorted_lines, command.text)
        for table in (self.records, self.followers[self.previous]):
            table.setdefault(command.text, LineRecord()).use(self.now, command.cwd)
        self.now += 1
        self.witness(command)

    def witness(self, command: Command) -> None:
        if command.ok:
            self.previous = command.text

    def ranking(self, lines: list[str], cwd: str | None) -> Rank:
        return lambda line: (self.records[line].last_used,)

    def best(self, typed: str, cwd: str | None, count: int) -> list[str]:
        """The best of the lines that extend `typed`."""
        first = bisect_left(self.sorted_lines, typed + "\0")
        end = bisect_left(self.sorted_lines, typed + _LAST_CHARACTER)
        lines = self.sorted_lines[first:end]
        return heapq.nlargest(count, reversed(lines), key=self.ranking(lines, cwd))

    def suggest(self, typed: str, at: Occasion) -> Suggestion | None:
        for line in self.best(typed, at.cwd, 1):
            word = _NEXT_WORD.match(line, len(typed))
            return Suggestion(line, 1.0, word.end() if word else len(line))
        return None

    def upcoming(self, at: Occasion) -> list[str]:
        return self.best("", at.cwd, 5)

    def correct(self, line: str, at: Occasion, finished: bool = True) -> Suggestion | None:
        name, space, rest = line.partition(" ")
        names = {known.partition(" ")[0] for known in self.sorted_lines}
        if name in names:
            return None
        close = difflib.get_close_matches(name, names, 1)
        return _sure(close[0] + space + rest) if close else None


class AfterPrevious(NewestMatch):
    """zsh-autosuggestions' match_prev_cmd, with SymSpell's rule for correcting whole lines."""

    def ranking(self, lines: list[str], cwd: str | None) -> Rank:
        followers, never = self.followers[self.previous], LineRecord()
        return lambda line: (followers.get(line, never).last_used, self.records[line].last_used)

    def correct(self, line: str, at: Occasion, finished: bool = True) -> Suggestion | None:
        if line in self.records:
            return None
        near = process.extract(
            line, list(self.records), scorer=OSA.distance, score_cutoff=_MOST_EDITS, limit=None
        )
        order = {known: (edits, -self.records[known].uses) for known, edits, _ in near}
        return _sure(min(order, key=order.__getitem__)) if order else None


class Frecency(NewestMatch):
    """deja's weights for frecency, directory and sequence. It does not correct."""

    def ranking(self, lines: list[str], cwd: str | None) -> Rank:
        followers, never = self.followers[self.previous], LineRecord()
        warmth = {line: math.log1p(self.records[line].heat(self.now)) for line in lines}
        warmest = max(warmth.values(), default=0) or 1
        commonest = max((record.uses for record in followers.values()), default=1)

        def rank(line: str) -> tuple[float, ...]:
            record = self.records[line]
            frecency = _FRECENCY_WEIGHT * warmth[line] / warmest
            directory = _DIRECTORY_WEIGHT * (record.directories[cwd] / record.uses)
            sequence = _SEQUENCE_WEIGHT * followers.get(line, never).uses / commonest
            return (frecency + directory + sequence,)

        return rank

    def correct(self, line: str, at: Occasion, finished: bool = True) -> Suggestion | None:
        return None


def _sure(line: str) -> Suggestion:
    return Suggestion(line, 1.0, len(line))


PEERS: dict[str, type[Contestant]] = {
    FLOOR: Contestant,
    "newest match (fish)": NewestMatch,
    "after previous (zsh)": AfterPrevious,
    "frecency (deja)": Frecency,
}
