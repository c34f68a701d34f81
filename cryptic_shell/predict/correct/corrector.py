"""Correction as a noisy channel: is a near line so much likelier that this one is a slip?"""

from functools import cache

import numpy as np

from cryptic_shell.base.suggestion import SHOWN
from cryptic_shell.language.language import Language
from cryptic_shell.ngrams.keys import Floats
from cryptic_shell.predict.correct.candidates import FOR_A_KEY, FOR_A_LINE, candidates
from cryptic_shell.predict.correct.known import listed_parts
from cryptic_shell.predict.correct.restraint import may_interrupt, may_list
from cryptic_shell.predict.correct.table import INPUTS, Case, Reading, mixer_input
from cryptic_shell.predict.correct.usage import LONGEST_CORRECTED, Usage
from cryptic_shell.predict.mixer import Mixer, read_mixer
from cryptic_shell.predict.search.chances import Chances
from cryptic_shell.trees.forest import Forest

_FIXES = 5
_SHORTEST_BEGINNING = 3  # characters; any new command starts with two letters that are near others
# Times the odds of the line as typed. Measured on real logs: it spares a seventh of the false
# alarms, for one typo in sixty that is no longer caught.
_BENEFIT_OF_DOUBT = 1.25
# Chosen by hand.
_REFUSED_SLIP = 30  # times the odds of a single slip, once both host and formats refuse the line
_HELD_BACK = 0.4 * SHOWN  # times a fix's chance, where it may be listed but never offered unasked
_DOUBTFUL = 0.5  # a word is not real if the surroundings lack it and are this sure to list it
_SLIP_IF_UNREAL = 0.05  # the chance of a fix from which a failed line with such a word was mistyped
_ALL_BUT_SURE = -0.25  # nats: a half-typed fix that goes on so surely is the longer fix


class Corrector:
    def __init__(self, forest: Forest, language: Language) -> None:
        self._forest, self._language = forest, language
        self._usage = Usage(forest)
        self._asked: tuple[str, Chances] | None = None  # the last line, and what it was judged by

    def catch_up(self) -> None:
        """Count what the forest has learnt since the last call."""
        self._usage.catch_up()

    def correct(self, line: str, finished: bool, chances: Chances) -> list[tuple[str, float]]:
        """Other lines with their chances, best first. Unless `finished`, `line` is half typed."""
        readings = self.readings(line, finished, chances)
        if len(readings) < 2:
            return []
        odds = self._odds(readings)
        weighed = dict(zip(readings[1:], (odds[1:] / odds.sum()).tolist(), strict=True))
        if not finished:
            _join_beginnings(weighed)
        is_too_short = not finished and len(line) < _SHORTEST_BEGINNING
        fixes = []
        for fix, chance in weighed.items():
            if not may_list(fix) or (is_too_short and sorted(fix.text) != sorted(line)):
                continue
            fixes.append((fix.text, chance if may_interrupt(fix, chance) else chance * _HELD_BACK))
        return sorted(fixes, key=lambda fix: -fix[1])[:_FIXES]

    def readings(self, line: str, finished: bool, chances: Chances) -> list[Reading]:
        """The line as typed, then its candidate fixes. Empty for a line that is left alone."""
        self.catch_up()
        situation = chances.situation
        is_next_key = not finished and self._asked == (line[:-1], chances)
        self._asked = line, chances
        has_evidence = self._usage.lines.total or situation.surroundings
        if not has_evidence or not self._may_be_mistyped(line, finished):
            return []
        case = Case(line, finished, self._usage, situation, self._language)
        allowance = FOR_A_KEY if is_next_key else FOR_A_LINE
        found = candidates(line, finished, self._usage, chances, allowance)
        if len(found) < 2:
            return []
        typed = Reading(case, line, found.pop(line), None)
        ending = " " if finished else ""
        fixes = [text for text in found if found[text] and not situation.is_dead(text + ending)]
        return [typed, *(Reading(case, text, found[text], typed) for text in fixes)]

    def is_slip(self, line: str, chances: Chances) -> bool:
        """Whether a line that failed was mistyped, rather than a good one that found a fault."""
        fixes = self.correct(line, True, chances)
        if not fixes:
            return False
        fix, chance = fixes[0]
        makes_a_word_real = _unreal_words(fix, chances) < _unreal_words(line, chances)
        return chance >= (_SLIP_IF_UNREAL if makes_a_word_real else SHOWN)

    def _may_be_mistyped(self, line: str, finished: bool) -> bool:
        forest = self._forest
        # Where words have to be found, that takes time too.
        longest = LONGEST_CORRECTED if forest.segmenter.spaced else LONGEST_CORRECTED // 2
        if not line.strip() or len(line) > longest:
            return False
        uses = forest.log.uses(line)
        if uses.rejected:
            return True
        return not uses.accepted and (finished or not forest.starts_a_line(line))

    def _odds(self, readings: list[Reading]) -> Floats:
        odds = _shipped_mixer().probabilities(*mixer_input(readings), np.zeros(len(readings), int))
        typed = readings[0]
        if self._forest.segmenter.spaced:
            odds[0] *= _BENEFIT_OF_DOUBT
        if self._forest.log.uses(typed.text).is_typo and not typed.is_well_formed:
            slips = [i for i, fix in enumerate(readings) if fix.is_well_formed and fix.edits == 1]
            # Free text fits after many codes. To the mixer, it is least odd after one never used.
            familiar = [i for i in slips if _has_familiar_code(readings[i])]
            odds[familiar or slips] *= _REFUSED_SLIP
        return odds


def _has_familiar_code(fix: Reading) -> bool:
    """One that most agents use, or that this person does."""
    language = fix.case.language
    code = language.code_of(fix.text)
    if code is None:
        return False
    return code.text in language.usual or fix.case.situation.forest.starts_a_line(code.text)


def _join_beginnings(weighed: dict[Reading, float]) -> None:
    """TKO and TKOK are one fix of TKKO, as TKO can only go on so. The longer gets both chances."""
    for longer in sorted(weighed, key=lambda fix: len(fix.text)):
        for shorter in [fix for fix in weighed if fix.text == longer.text[:-1]]:
            is_as_near = longer.edits <= shorter.edits
            if is_as_near and longer.log_chances[-1] > _ALL_BUT_SURE:
                weighed[longer] += weighed.pop(shorter)


def _unreal_words(line: str, chances: Chances) -> int:
    parts = listed_parts(chances.situation, line, finished=True)
    return len([part for part in parts if part.doubt >= _DOUBTFUL])


@cache
def _shipped_mixer() -> Mixer:
    return read_mixer("corrections", INPUTS)
