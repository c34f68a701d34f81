"""Looking behind the commands that run other commands. runners.toml lists them.

>>> [command.texts[0] for command in commands_run("timeout 5 sh -c 'make; rm a.o'")]
['timeout', 'sh', 'make', 'rm']
"""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from cryptic_shell.shell.commands import SimpleCommand, simple_commands
from cryptic_shell.shell.lexer import Word
from cryptic_shell.shell.options import has_option, takes_value

ASSIGNMENT = re.compile(r"[A-Za-z_]\w*\+?=")  # how `CC=gcc` begins
_LONGEST_NAME = 3  # words, as in `docker compose exec`
_DEEPEST = 12  # runners that run each other, as in `sudo nice xargs`
_MOST_REREADINGS = 8  # times the line's length. With _DEEPEST, it bounds a hostile line's cost


class Runner(NamedTuple):
    """A row of runners.toml, which explains the fields."""

    values: tuple[str, ...] = ()
    operands: int = 0
    unless: tuple[str, ...] = ()
    after: tuple[str, ...] = ()
    line: tuple[str, ...] = ()
    interprets: bool = False
    joins: bool = False
    elsewhere: bool = False

    @property
    def is_prefix(self) -> bool:
        """Whether it only changes how the rest of its words run here, as `sudo` does."""
        return not (self.after or self.interprets or self.elsewhere)


@cache
def runners() -> dict[str, Runner]:
    """By name, such as "sudo" or "uv run"."""
    import tomllib

    rows = tomllib.loads(Path(__file__).with_name("runners.toml").read_text("utf-8"))["runners"]
    by_name: dict[str, Runner] = {}
    for names, row in rows.items():
        fields: dict[str, Any] = {
            key: tuple(value.split()) if isinstance(value, str) else value
            for key, value in row.items()
        }
        by_name |= dict.fromkeys(names.split(", "), Runner(**fields))
    return by_name


def program_name(word: str) -> str:
    r"""The name in `/bin/rm`, or in `\rm`, which is how an alias is avoided."""
    return word.lstrip("\\").rpartition("/")[2] or word


def program_index(words: Sequence[Word]) -> int:
    """Which word is the program, behind assignments and prefixes such as `sudo -u ann`.

    It is `len(words)` if the program is still to be typed.
    """
    at = _after_assignments(words, 0)
    while at < len(words):
        runner, arguments_start = _runner_at(words, at)
        if runner is None or not runner.is_prefix:
            break
        start = _command_start(runner, words, arguments_start)
        if start is None:
            break
        at = _after_assignments(words, start)
    return at


def commands_run(line: str) -> Iterator[SimpleCommand]:
    """Every command that `line` would run: its own, and those that they run in turn.

    Assignments are left out, so that a command's first word is its program. For a command that was
    inside a quoted line, as after `sh -c`, positions are those in that line.
    """
    waiting = deque((command, 0) for command in simple_commands(line))
    characters_left = _MOST_REREADINGS * len(line)
    while waiting:
        command, depth = waiting.popleft()
        if start := _after_assignments(command.words, 0):
            command = replace(command, words=command.words[start:])
        yield command
        if depth == _DEEPEST:
            continue
        for inner in _run_by(command):
            if isinstance(inner, SimpleCommand):
                waiting.append((inner, depth + 1))
            elif len(inner) <= characters_left:
                characters_left -= len(inner)
                waiting += ((each, depth + 1) for each in simple_commands(inner))


def _run_by(command: SimpleCommand) -> Sequence[SimpleCommand | str]:
    """What one command runs: other commands, or a whole line."""
    words = command.words
    runner, arguments_start = _runner_at(words, 0)
    if runner is None:
        return []
    if runner.after:
        return [SimpleCommand(inner) for inner in _commands_after(runner.after, words)]
    start = _command_start(runner, words, arguments_start)
    if start is None:
        return []
    if line := _line_among(words[arguments_start : start + 1], runner.line):
        return [line]
    rest = words[start:]
    if not rest:  # as in `echo reboot | ssh host`
        return [command.input_text] if runner.interprets or runner.elsewhere else []
    if runner.interprets:
        return []  # the rest is a script's file and its arguments
    if runner.joins:
        return [" ".join(word.text for word in rest)]
    return [SimpleCommand(rest, input_text=command.input_text)]


def _line_among(arguments: list[Word], line_options: tuple[str, ...]) -> str:
    """The value of one of `line_options`. Another option may come first, as in `sh -c -e ls`."""
    is_due = False
    for argument in arguments:
        if is_due and not argument.text.startswith("-"):
            return argument.text
        if has_option([argument.text], line_options):
            _, equals, value = argument.text.partition("=")
            if equals:
                return value
            is_due = True
    return ""


def _runner_at(words: Sequence[Word], at: int) -> tuple[Runner | None, int]:
    """The runner whose name begins at `words[at]`, and where its arguments start."""
    name = ""
    for end, word in enumerate(words[at : at + _LONGEST_NAME], at + 1):
        name = f"{name} {word.text}" if name else program_name(word.text)
        if name in runners():
            return runners()[name], end
    return None, at


def _command_start(runner: Runner, words: Sequence[Word], at: int) -> int | None:
    """Where the other command starts, if the runner's arguments do `at`. None if it runs none."""
    operands_left = runner.operands
    while at < len(words):
        text = words[at].text
        if text in runner.unless:
            return None
        if takes_value(text, runner.values):
            at += 1
        elif not text.startswith("-"):
            if not operands_left:
                return at
            operands_left -= 1
        at += 1
    return len(words)


def _commands_after(markers: tuple[str, ...], words: list[Word]) -> Iterator[list[Word]]:
    command: list[Word] | None = None
    for word in words:
        if command is None:
            if word.text in markers:
                command = []
        elif word.text in (";", "+"):
            yield command
            command = None
        else:
            command.append(word)
    if command:
        yield command


def _after_assignments(words: Sequence[Word], at: int) -> int:
    while at < len(words) and ASSIGNMENT.match(words[at].typed):
        at += 1
    return at
