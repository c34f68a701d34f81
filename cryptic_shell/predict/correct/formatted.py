"""Fixes that a language's formats suggest: one slip away, and well formed."""

from collections.abc import Iterator
from itertools import islice

from rapidfuzz import process
from rapidfuzz.distance import OSA

from cryptic_shell.language.keyboard import neighbours
from cryptic_shell.language.language import Language

# Chosen by hand, to bound the work for a key.
_MOST = 10  # fixes
_LONGEST_CODE = 6  # characters
_NOTICED_WITHIN = 3  # characters after a slip, by which the entry has left its format


def well_formed_fixes(line: str, finished: bool, language: Language) -> Iterator[str]:
    """Nothing for a line that is well formed as it is."""
    if not language.has_formats or language.is_well_formed(line, finished):
        return iter(())
    edits = dict.fromkeys(_slips_undone(line, language))
    return islice((text for text in edits if language.is_well_formed(text, finished)), _MOST)


def _slips_undone(line: str, language: Language) -> Iterator[str]:
    """Swaps, then extra and neighbouring keys, just before the line leaves its format."""
    ends = range(1, len(line) + 1)
    departure = next(
        (end for end in ends if not language.is_well_formed(line[:end], False)), len(line)
    )
    places = range(max(departure - _NOTICED_WITHIN, 0), departure)
    for at in places:
        yield line[:at] + line[at + 1 : at + 2] + line[at] + line[at + 2 :]
    yield from _with_usual_codes(line, language)
    for at in reversed(places):
        yield line[:at] + line[at + 1 :]
    for at in reversed(places):
        for key in neighbours(line[at]):
            yield language.normal(line[:at] + key + line[at + 1 :])


def _with_usual_codes(line: str, language: Language) -> Iterator[str]:
    if language.has_known_code(line):
        return
    for length in range(min(len(line), _LONGEST_CODE), 1, -1):
        near = process.extract(line[:length], language.usual, scorer=OSA.distance, score_cutoff=1)
        yield from (code + line[length:] for code, _, _ in near if len(code) >= length)
