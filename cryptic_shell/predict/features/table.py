"""Every feature of the mixer that picks the next character.

To add one, add a row to FEATURES and run `make weights`. Values run from 0 to 1. There are three
kinds:

OfOption    an array with a row for each character that may come next
OfPosition  an array with a row for each position, which all its options share
FromHints   a source that can also expect characters that no tree does. Each option gets its hint's
            values, and each position the greatest of its options'
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cryptic_shell.ngrams.keys import END, Floats
from cryptic_shell.predict.features import at_hand, carried, formatted, named, sequels
from cryptic_shell.predict.features.evidence import TREES, Evidence, Span
from cryptic_shell.predict.features.hints import HintSource
from cryptic_shell.predict.features.situation import Situation
from cryptic_shell.predict.features.views import VIEWS
from cryptic_shell.predict.mixer import InputNames


class OfOption(NamedTuple):
    name: str
    meaning: str
    compute: Callable[[Evidence], ArrayLike]
    parts: Sequence[str] = ("",)  # the names of its columns, if it has several


class OfPosition(OfOption):
    pass


class FromHints(NamedTuple):
    name: str
    meaning: str
    source: HintSource
    parts: Sequence[str]


_KINDS: dict[str, Callable[[str], bool]] = {
    "any other": lambda character: not character,
    "end": END.__eq__,
    "space": " ".__eq__,
    "letter": str.isalpha,
    "capital": str.isupper,
    "digit": str.isdigit,
    "dot": ".".__eq__,
    "slash": "/".__eq__,
    "dash": "-".__eq__,
}
_VIEWS_OF_TREES = [f"{tree}, {view}" for view in VIEWS for tree in TREES]
_WORD_COUNTS = [
    f"{tree}, {view}" for view in list(VIEWS)[:3] for tree in ("word", "letters or digits")
]
_WORD_COLUMNS = np.array([_VIEWS_OF_TREES.index(name) for name in _WORD_COUNTS])
_WORD_ENDS = (END, " ")
_UNITS = ("line", "word", "run")
# Just over the most occurrences that a tree reads, so that "support" stays below 1.
_FULL_NODE = np.log1p(2 * 135)
_FAR = 12  # characters into a line, word or run, beyond which the distance tells no more
_LONG_HISTORY = np.log(20_000)  # commands


@lru_cache(1024)
def _kind(character: str) -> bytes:
    return bytes(test(character) for test in _KINDS.values())


def _kinds(characters: list[str]) -> ArrayLike:
    return np.frombuffer(b"".join(map(_kind, characters)), np.uint8)


def _repeats(e: Evidence) -> ArrayLike:
    last = e.last_characters
    return [
        character == last[at]
        for character, at in zip(e.characters, e.position_of.tolist(), strict=True)
    ]


def _distances(e: Evidence) -> ArrayLike:
    typed = np.array(
        [(at, at - layout.word_start[at], len(layout.run(at))) for layout, at in e.positions]
    )
    return np.concatenate([1 / (1 + typed), np.minimum(typed / _FAR, 1)], axis=1)


def _word_ends(e: Evidence) -> ArrayLike:
    ends = np.array([character in _WORD_ENDS for character in e.characters])
    return e.sum_by_position(e.shares.take(_WORD_COLUMNS, axis=1) * ends[:, None])


def _setting(e: Evidence) -> ArrayLike:
    forest, trail = e.situation.forest, e.situation.trail
    size = min(np.log1p(len(forest.entries)) / _LONG_HISTORY, 1)
    has_formats = bool(e.situation.formats)
    newness = 1 / (1 + len(trail))
    is_after_rejection = bool(e.situation.rejected)
    row = np.array([[forest.segmenter.spaced, size, newness, is_after_rejection, has_formats]])
    return row.repeat(len(e.positions), axis=0)


FEATURES: list[OfOption | FromHints] = [
    OfOption(
        "share",
        "this character's part of a node's occurrences, with past commands weighed by a view",
        lambda e: e.shares,
        _VIEWS_OF_TREES,
    ),
    OfOption(
        "freshness",
        "how lately a tree saw this character here; one recent use can outweigh many old ones",
        lambda e: e.freshness,
        TREES,
    ),
    OfOption(
        "is freshest",
        "this is what followed the last time, which is all that fish goes by",
        lambda e: e.is_seen & (e.freshness == e.by_option(e.freshest)),
        TREES,
    ),
    OfOption("kind", "what kind of character it is", lambda e: _kinds(e.characters), list(_KINDS)),
    OfOption("repeats", "it is the character just typed, again", _repeats),
    OfOption(
        "format",
        "whether the language's formats let it come next",
        formatted.verdicts,
        formatted.VERDICTS,
    ),
    OfPosition("field", "what the formats may have here", formatted.fields, formatted.FIELDS),
    OfPosition(
        "support",
        "how many occurrences the shares rest on; a share of one in one says little",
        lambda e: np.log1p(2 * e.totals) / _FULL_NODE,
        _VIEWS_OF_TREES,
    ),
    OfPosition(
        "last visit", "how lately a tree was at this node at all", lambda e: e.freshest, TREES
    ),
    OfPosition(
        "agreement",
        "the fewer different characters followed a node, the less likely is a new one",
        lambda e: 1 / (1 + e.sum_by_position(e.is_seen)),
        TREES,
    ),
    OfPosition(
        "distance",
        "how far into the line, the word and the run of letters or digits the position is",
        _distances,
        [
            f"{measure} {unit}"
            for measure in ("near the start of the", "far into the")
            for unit in _UNITS
        ],
    ),
    OfPosition(
        "after",
        "what kind of character came last",
        lambda e: _kinds(e.last_characters),
        list(_KINDS),
    ),
    OfPosition(
        "in the name",
        "the first word is still being typed",
        lambda e: [layout.word_start[at] == 0 for layout, at in e.positions],
    ),
    OfPosition(
        "word ends",
        "how often the word stopped here, by a space or by the line's end; which of them varies",
        _word_ends,
        _WORD_COUNTS,
    ),
    OfPosition(
        "setting",
        "what holds for the whole prompt; with a long history, outside knowledge counts for less",
        _setting,
        (
            "spaces separate words",
            "size of the history",
            "the session is new",
            "a line was just rejected",
            "the language has formats",
        ),
    ),
    FromHints(
        "carried",
        "this slot tends to copy another command's, as `cc` takes the file of the last `vi`",
        carried.carried,
        carried.PARTS,
    ),
    FromHints(
        "own line", "an earlier part of this line went on so", at_hand.own_line, at_hand.MATCHES
    ),
    FromHints(
        "directory", "a part of the directory's path goes on so", at_hand.directory, at_hand.MATCHES
    ),
    FromHints(
        "rejected line",
        "an argument of the line just rejected went on so",
        at_hand.rejected_line,
        at_hand.MATCHES,
    ),
    FromHints(
        "named",
        "a file, program, branch or other name of the surroundings goes on so",
        named.named,
        named.PARTS,
    ),
    FromHints(
        "listing",
        "whether the surroundings know this word's place, and how many of their names still fit",
        named.listing,
        named.LISTING_PARTS,
    ),
    FromHints(
        "printed", "a word that the host has printed goes on so", named.printed, named.PRINTED_PARTS
    ),
    FromHints(
        "word tree",
        "a word that followed the same words went on so",
        sequels.word_hints,
        sequels.WORD_PARTS,
    ),
    FromHints(
        "command tree",
        "a line that followed commands with the same names went on so",
        sequels.command_hints,
        sequels.COMMAND_PARTS,
    ),
]

_OF_OPTION = [feature for feature in FEATURES if type(feature) is OfOption]
_OF_POSITION = [feature for feature in FEATURES if isinstance(feature, OfPosition)]
_FROM_HINTS = [feature for feature in FEATURES if isinstance(feature, FromHints)]
_HINT_WIDTHS = {feature.source: len(feature.parts) for feature in _FROM_HINTS}


def _names(features: Sequence[OfOption | FromHints]) -> list[str]:
    return [
        f"{feature.name}: {part}" if part else feature.name
        for feature in features
        for part in feature.parts
    ]


INPUTS = InputNames(_names([*_OF_OPTION, *_FROM_HINTS]), _names([*_OF_POSITION, *_FROM_HINTS]))


def gather(situation: Situation, spans: Sequence[Span]) -> Evidence:
    return Evidence(situation, spans, _HINT_WIDTHS)


def mixer_input(evidence: Evidence) -> tuple[Floats, Floats]:
    """A row for each option and a row for each position, with the columns that INPUTS names."""
    hints = evidence.hint_values(_HINT_WIDTHS)
    by_option = _joined(evidence, _OF_OPTION, hints)
    by_position = _joined(evidence, _OF_POSITION, evidence.max_by_position(hints))
    return by_option, by_position


def _joined(evidence: Evidence, features: Sequence[OfOption], hints: Floats) -> Floats:
    columns = [
        np.asarray(feature.compute(evidence)).reshape(-1, len(feature.parts))
        for feature in features
    ]
    return np.concatenate([*columns, hints], axis=1, dtype=np.float32)
