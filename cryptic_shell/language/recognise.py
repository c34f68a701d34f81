"""Telling which language a log is in."""

import re
from collections.abc import Sequence

from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.language.readback import read_back
from cryptic_shell.language.shipped import DIALECTS

_SAMPLE = 400  # lines, spread over the log. Chosen: enough to tell, and few enough to cost little
_TELLING_LENGTH = 5  # characters, as in SS1Y2. Shorter entries, such as X1, could be anything
# An option, a variable, an assignment, a pipe, a string, a call or a statement's end.
_PROGRAMMING = re.compile(r"""\s--?[a-z]|\s\$|[="`_{]|\s\|\s|\[.*\]|^[\w.]+\(|;$""")
_PROGRAM = re.compile(r"[a-z][a-z.+-]*\d?")


def implied_name(lines: Sequence[str], is_from_shell: bool) -> str:
    """The shipped language that fits a log, by its kind of file or else by its lines."""
    if is_from_shell:
        return "shell"
    sample = [line.strip() for line in lines[:: len(lines) // _SAMPLE + 1] if line.strip()]
    scores = {name: _score(Language.named(name), sample) for name in DIALECTS}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else PLAIN.name


def _score(language: Language, sample: Sequence[str]) -> int:
    """How many lines are well formed.

    It is 0 unless most have the language's codes, and one could hardly be anything else.

    A code alone proves little: `rm`, `df` and `CALL` all start with codes of Amadeus, and any
    number with one of Sabre. The dialects also share many entries, so it is the count that tells
    them apart.
    """
    entries = [
        line for line in sample if not _is_program(language, line) and language.has_known_code(line)
    ]
    if 2 * len(entries) <= len(sample):
        return 0
    well_formed = list(filter(language.is_well_formed, entries))
    return len(well_formed) if any(_is_telling(language, line) for line in well_formed) else 0


def _is_program(language: Language, line: str) -> bool:
    """Whether the line looks like shell or program text."""
    first = line.split()[0]
    if _PROGRAM.fullmatch(first) and first.upper() not in language.codes:
        return True
    return bool(_PROGRAMMING.search(line))


def _is_telling(language: Language, line: str) -> bool:
    """A private entry, or one with a field that is read back, such as a date."""
    if len(line) < _TELLING_LENGTH:
        return False
    return language.is_private(line) or len(read_back(line, language)) > len(language.entries(line))
