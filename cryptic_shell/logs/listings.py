"""A command a line: bare, or behind a number or a time."""

import re
from collections.abc import Iterator
from itertools import pairwise

from cryptic_shell.base.command import Command
from cryptic_shell.logs.entries import Margin, count_matching, entry, extended, is_unfinished
from cryptic_shell.logs.prompts import find_prompt
from cryptic_shell.logs.source import LogFile
from cryptic_shell.logs.times import Clock

_MONTH = r"(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_WEEKDAY = r"[A-Z][a-z]{2,8},? "
_DATE = (
    r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?"  # 2024-03-01
    r"|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)"  # 1.3.24
    rf"|(?:{_WEEKDAY})?\d\d?[ /-]?{_MONTH}[ /-]?\d{{2,4}}"  # Fri, 1 Mar 2024
    rf"|(?:{_WEEKDAY})?{_MONTH} {{1,2}}\d\d?(?:,? \d{{4}})?)"  # Fri Mar  1
)
_ZONE = r"(?:Z| ?[+-]\d\d:?\d\d| (?:UTC|GMT|[CEMP][DS]T|[CEW]ES?T|BST)(?= ))"
_TIME = rf"\d\d?:\d\d(?::\d\d(?:[.,]\d{{3,9}}|\.\d\d?)?)?(?: ?[AaPp][Mm]\b)?{_ZONE}?"
_STAMP = re.compile(
    rf"\s*[\[(]?(?P<time>{_DATE}(?:[T_.:-]|,? {{1,2}}|\t){_TIME}(?: (?:19|20)\d\d(?=[\s\])]))?"
    rf"|{_TIME}|\d{{4}}-\d\d-\d\d|[12]\d{{9}}(?:\d{{3}}|\.\d+)?)"
    r"(?:[\])]:?|[,;|]|:?(?=\s|$))(?: [|-] )?\s*"
)
_NUMBER = re.compile(r"(?P<pad>\s*)(?P<number>\d{1,9})(?P<gap>\*?(?:\s+|$))")
_DURATION = re.compile(r"\s*\d+:\d\d(?:\s+|$)")  # in minutes and seconds, from zsh's `fc -D`
_QUOTED_OR_NEWLINE = re.compile(r"""'[^']*'|"(?:[^"\\]|\\.)*"?|(?<! )\\\\|(?P<newline>\\n(?=.))""")
_WINDOWS_PATH = re.compile(r"\b[A-Za-z]:\\|\s\.\.?\\")
# Shares, none of them measured. Of a listing's lines, those with a number or time: fewer will do if
# the very first has one. Of its numbers, those in order: two listings may have been joined.
_HEADED = 0.5
_HEADED_FROM_TOP = 0.3
_IN_ORDER = 0.8


def read_plain(source: LogFile) -> Iterator[Command]:
    margin = Margin(source, [(line, _indent(line)) for line in source.first_lines()])
    for number, line in source.lines():
        if line.startswith(" "):
            yield from entry(source, number, margin.command(line, _indent(line)))
        elif text := line.strip():
            yield Command(text)


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


class _TimeColumns:
    """The time and the duration before the commands of a listing, if most lines have them."""

    def __init__(self, sample: list[tuple[str, int]], has_time: bool = False) -> None:
        """`sample` has the first lines, each with the index at which these columns would start."""
        self._has_time = has_time or _most_match(_STAMP, sample)
        self._has_duration = False  # until `read` has shown what follows the times
        behind_times = [(line, self.read(line, at)[1]) for line, at in sample]
        self._has_duration = _most_match(_DURATION, behind_times)

    def read(self, line: str, at: int) -> tuple[str | None, int]:
        """The time as it is spelled, and the index at which the command starts."""
        stamp = _STAMP.match(line, at) if self._has_time else None
        if stamp:
            at = stamp.end()
        # With `fc -lD` there is only the duration, which passes for a time until it reaches 100:00.
        may_have_duration = self._has_duration or (self._has_time and not stamp)
        if may_have_duration and (duration := _DURATION.match(line, at)):
            at = duration.end()
        if stamp and not _DURATION.fullmatch(stamp["time"]):
            return stamp["time"], at
        return None, at


def _most_match(pattern: re.Pattern[str], sample: list[tuple[str, int]]) -> bool:
    return count_matching(pattern, (line[at:] for line, at in sample)) > len(sample) / 2


def _with_newlines(text: str) -> str:
    r"""Undo zsh's `\n` for a newline. A typed `\n` looks the same, but is usually in quotes."""
    if "\\n" not in text or _WINDOWS_PATH.search(text):
        return text
    return _QUOTED_OR_NEWLINE.sub(lambda found: "\n" if found["newline"] else found[0], text)


def _is_set_off(number: re.Match[str]) -> bool:
    """Whether a number stands apart as `history` sets it, and as in a sentence it does not."""
    return bool(number["pad"]) or number["gap"] != " "


