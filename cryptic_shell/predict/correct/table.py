"""Every feature of the mixer that picks a correction.

Its options are readings of a line: the line as typed, and each candidate fix. To add a feature, add
a row to FEATURES and run `make weights`. Values are cut off at 0 and 1, so each is divided by about
the greatest that matters. Every option is also told the typed line's values, and the greatest among
all
options.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import OSA, Prefix

from cryptic_shell.language.keyboard import unshifted
from cryptic_shell.language.language import Language
from cryptic_shell.ngrams.keys import Floats
from cryptic_shell.predict.correct.known import listed_parts, well_known_programs
from cryptic_shell.predict.correct.slips import MOST_EDITS, SLIPS, slips
from cryptic_shell.predict.correct.usage import Usage
from cryptic_shell.predict.features.situation import Situation
from cryptic_shell.predict.mixer import InputNames


class Case(NamedTuple):
    """What all readings of a line share."""

    line: str
    finished: bool
    usage: Usage
    situation: Situation
    language: Language


class Reading:
    """`text` as what was meant. `typed` is the reading of the line as it is, or None for that."""

    def __init__(
        self, case: Case, text: str, log_chances: list[float], typed: "Reading | None"
    ) -> None:
        self.case, self.text, self.usage, self.typed = case, text, case.usage, typed or self
        self.log_chances = log_chances  # by the character mixer, in nats
        self.log_chance = sum(log_chances)
        self.words = case.usage.split(text)
        self.name = "".join(self.words[:1])
        self.parts = listed_parts(case.situation, text, case.finished)
        self.is_well_formed = case.language.is_well_formed(text, case.finished)
        self.edits = OSA.distance(case.line, text)
        self.slips = slips(case.line, text)
        self.put_in = [word for word in self.words if word not in self.typed.words]
        self.taken_out = [word for word in self.typed.words if word not in self.words]

    @property
    def gain(self) -> float:
        return self.log_chance - self.typed.log_chance

    @property
    def is_in_free_text(self) -> bool:
        """Whether its first change is where the language takes anything, as in a remark."""
        line = self.case.line
        first_change = min(Prefix.similarity(line, self.text), len(line) - 1)
        return self.case.language.is_free_text(line, first_change)

    def uses(self, words: list[str]) -> int:
        """In how many distinct lines the rarest of `words` is."""
        return min((self.usage.words.counts[word] for word in words), default=0)


class Feature(NamedTuple):
    name: str
    meaning: str
    compute: Callable[[Reading], float]


def _up_to(most: float, count: float) -> float:
    """A count on a logarithmic scale, on which `most` is 1."""
    return math.log1p(count) / math.log1p(most)


def _fresh(age: int | None) -> float:
    return 0 if age is None else 1 - _up_to(8000, age)


def _slip(kind: str, r: Reading) -> float:
    return r.slips[kind] / 2


def _mended_so(r: Reading) -> float:
    times = dict(r.usage.mends.mended(r.case.line)).get(r.text, 0)
    return times / (times + 1)


def _usual_code(r: Reading) -> float:
    language = r.case.language
    code = language.code_of(r.text)
    if not code or code.text not in language.usual:
        return 0
    return 1 - language.usual.index(code.text) / (2 * len(language.usual))


def _changes_real_name(r: Reading) -> bool:
    kept = r.text.replace("/", " ").split()
    return any(
        part.is_real and r.case.line[part.start : part.end] not in kept for part in r.typed.parts
    )


# fmt: off
FEATURES = [
    # How far it is from what was typed
    Feature("as typed", "it is the line itself", lambda r: not r.edits),
    Feature("edits", "how many characters differ", lambda r: r.edits / MOST_EDITS),
    Feature("one edit", "most typos are a single slip", lambda r: r.edits == 1),
    Feature("edits in the line", "a short line is near many others",
            lambda r: r.edits / len(r.case.line)),
    Feature("edits in the word", "so is a short word",
            lambda r: r.edits / max(sum(map(len, r.taken_out)), 1)),
    Feature("same keys", "only Shift or Caps Lock differs",
            lambda r: unshifted(r.case.line) == unshifted(r.text)),
    Feature("same characters", "only their order differs",
            lambda r: sorted(r.case.line) == sorted(r.text)),
    Feature("longer", "it only adds to the end", lambda r: r.text.startswith(r.case.line)),
    Feature("shorter", "it only takes from the end", lambda r: r.case.line.startswith(r.text)),
    Feature("more words", "a half if it has as many words",
            lambda r: 0.5 + (len(r.words) - len(r.typed.words)) / 4),
    Feature("other name", "the first word changes, as it does in most typos",
            lambda r: r.name != r.typed.name),
    Feature("other arguments", "a later word changes, where near misses are often meant",
            lambda r: any(word not in r.words for word in r.typed.words[1:])),
    *(Feature(f"slip: {kind}", "how many slips of this kind it takes",
              partial(_slip, kind)) for kind in SLIPS),
    Feature("mended so before", "this person has retyped that word so", _mended_so),

    # How likely the character mixer finds it, in nats
    Feature("gain", "how much likelier than the typed line", lambda r: 0.25 + r.gain / 30),
    Feature("small gain", "the same, more finely", lambda r: r.gain / 8),
    Feature("gain at the start", "the same for the first character",
            lambda r: 0.5 + (r.log_chances[0] - r.typed.log_chances[0]) / 12),
    Feature("surprise", "how unlikely the whole line is", lambda r: -r.log_chance / 50),
    Feature("small surprise", "the same, more finely", lambda r: -r.log_chance / 12),
    Feature("greatest surprise", "of any one character", lambda r: -min(r.log_chances) / 12),
    Feature("surprise in the name", "of the first word",
            lambda r: -sum(r.log_chances[: len(r.name) + 1]) / 20),

    # What it is made of
    Feature("length", "in characters", lambda r: _up_to(50, len(r.text))),
    Feature("length of the name", "of the first word", lambda r: _up_to(20, len(r.name))),
    Feature("one word", "it has no arguments", lambda r: len(r.words) == 1),
    Feature("plain name", "the first word is small letters, as programs' names are",
            lambda r: r.name.isalpha() and r.name.islower()),
    Feature("name with a path", "a program in a folder is often new",
            lambda r: "/" in r.name or "." in r.name),

    # What this person has typed
    Feature("known line", "it was accepted before", lambda r: r.text in r.usage.lines),
    Feature("line's uses", "how often", lambda r: _up_to(400, r.usage.lines.counts[r.text])),
    Feature("line's freshness", "how lately", lambda r: _fresh(r.usage.lines.age(r.text))),
    Feature("last line", "it was the very last, which is seldom retyped",
            lambda r: r.usage.lines.age(r.text) == 0),
    Feature("known name", "a line with its first word was accepted",
            lambda r: r.name in r.usage.names),
    Feature("name's uses", "how often", lambda r: _up_to(400, r.usage.names.counts[r.name])),
    Feature("name's freshness", "how lately", lambda r: _fresh(r.usage.names.age(r.name))),
    Feature("name's lines", "in how many distinct lines that word is, also as an argument",
            lambda r: _up_to(50, r.uses([r.name]))),
    Feature("rejected name", "lines with its first word were rejected",
            lambda r: _up_to(8, r.usage.mends.rejected_names[r.name])),
    Feature("unknown words", "how many of its words are new",
            lambda r: sum(word not in r.usage.words for word in r.words) / 3),
    Feature("puts in known words", "all that it changes to is known",
            lambda r: r.uses(r.put_in) > 0),
    Feature("uses of those", "of the rarest word that it puts in",
            lambda r: _up_to(50, r.uses(r.put_in))),
    Feature("uses of the replaced", "a word that was used before is seldom a typo",
            lambda r: _up_to(50, r.uses(r.taken_out))),

    # What exists
    Feature("well-known program", "its first word is in programs.txt",
            lambda r: r.name in well_known_programs()),
    Feature("unreal word", "the surroundings lack a word that they should list",
            lambda r: max((part.doubt for part in r.parts), default=0)),
    Feature("unlisted words", "how many words they might list, and do not",
            lambda r: sum(not part.is_real for part in r.parts) / 2),
    Feature("more real words", "it has more words that they list than the typed line",
            lambda r: sum(p.is_real for p in r.parts) > sum(p.is_real for p in r.typed.parts)),
    Feature("changes a real word", "it replaces a word that they list", _changes_real_name),

    # What the language says
    Feature("well formed", "it has a known code, and fits that code's format",
            lambda r: r.is_well_formed),
    Feature("known code", "it starts with a code of the language",
            lambda r: r.case.language.has_known_code(r.text)),
    Feature("usual code", "how early its code is among the language's usual ones", _usual_code),
    Feature("in free text", "it changes a remark or the like",
            lambda r: bool(r.edits) and r.is_in_free_text),

    # The same for every reading
    Feature("finished", "the line is not half typed", lambda r: r.case.finished),
    Feature("spaced", "spaces separate words here",
            lambda r: r.case.situation.forest.segmenter.spaced),
    Feature("has surroundings", "what exists is known",
            lambda r: bool(r.case.situation.surroundings)),
    Feature("has formats", "the language tells what is well formed",
            lambda r: r.case.language.has_formats),
    Feature("was rejected", "the host has refused the typed line",
            lambda r: r.case.situation.forest.log.uses(r.case.line).rejected > 0),
    Feature("after a rejection", "it refused the line before",
            lambda r: bool(r.case.situation.rejected)),
    Feature("size of the history", "in a short one, most lines are new",
            lambda r: _up_to(20_000, r.usage.lines.total)),
    Feature("variety", "how often this person uses a new first word",
            lambda r: 5 * len(r.usage.names.counts) / (r.usage.names.total + 20)),
]
# fmt: on

_NAMES = [feature.name for feature in FEATURES]
INPUTS = InputNames(
    _NAMES, [f"{name}, {whose}" for whose in ("as typed", "at most") for name in _NAMES]
)


def mixer_input(readings: Sequence[Reading]) -> tuple[Floats, Floats]:
    """A row for each reading, the typed line's first, and one row that they share."""
    values = [[feature.compute(reading) for feature in FEATURES] for reading in readings]
    rows = np.array(values, np.float32).clip(0, 1)
    return rows, np.concatenate([rows[0], rows.max(axis=0)])[None]
