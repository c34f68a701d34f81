"""Telling how much of a log was imported before, without keeping its text.

A log's fingerprint is a string with one character, its mark, for each line.
"""

import zlib
from collections.abc import Iterable

_MARKS = 2**15
_BLANK = chr(_MARKS + 1)  # in place of the mark of a forgotten line, which would help to guess it
_SURE = 12  # so many equal commands in a row are no accident
_LIKELY = 3  # nor are so many, in the same file


def fingerprint(line: str) -> str:
    """A line's mark: enough to align two runs of lines."""
    return chr(1 + zlib.crc32(line.encode()) % _MARKS)


def blanked(log: str, marks: Iterable[str]) -> str:
    """A fingerprint without these marks."""
    return log.translate(dict.fromkeys(map(ord, marks), _BLANK))


def already_seen(old: str, new: str, same_file: bool) -> int:
    """How many of the first lines of `new` are in `old`."""
    start = _blanked_like(old, new[:_SURE])
    if not (same_file or start in old or start.startswith(old)):
        return 0  # quickly, as each log is held against every earlier one
    new = _blanked_like(old, new)
    seen = _overlap(old, new, same_file)
    return seen if new[:seen].strip(_BLANK) else 0  # blanks alone prove nothing


def _blanked_like(old: str, new: str) -> str:
    """Nobody knows which marks were blanked in `old`, but it is none of those that are left."""
    if _BLANK not in old:
        return new
    return blanked(new, [mark for mark in set(new) if mark not in old])


def _overlap(old: str, new: str, same_file: bool) -> int:
    """A history file grows at its end, may lose its start, and may be edited in between."""
    least = _LIKELY if same_file else _SURE
    if new.startswith(old):
        return len(old)
    if len(new) >= least:
        if new in old:
            return len(new)
        start = old.find(new[:least])
        while start >= 0:
            if new.startswith(old[start:]):
                return len(old) - start
            start = old.find(new[:least], start + 1)
    if not same_file:
        return 0
    last_lines = old[-_SURE:]
    if (found := new.rfind(last_lines, 0, len(old))) >= 0:
        return found + len(last_lines)
    return _thinned(old, new)


def _thinned(old: str, new: str) -> int:
    """How much of `new` is `old` with some lines taken out, as when a shell erases duplicates."""
    kept = at = 0
    while kept < len(new) and (at := old.find(new[kept], at) + 1):
        kept += 1
    # Any log by the same person is in a long enough one, if the gaps may be wide.
    if kept >= _SURE and 2 * kept >= len(old) - old.find(new[0]):
        return kept
    return 0
