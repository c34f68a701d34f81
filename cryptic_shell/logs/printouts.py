"""What `atuin history list` and fish's `history --show-time` print."""

import re
from collections.abc import Iterator

from cryptic_shell.base.command import Command
from cryptic_shell.logs.entries import entry, headed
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


def is_atuin_list(lines: list[str]) -> bool:
    heads = [found for line in lines if (found := _ATUIN_HEAD.match(line))]
    durations = sum(bool(found["duration"]) for found in heads) + sum(
        map(bool, map(_ATUIN_TAIL.search, lines))
    )
    return len(heads) > len(lines) / 10 and durations > 0.8 * len(heads)


def read_atuin_list(source: LogFile) -> Iterator[Command]:
    clock = Clock(source)
    for number, head, text in headed(source, _ATUIN_HEAD.match):
        typed = text if head["duration"] else _ATUIN_TAIL.sub("", text)
        yield from entry(source, number, typed, clock.seconds(head["time"]))


def is_fish_list(lines: list[str]) -> bool:
    """A single date above many lines is rather the title of a plain log."""
    heads = [bool(_FISH_HEAD.match(line)) for line in lines]
    return any(heads[:3]) and sum(heads) >= len(lines) / (4 if sum(heads) > 1 else 2)


def read_fish_list(source: LogFile) -> Iterator[Command]:
    """The newest is first, unless the times show that `--reverse` was given."""
    clock = Clock(source)
    commands = [
        command
        for number, head, text in headed(source, _FISH_HEAD.match)
        for command in entry(source, number, text, clock.seconds(head["time"]))
    ]
    times = [command.time for command in commands if command.time is not None]
    return iter(commands) if times and times[0] < times[-1] else reversed(commands)
