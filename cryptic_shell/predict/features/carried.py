"""Hints from arguments that this person habitually carries over from an earlier command."""

from collections.abc import Iterator
from typing import NamedTuple

from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.features.hints import FRAGMENT, HABIT, Hint
from cryptic_shell.predict.features.situation import Situation
from cryptic_shell.trees.layout import Layout

PARTS = ("rate", "times", "recency", "at its start")
# All chosen by hand.
_LOOK_BACK = 24  # characters within which a copy that is under way may have started
_HABITUAL = 0.25  # the rate from which the search follows a copy rather than the trees
_HALF_SURE = 3  # copies seen, for which "times" is a half
_HALF_RECENT = 2  # commands since the source, for which "recency" is a half


class _Copy(NamedTuple):
    rate: float  # the share of lines that copied so
    times: int
    age: int
    start: int  # where it starts in the line being typed
    text: str  # what is being copied, up to its line's END


def carried(situation: Situation, layout: Layout, positions: range) -> Iterator[Hint]:
    line, habits = layout.line, situation.forest.carry
    copies: list[_Copy] = []
    for at in range(max(0, positions.start - _LOOK_BACK), positions.stop):
        if copies:
            typed = line[at - 1]
            copies = [copy for copy in copies if copy.text[at - 1 - copy.start] == typed != END]
        for slot, times, rate in habits.sources(layout.slots[at]):
            if source := situation.newest_in(slot):
                copies.append(_Copy(rate, times, source.age, at, source.line[source.at :] + END))
        if at >= positions.start:
            for rate, times, age, start, text in sorted(copies):
                done = at - start
                sureness = times / (times + _HALF_SURE)
                recency = 1 / (1 + age / _HALF_RECENT)
                values = rate, sureness, recency, 1 / (1 + done)
                trust = HABIT if rate > _HABITUAL else FRAGMENT
                yield Hint(at, text[done], values, text[done + 1 : -1], trust)
