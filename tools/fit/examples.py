"""Examples for both mixers, gathered by replaying a person's work from its first line."""

from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from cryptic_shell.base.command import Command
from cryptic_shell.logs.typos import is_typo
from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.correct import table as correction_features
from cryptic_shell.predict.features import table as character_features
from cryptic_shell.predict.features.evidence import Span
from cryptic_shell.predict.features.situation import Whereabouts
from cryptic_shell.predict.mixer import Mixer
from cryptic_shell.predict.predictor import Predictor
from cryptic_shell.replay.mistype import mistype
from cryptic_shell.segment.segmenter import Segmenter
from cryptic_shell.trees.forest import Forest
from tools.fit.corpus import Person
from tools.fit.descent import Examples

# A good line weighs 1. These set how readily a correction is offered, and were measured: they trade
# typos caught against false alarms.
REAL_TYPO = 6.0
SIMULATED_TYPO = 0.5
UNCHECKED_ARGUMENT = 0.3  # one in an argument, with no surroundings: most near misses are meant
TERSE_TYPO = 0.6  # one in an entry without spaces, which has few near misses
GOOD_BEGINNING = 4.0  # a false alarm in mid-line is seen at several keys
# The shares of good lines that are also tried mistyped, and half typed.
_MISTYPED, _HALF_TYPED = 0.15, 0.15
_TERSE_MISTYPED = 0.45  # there are fewer such people
_EDITS = (1, 1, 1, 1, 2, 3)  # in a simulated typo

Gatherer = Callable[[Person, Mixer], Iterator[Examples]]


def from_one(gather: Gatherer, mixer: Mixer, person: Person) -> list[Examples]:
    """A person's examples in one piece, if there are any. `mixer` is the one for characters."""
    parts = list(gather(person, mixer))
    return [Examples.together(parts)] if parts else []


def characters(person: Person, mixer: Mixer) -> Iterator[Examples]:
    """Each character of each accepted line, among those that something expected."""
    for predictor, command, place in _replay(person, mixer):
        if command.ok:
            situation = predictor.chances(place).situation
            line = situation.forest.layout(command.text).line
            evidence = character_features.gather(situation, [Span(line, 0, len(line))])
            truth = np.array([situation.forest.characters.symbols.number(c) for c in line + END])
            right = np.flatnonzero(evidence.symbols == truth[evidence.position_of])
            answers = np.zeros(len(truth), int)  # "any other", unless it was expected
            answers[evidence.position_of[right]] = (
                right - evidence.first_options[evidence.position_of[right]]
            )
            yield Examples.of(
                *character_features.mixer_input(evidence),
                np.bincount(evidence.position_of),
                answers,
            )


def corrections(person: Person, mixer: Mixer) -> Iterator[Examples]:
    """Good lines, real typos and simulated ones, whole and half typed, among their fixes."""
    random = Random(person.seed)
    before, waiting = Command(""), list[_Question]()
    for predictor, command, place in _replay(person, mixer):
        line = command.text
        mended = waiting if is_typo(before, command) else []  # only now is it known what was meant
        for question in mended:
            untyped = before.text[len(question.texts[0]) :]
            if line.endswith(untyped) and not (untyped and line.startswith(question.texts[0])):
                yield _answered(
                    question, line.removesuffix(untyped), REAL_TYPO if person.is_real else 1
                )
        before, waiting = command, []
        begun = line[: random.randrange(len(line)) + 1]
        if not command.ok:
            waiting += _asked(predictor, place, line, True)
            if begun != line:
                waiting += _asked(predictor, place, begun, False)
            continue
        tried = [(line, line, True, 1.0)]
        if random.random() < _HALF_TYPED:
            tried.append((begun, begun, False, GOOD_BEGINNING))
        spaced = predictor.forest.segmenter.spaced
        if random.random() < (_MISTYPED if spaced else _TERSE_MISTYPED):
            meant = random.choice([line, line, begun]) if begun.strip() else line
            typo = mistype(meant, random, random.choice(_EDITS))
            if not spaced:
                weight = TERSE_TYPO
            elif not place.surroundings and typo.split()[:1] == meant.split()[:1]:
                weight = UNCHECKED_ARGUMENT
            else:
                weight = SIMULATED_TYPO
            tried.append((typo, meant, meant == line, weight))
        for typed, meant, finished, weight in tried:
            for question in _asked(predictor, place, typed, finished):
                yield _answered(question, meant, weight)


class _Question(NamedTuple):
    """The readings of a line, the typed one first, as an example that has no answer yet."""

    texts: list[str]
    example: Examples


def _asked(
    predictor: Predictor, place: Whereabouts, typed: str, finished: bool
) -> Iterator[_Question]:
    """Nothing for a line that has no other reading."""
    readings = predictor.corrector.readings(typed, finished, predictor.chances(place, judged=typed))
    if len(readings) > 1:
        rows, shared = correction_features.mixer_input(readings)
        example = Examples.of(rows, shared, np.array([len(readings)]), np.array([0]))
        yield _Question([reading.text for reading in readings], example)


def _answered(question: _Question, meant: str, weight: float) -> Examples:
    texts, example = question
    # When the fix is not among them, no candidate deserves to be offered.
    answer, weight = (texts.index(meant), weight) if meant in texts else (0, min(weight, 1))
    return example._replace(answers=np.array([answer]), weights=np.array([weight], np.float32))


def _replay(person: Person, mixer: Mixer) -> Iterator[tuple[Predictor, Command, Whereabouts]]:
    """Each command, with a predictor that has learnt all before it."""
    segmenter = Segmenter.learn(person.sample, person.language.spaced)
    predictor = Predictor(Forest.grow(person.past, segmenter), person.language, mixer)
    for command, surroundings, reply in person.work():
        yield predictor, command, Whereabouts(command.cwd, command.session, surroundings)
        predictor.learn([command])
        if reply:
            predictor.observe(reply, None, is_secret=lambda row: False)
