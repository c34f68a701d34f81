"""Hints from the surroundings and the screen: the names that the word at a position could be."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from cryptic_shell.base.names import Name, starts_a_name
from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.features.hints import ANY_OTHER, KNOWN_WORD, WHOLE_WORD, Hint
from cryptic_shell.predict.features.situation import Situation
from cryptic_shell.predict.shown import LONGEST_PRINTED
from cryptic_shell.trees.layout import Layout

# A share is of the weight of all names that fit what is typed. "Most" is the greatest weight
# of one name.
PARTS = (
    "is one",
    "share existing",
    "share recent",
    "share usual",
    "most existing",
    "most recent",
    "most usual",
)
LISTING_PARTS = (
    "is known",
    "is required",
    "fits",
    "fitting",
    "total recent",
    "total usual",
    "not begun",
)
PRINTED_PARTS = (*PARTS, "just begun", "starts a word")
# Not within a word or an option: the 3 of `head -3` starts no commit hash.
_PRINTED_START = re.compile(r"(?<![\w+-])\w")
_LONGEST_UNSPACED = 14  # characters of a printed word that is followed: a ticket number has so many
_PRIOR = 0.02  # added to each total weight, so that a share of almost nothing is small
_MANY = math.log(1000)  # names, for which "fitting" is 1
_CHARACTERS = 20  # the likeliest that get a hint, which bounds the mixer's work
_KEPT = 4000  # summaries


class _Summary(NamedTuple):
    """Of the names that start in one way. `onward` has characters, their PARTS, and rests."""

    names: Sequence[Name]  # the whole list; holding it keeps its `id` from being used again
    onward: list[tuple[str, tuple[float, ...], str]]
    totals: tuple[float, float, float]


_summaries: dict[tuple[int, str], _Summary] = {}  # a list of programs serves many prompts


def named(situation: Situation, layout: Layout, positions: range) -> Iterator[Hint]:
    if not situation.surroundings:
        return
    for at in positions:
        start, names, _ = situation.names(layout.line[:at])
        for character, values, rest in _summary(names, layout.line[start:at]).onward:
            yield Hint(at, character, values, rest, KNOWN_WORD)


def listing(situation: Situation, layout: Layout, positions: range) -> Iterator[Hint]:
    """What holds for the position as a whole. That no name fits is evidence too."""
    if not situation.surroundings:
        return
    for at in positions:
        start, names, required = situation.names(layout.line[:at])
        if names or required:
            existing, recent, usual = _summary(names, layout.line[start:at]).totals
            fitting = min(math.log1p(existing) / _MANY, 1)
            totals = fitting, recent / (1 + recent), usual / (1 + usual)
            yield Hint(at, ANY_OTHER, (1, required, existing > 0, *totals, start == at))


def printed(situation: Situation, layout: Layout, positions: range) -> Iterator[Hint]:
    """A printed word counts once it is begun, and never as the command's name."""
    words = situation.printed
    if not words:
        return
    for at in positions:
        for start in _printed_starts(situation, layout, at):
            begun = layout.line[start:at]
            if starts_a_name(words, begun):
                place = 1 / len(begun), start == layout.word_start[at]
                for character, values, rest in _summary(words, begun).onward:
                    yield Hint(at, character, (*values, *place), rest, WHOLE_WORD)
                break


def _printed_starts(situation: Situation, layout: Layout, at: int) -> Iterable[int]:
    """Where a printed word that reaches up to `at` could start, the earliest first."""
    earliest = max(1, at - LONGEST_PRINTED)
    if not situation.forest.segmenter.spaced:
        return range(max(earliest, at - _LONGEST_UNSPACED), at)
    earliest = max(earliest, layout.word_start[at])
    return [found.start() for found in _PRINTED_START.finditer(layout.line, earliest, at)]


def _summary(names: Sequence[Name], begun: str) -> _Summary:
    key = id(names), begun
    if key not in _summaries:
        if len(_summaries) > _KEPT:
            _summaries.clear()
        _summaries[key] = _summarised(names, begun)
    return _summaries[key]


def _summarised(names: Sequence[Name], begun: str) -> _Summary:
    fitting = names[bisect_left(names, (begun,)) : bisect_left(names, (begun + "\U0010ffff",))]
    if not fitting:
        return _Summary(names, [], (0, 0, 0))
    groups: dict[str, list[Name]] = {}
    for name in fitting:
        groups.setdefault(name.text[len(begun) : len(begun) + 1], []).append(name)
    _, *weights = zip(*fitting, strict=True)
    existing, recent, usual = map(sum, weights)
    onward = []
    likeliest_first = sorted(groups.items(), key=lambda item: -sum(map(_appeal, item[1])))
    for character, group in likeliest_first[:_CHARACTERS]:
        _, *weights = zip(*group, strict=True)
        shares = (
            sum(own) / (total + _PRIOR)
            for own, total in zip(weights, (existing, recent, usual), strict=True)
        )
        values = (1, *shares, *map(max, weights))
        rest = max(group, key=_appeal).text[len(begun) + 1 :]
        # Where a name is complete, either the line ends or another word follows.
        onward += [(ending, values, rest) for ending in character or (END, " ")]
    return _Summary(names, onward, (existing, recent, usual))


def _appeal(name: Name) -> float:
    """A rough rank, which only decides what the mixer is asked about first. Chosen by hand."""
    return name.exists * 0.05 + name.recent + name.usual
