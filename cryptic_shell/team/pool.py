"""Pooling people's habits, and keeping only what enough of them share."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterator
from itertools import chain, product, zip_longest

from cryptic_shell.base.command import Command
from cryptic_shell.language.language import Language
from cryptic_shell.segment.segmenter import Segmenter
from cryptic_shell.storage.model import Model
from cryptic_shell.team.people import Run, RunCounts

_SAMPLE = 1_000_000  # characters in which words are looked for, from everyone in equal parts
_TYPICAL = 1000  # runs in the made-up log, drawn in proportion to their use
_MOST_RUNS = 4000  # distinct ones, so that a newcomer's own history soon outweighs them
_NAME = re.compile(r"[^\W\d_]+(?=\d)")


class Pool:
    """What up to `size` people typed. Anything that `least` of them typed is shared."""

    def __init__(self, size: int, least: int) -> None:
        self._least = least
        self._quota = _SAMPLE // size
        self._people: Counter[Run] = Counter()
        self._weights: defaultdict[Run, float] = defaultdict(float)
        self._samples: list[list[str]] = []
        self._languages: list[Language] = []
        self._speakers: Counter[int] = Counter()

    def add(self, habits: RunCounts) -> None:
        self._people.update({form for run in habits.runs for form in _forms(run)})
        sample, room, total = [], self._quota, habits.runs.total()
        for run, uses in habits.runs.items():
            self._weights[run] += uses / total  # everyone weighs the same, however much they type
            if len(run) == 1 and len(run[0]) <= room:
                sample.append(run[0])
                room -= len(run[0])
        self._samples.append(sample)
        if habits.language not in self._languages:
            self._languages.append(habits.language)
        self._speakers[self._languages.index(habits.language)] += 1

    def learn(self) -> tuple[Model, Segmenter]:
        """The team's model, and the segmenter as it is before its rare words are taken out."""
        language = self._languages[self._speakers.most_common(1)[0][0]]
        # The segmenter reads from the end and stops when it has enough, so people take turns.
        lines = [line for line in chain.from_iterable(zip_longest(*self._samples)) if line][::-1]
        segmenter = Segmenter.learn(lines, language.spaced)
        people = Counter(
            word
            for sample in self._samples
            for word in {word.strip() for line in sample for word in segmenter.split(line)}
        )
        words = {word: count for word, count in sorted(people.items()) if count >= self._least}
        commands = self._log(words)
        shared = segmenter.only(words.__contains__)
        team = Model(commands, language, words, segmenter=shared, segmented=len(commands))
        # A copy, without the cache of every line above, since it is sent along with each task.
        return team, segmenter.only(lambda word: True)

    def _log(self, words: Container[str]) -> list[Command]:
        """A made-up log of shared runs, each in a session of its own.

        The predictor trusts what is frequent and recent. So a run recurs at even steps, as often as it is
        used, and the rare ones come once, at the start.
        """
        weights: defaultdict[Run, float] = defaultdict(float)
        for run, weight in self._weights.items():
            for form in _forms(run):
                if self._people[form] >= self._least and all(
                    line in run or line in words for line in form
                ):
                    weights[form] += weight
                    break
        runs = sorted(weights, key=lambda run: (-weights[run], run))[:_MOST_RUNS]
        step = sum(map(weights.__getitem__, runs)) / _TYPICAL
        ages = [
            ((copy + 0.5) / weights[run], run)
            for run in runs
            for copy in range(max(1, round(weights[run] / step)))
        ]
        return [
            Command(line, session=str(session))
            for session, (_, run) in enumerate(sorted(ages, reverse=True))
            for line in run
        ]


def _forms(run: Run) -> Iterator[Run]:
    """The run, then the same with lines cut to their names. Few share `AN11AUGPARNCE`, but all share `AN`."""
    return product(*([line, name[0]] if (name := _NAME.match(line)) else [line] for line in run))