def _numbers(lines: list[str]) -> list[re.Match[str]]:
    """The numbers that are set off before a command."""
    numbers = filter(None, map(_NUMBER.match, lines))
    return [found for found in numbers if _is_set_off(found) and found.end() < len(found.string)]


def _direction(numbers: list[re.Match[str]]) -> int:
    """1 if nearly all the numbers rise, -1 if nearly all fall, else 0."""
    steps = [int(after["number"]) - int(before["number"]) for before, after in pairwise(numbers)]
    rises = [step for step in steps if step > 0]
    if len(rises) >= _IN_ORDER * len(steps):
        return 1
    if steps.count(-1) >= _IN_ORDER * len(steps):
        return -1
    return 0


def is_numbered(lines: list[str]) -> bool:
    numbers = _numbers(lines)
    if len(numbers) < 2:
        return len(numbers) == len(lines) == 1 and bool(numbers[0]["pad"])
    return _heads_entries(len(numbers), lines, numbers[0].string) and _direction(numbers) != 0


def _heads_entries(count: int, lines: list[str], first: str) -> bool:
    """Whether `count` numbers or times are enough. Other lines may be parts of long entries."""
    share = _HEADED_FROM_TOP if first == lines[0] and count > 1 else _HEADED
    return count >= share * len(lines)


def read_numbered(source: LogFile) -> Iterator[Command]:
    """The output of `history` or `fc -l`."""
    commands = _numbered_entries(source)
    if _direction(_numbers(source.first_lines())) < 0:
        source.note_reversed()
        return reversed(list(commands))
    return commands


def _numbered_entries(source: LogFile) -> Iterator[Command]:
    """A line without a number continues the entry above it."""
    lines = source.first_lines()
    set_off = _numbers(lines)
    numbers = set_off or [found for line in lines if (found := _NUMBER.match(line))]
    columns = _TimeColumns([(found.string, found.end()) for found in numbers])
    starts = [(found.string, columns.read(found.string, found.end())[1]) for found in numbers]
    margin = Margin(source, starts)
    # Only zsh escapes newlines, so all its lines have a number. Two spaces precede each command.
    top = lines.index(numbers[0].string) if numbers else 0
    may_be_zsh = len(numbers) == len(lines) - top and all(
        line[:at].endswith(("  ", "* ")) for line, at in starts
    )
    clock = Clock(source)
    start, text, time, indent = 0, "", None, ""
    for number, line in source.lines():
        found = _NUMBER.match(line)
        if found and (not set_off or _is_set_off(found)):
            yield from entry(source, start, text, time)
            spelled, at = columns.read(line, found.end())
            start, text, time = number, margin.command(line, at), clock.seconds(spelled)
            if may_be_zsh:
                text = _with_newlines(text)
            is_ksh = found["gap"] == "\t" and not spelled  # which indents further lines
            indent = "\t" if is_ksh else ""
        elif not start and line.strip():
            source.skip(number, "no number")
        elif line.strip():
            text = extended(text, line.removeprefix(indent))
    yield from entry(source, start, text, time)


def is_timestamped(lines: list[str]) -> bool:
    stamped = [line for line in lines if (found := _STAMP.match(line)) and line[found.end() :]]
    is_rare = len(stamped) < 2 and len(lines) > 1  # prose may start with a time
    return bool(stamped) and not is_rare and _heads_entries(len(stamped), lines, stamped[0])


def read_timestamped(source: LogFile) -> Iterator[Command]:
    lines = [line for line in source.first_lines() if _STAMP.match(line)]
    columns = _TimeColumns([(line, 0) for line in lines], has_time=True)
    prompt = find_prompt([line[columns.read(line, 0)[1] :] for line in lines])

    def parts(line: str) -> tuple[str | None, str | None, int]:
        """The time, the prompt's directory, and the index at which the command starts."""
        spelled, at = columns.read(line, 0)
        if prompt and (found := prompt.match(line, at)):
            return spelled, found.groupdict().get("cwd"), found.end()
        return spelled, None, at

    margin = Margin(source, [(line, parts(line)[2]) for line in lines])
    # `fc -lni` is told by the two spaces after its times, which have no seconds.
    is_zsh = all(re.match(r"\S+ \d\d:\d\d  ", line) for line in lines)
    clock = Clock(source)
    start, text, time, cwd = 0, "", None, None
    for number, line in source.lines():
        spelled, folder, at = parts(line)
        if at:
            yield from entry(source, start, text, time, cwd)
            start, time, cwd = number, clock.seconds(spelled), folder
            text = margin.command(line, at)
            if is_zsh:
                text = _with_newlines(text)
        elif line.strip() and start and source.space_hides and not prompt and is_unfinished(text):
            text = extended(text, line)
        elif line.strip():
            source.skip(number, "no timestamp")
    yield from entry(source, start, text, time, cwd)
