"""Correction as a noisy channel: is some near line so much likelier that a slip is the better story?"""

import re
from functools import cache

import numpy as np

from cryptic_shell.base.suggestion import SHOWN
from cryptic_shell.language.language import Language
from cryptic_shell.predict.correct.candidates import candidates
from cryptic_shell.predict.correct.known import listed_parts
from cryptic_shell.predict.correct.table import INPUTS, Case, Reading, mixer_input
from cryptic_shell.predict.correct.usage import LONGEST_CORRECTED, Usage
from cryptic_shell.predict.mixer import Mixer, read_mixer
from cryptic_shell.predict.search.chances import Chances
from cryptic_shell.trees.forest import Forest

_DETAIL = re.compile(r"\d+|(?<=\s-)[a-zA-Z]{1,4}\b")
_FIXES = 5
_SHORTEST_BEGINNING = 3  # characters; any new command starts with two letters that are near others
# Times the odds of the line as typed. Measured on real logs: it spares a seventh of the false alarms, for
# one typo in sixty that is no longer caught.
_BENEFIT_OF_DOUBT = 1.25
# Measured on simulated agents, for under 2% of false fixes.
_PLAINLY_MEANT = (
    0.95  # the chance of a fix for which the context speaks, and not only that the line is new
)
_SHORT_ENTRY = 5  # characters, up to which valid entries are often one slip apart
# Chosen by hand.
_HELD_BACK = 0.4 * SHOWN  # times a fix's chance, where it may be listed but never offered unasked
_DOUBTFUL = 0.5  # a word is not real if the surroundings lack it and are this sure to list it
_SLIP_IF_UNREAL = 0.05  # the chance of a fix from which a failed line with such a word was mistyped


class Corrector:
    def __init__(self, forest: Forest, language: Language) -> None:
        self._forest, self._language = forest, language
        self._usage = Usage(forest)

    def catch_up(self) -> None:
        """Count what the forest has learnt since the last call."""
        self._usage.catch_up()

    def correct(self, line: str, finished: bool, chances: Chances) -> list[tuple[str, float]]:
        """Other lines with their chances, best first. Unless `finished`, `line` may be half typed."""
        readings = self.readings(line, finished, chances)
        if len(readings) < 2:
            return []
        odds = _shipped_mixer().probabilities(*mixer_input(readings), np.zeros(len(readings), int))
        odds[0] *= _BENEFIT_OF_DOUBT if self._forest.segmenter.spaced else 1
        fixes = [
            (fix.text, chance * (1 if self._may_interrupt(fix, chance) else _HELD_BACK))
            for fix, chance in zip(readings[1:], (odds[1:] / odds.sum()).tolist(), strict=True)
            if finished or len(line) >= _SHORTEST_BEGINNING or sorted(fix.text) == sorted(line)
        ]
        return sorted(fixes, key=lambda fix: -fix[1])[:_FIXES]

    def readings(self, line: str, finished: bool, chances: Chances) -> list[Reading]:
        """The line as typed, then its candidate fixes. Empty for a line that is not to be corrected."""
        self.catch_up()
        situation, uses = chances.situation, self._forest.log.uses(line)
        # Where words have to be found, that takes time too.
        longest = LONGEST_CORRECTED if self._forest.segmenter.spaced else LONGEST_CORRECTED // 2
        has_evidence = self._usage.lines.total or situation.place.surroundings
        if (
            (uses.accepted and not uses.rejected)
            or not line.strip()
            or len(line) > longest
            or not has_evidence
        ):
            return []
        case = Case(line, finished, self._usage, situation, self._language)
        found = candidates(line, finished, self._usage, chances)
        typed = Reading(case, line, found.pop(line), None)
        fixes = [
            text for text in found if found[text] and not situation.is_dead(text + " " * finished)
        ]
        return [typed, *(Reading(case, text, found[text], typed) for text in fixes)]

    def is_slip(self, line: str, chances: Chances) -> bool:
        """Whether a line that failed was mistyped, rather than a good one that found a fault."""
        fixes = self.correct(line, True, chances)
        if not fixes:
            return False
        (fix, chance), situation = fixes[0], chances.situation
        before, after = (
            sum(p.doubt >= _DOUBTFUL for p in listed_parts(situation, t, True)) for t in (line, fix)
        )
        return chance >= (_SLIP_IF_UNREAL if after < before else SHOWN)

    def _may_interrupt(self, fix: Reading, chance: float) -> bool:
        """Rules that hold whatever the mixer thinks, since being new is no fault."""
        line = fix.case.line
        if self._forest.log.uses(line).is_typo:
            return True  # the host has said so
        if self._language.has_known_code(line):
            return self._may_change_entry(fix, chance)
        if _without_details(line) == _without_details(fix.text):
            return False
        # All that it changes exists: `make test` is no typo for `make tests` if both are targets.
        real = {line[part.start : part.end] for part in fix.typed.parts if part.is_real}
        changed = [part for word in fix.taken_out for part in word.split("/") if part]
        return not (changed and real.issuperset(changed))

    def _may_change_entry(self, fix: Reading, chance: float) -> bool:
        """For a line with a known code. The formats do not know every option, so it may well be valid."""
        language, line = self._language, fix.case.line
        if language.changes_booking(fix.text) and not language.changes_booking(line):
            return False
        if not language.has_formats or (fix.is_well_formed and chance >= _PLAINLY_MEANT):
            return True
        if fix.typed.is_well_formed:
            return fix.is_well_formed and fix.is_in_free_text
        codes, fixed = (
            [language.code_of(entry) for entry in language.entries(t)] for t in (line, fix.text)
        )
        is_other_short_entry = (
            codes != fixed and len(line) <= _SHORT_ENTRY and sorted(line) != sorted(fix.text)
        )
        return fix.is_well_formed and not is_other_short_entry


def _without_details(line: str) -> str:
    """Arguments' numbers and one-letter options differ on purpose: `ls -l` is no typo for `ls -la`."""
    name, _, arguments = line.partition(" ")
    return name + _DETAIL.sub("", " " + arguments)


@cache
def _shipped_mixer() -> Mixer:
    return read_mixer("corrections", INPUTS)
