"""What `atuin history list` and fish's `history --show-time` print."""

import re
from collections.abc import Iterator

from cryptic_shell.base.command import Command
from cryptic_shell.logs.entries import count_matching, entry, headed
from cryptic_shell.logs.source import LogFile
from cryptic_shell.logs.times import Clock

_DURATION = r"\d+(?:\.\d+)? ?(?:[nuµμm]?s|mo?|[hdwy])"
# "TIME<tab>COMMAND<tab>DURATION", or with `--human` "TIME · DURATION<tab>COMMAND".
_ATUIN_HEAD = re.compile(
    rf"(?P<time>\d{{4}}-\d\d-\d\d \d\d:\d\d:\d\d)(?P<duration> · {_DURATION})?\t"
)
_ATUIN_TAIL = re.compile(rf"\t{_DURATION}\s*\Z")
# A comment with the date as the locale spells it, which always has a year and a time of day.
_FISH_HEAD = re.compile(r"# (?=.*\b(?:19|20)\d\d)(?=.*\d\d[:.]\d\d[:.]\d\d)(?P<time>.{15,50})$")
# Shares, not measured. Of the lines, those that start an entry; of those, the ones with a duration.
_ATUIN_HEADS = 0.1
_ATUIN_DURATIONS = 0.8
_FISH_HEADS = 0.25


def is_atuin_list(lines: list[str]) -> bool:
    heads = [found for line in lines if (found := _ATUIN_HEAD.match(line))]
    in_head = [found for found in heads if found["duration"]]
    in_tail = [line for line in lines if _ATUIN_TAIL.search(line)]
    has_durations = len(in_head) + len(in_tail) > _ATUIN_DURATIONS * len(heads)
    return len(heads) > _ATUIN_HEADS * len(lines) and has_durations


def read_atuin_list(source: LogFile) -> Iterator[Command]:
    clock = Clock(source)
    for number, head, text in headed(source, _ATUIN_HEAD.match):
        typed = text if head["duration"] else _ATUIN_TAIL.sub("", text)
        yield from entry(source, number, typed, clock.seconds(head["time"]))


def is_fish_list(lines: list[str]) -> bool:
    if not count_matching(_FISH_HEAD, lines[:3]):
        return False
    heads = count_matching(_FISH_HEAD, lines)
    if heads == 1:  # a single date above many lines is rather the title of a plain log
        return len(lines) <= 2
    return heads >= _FISH_HEADS * len(lines)


def read_fish_list(source: LogFile) -> Iterator[Command]:
    """The newest is first, unless the times show that `--reverse` was given."""
    clock = Clock(source)
    commands: list[Command] = []
    for number, head, text in headed(source, _FISH_HEAD.match):
        commands += entry(source, number, text, clock.seconds(head["time"]))
    times = [command.time for command in commands if command.time is not None]
    return iter(commands) if times and times[0] < times[-1] else reversed(commands)
