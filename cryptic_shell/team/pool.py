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
        self._quota = _SAMPLE // size  # characters of each person's sample
        self._people: Counter[Run] = Counter()  # who typed each
        self._weights: defaultdict[Run, float] = defaultdict(float)
        self._samples: list[list[str]] = []
        self._languages: list[Language] = []  # which cannot be a dict's keys
        self._speakers: Counter[int] = Counter()  # by the index in that list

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
        [(commonest, _)] = self._speakers.most_common(1)
        language = self._languages[commonest]
        # The segmenter reads from the end and stops when it has enough, so people take turns.
        in_turns = [line for line in chain.from_iterable(zip_longest(*self._samples)) if line]
        segmenter = Segmenter.learn(in_turns[::-1], language.spaced)
        people: Counter[str] = Counter()
        for sample in self._samples:
            people.update({word.strip() for line in sample for word in segmenter.split(line)})
        words = {word: count for word, count in sorted(people.items()) if count >= self._least}
        commands = self._log(words)
        shared = segmenter.only(words.__contains__)
        team = Model(commands, language, words, segmenter=shared, segmented=len(commands))
        # A copy, without the cache of every line above, since it is sent along with each task.
        return team, segmenter.only(lambda word: True)

    def _log(self, words: Container[str]) -> list[Command]:
        """A made-up log of shared runs, each in a session of its own.

        The predictor trusts what is frequent and recent. So a run recurs at even steps, as often as
        it is used, and the rare ones come once, at the start.
        """
        weights: defaultdict[Run, float] = defaultdict(float)
        for run, weight in self._weights.items():
            if form := self._shared_form(run, words):
                weights[form] += weight
        runs = sorted(weights, key=lambda run: (-weights[run], run))[:_MOST_RUNS]
        weight_of_a_copy = sum(weights[run] for run in runs) / _TYPICAL
        by_age = []
        for run in runs:
            copies = max(1, round(weights[run] / weight_of_a_copy))
            by_age += [((copy + 0.5) / weights[run], run) for copy in range(copies)]
        log = []
        for session, (_, run) in enumerate(sorted(by_age, reverse=True)):
            log += [Command(line, session=str(session)) for line in run]
        return log

    def _shared_form(self, run: Run, words: Container[str]) -> Run | None:
        """As much of the run as enough people typed. A line is cut only to a shared word."""
        for form in _forms(run):
            is_cut_to_words = all(line in run or line in words for line in form)
            if is_cut_to_words and self._people[form] >= self._least:
                return form
        return None


def _forms(run: Run) -> Iterator[Run]:
    """The run, then the same with lines cut to their names.

    Few people share `AN11AUGPARNCE`, but all share `AN`.
    """
    return product(*map(_whole_and_cut, run))


def _whole_and_cut(line: str) -> list[str]:
    name = _NAME.match(line)
    return [line, name[0]] if name else [line]
