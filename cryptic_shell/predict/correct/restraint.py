"""What a fix must not do, whatever the mixer thinks of it. Being new is no fault."""

import re

from cryptic_shell.predict.correct.known import well_known_programs
from cryptic_shell.predict.correct.table import Reading

_DETAIL = re.compile(r"\d+|(?<=\s-)[a-zA-Z]{1,4}\b")
# Measured on simulated agents, for under 2% of false fixes.
_PLAINLY_MEANT = 0.95  # the chance of a fix for which the context speaks, not only a line's novelty
_SHORT_ENTRY = 5  # characters, up to which valid entries are often one slip apart


def may_list(fix: Reading) -> bool:
    """Whether it is a fix at all."""
    case = fix.case
    knows_programs = case.language.is_shell or bool(case.situation.surroundings)
    return not (knows_programs and _replaces_real_program(fix)) and not _changes_a_person(fix)


def may_interrupt(fix: Reading, chance: float) -> bool:
    """Whether it may be offered unasked."""
    case, line = fix.case, fix.case.line
    if _replaces_real_program(fix):
        return False
    if case.situation.forest.log.uses(line).is_typo:
        return True  # the host has said so
    is_destructive = case.language.is_destructive
    if case.language.codes and is_destructive(fix.text) and not is_destructive(line):
        return False
    if case.language.has_known_code(line):
        return _may_change_entry(fix, chance)
    if _without_details(line) == _without_details(fix.text):
        return False
    # All that it changes exists: `make test` is no typo for `make tests` if both are targets.
    real = {line[part.start : part.end] for part in fix.typed.parts if part.is_real}
    changed = [part for word in fix.taken_out for part in word.split("/") if part]
    return not (changed and real.issuperset(changed))


def _replaces_real_program(fix: Reading) -> bool:
    """`rg` is no typo for `fg` where it is not installed, unless this person has mended it so."""
    name = fix.typed.name
    if fix.name == name or name not in well_known_programs():
        return False
    if fix.text.replace(" ", "") == fix.case.line.replace(" ", ""):
        return False  # only a space has moved
    return fix.text not in dict(fix.usage.mends.mended(fix.case.line))


def _changes_a_person(fix: Reading) -> bool:
    """Whether it respells a name or a phone number, as anything but one of the booking in hand."""
    formats, line = fix.case.situation.formats, fix.case.line
    if not formats or not fix.typed.is_well_formed:
        return False
    if fix.usage.lines.counts[fix.text] > 1:
        return False  # a habit, such as the office's number
    typed = {line[word.start : word.end] for word in formats.places(line)}
    personal = [word for word in formats.judged(fix.text) if word.kind.is_personal]
    return any(not word.fits and fix.text[word.start : word.end] not in typed for word in personal)


def _may_change_entry(fix: Reading, chance: float) -> bool:
    """For a line with a known code. The formats lack some options, so it may well be valid."""
    language, line = fix.case.language, fix.case.line
    if language.changes_booking(fix.text) and not language.changes_booking(line):
        return False
    if not language.has_formats or (fix.is_well_formed and chance >= _PLAINLY_MEANT):
        return True
    if fix.typed.is_well_formed:
        return fix.is_well_formed and fix.is_in_free_text
    typed_codes = [language.code_of(entry) for entry in language.entries(line)]
    fixed_codes = [language.code_of(entry) for entry in language.entries(fix.text)]
    is_swap = sorted(line) == sorted(fix.text)
    is_other_short_entry = typed_codes != fixed_codes and len(line) <= _SHORT_ENTRY and not is_swap
    return fix.is_well_formed and not is_other_short_entry


def _without_details(line: str) -> str:
    """Numbers and one-letter options differ on purpose: `ls -l` is no typo for `ls -la`."""
    name, _, arguments = line.partition(" ")
    return name + _DETAIL.sub("", " " + arguments)
