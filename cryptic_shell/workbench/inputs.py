"""Texts and logs as lines of words, characters or commands."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from pathlib import Path

from cryptic_shell.base.command import Command
from cryptic_shell.logs.databases import MAGIC
from cryptic_shell.logs.detect import detect
from cryptic_shell.logs.reader import LogReader
from cryptic_shell.logs.source import LogFile, read_text
from cryptic_shell.segment.segmenter import Segmenter
from cryptic_shell.workbench.units import Unit, as_command_symbol

_PROSE_WORD = re.compile(r"\W{0,2}[^\W\d_]{1,24}(?:['’-][^\W\d_]{1,24}){0,3}\d{0,3}\W{0,2}")
# What passes for prose or a list of words. Chosen so that Cryptic and stripped text do not.
_LONGEST_WORD, _LONGEST_MEAN = 24, 12  # characters
_LEAST_WORDS = 0.8  # their share of what spaces set apart
# How much is looked at, which bounds the time.
_SAMPLE_LINES, _SAMPLE_LINE_LENGTH, _SAMPLE_PIECES = 1000, 10_000, 20_000


def is_log(path: Path, format: str | None = None, encoding: str | None = None) -> bool:
    """Whether a regular file is in some log format, and not just lines of text."""
    if format:
        return format != "plain"
    source = LogFile(path, encoding)
    if source.head.startswith(MAGIC):
        return True
    source.require_text()
    return detect(source) != "plain"


def read_commands(
    path: Path,
    format: str | None = None,
    encoding: str | None = None,
    read_log: Callable[[LogReader], list[Command]] = list,
) -> list[Command]:
    """The commands of a log, or the lines of a text, which keep their spaces and may be long."""
    if is_log(path, format, encoding):
        return read_log(LogReader(path, format, encoding))
    return [Command(line) for line in read_text(path, encoding) if line]


def accepted(commands: Iterable[Command]) -> list[str]:
    return [command.text for command in commands if command.ok]


def sessions(commands: Iterable[Command]) -> list[list[Command]]:
    found: dict[str | None, list[Command]] = {}
    for command in commands:
        found.setdefault(command.session, []).append(command)
    return list(found.values())


def lines_of(
    commands: Sequence[Command], unit: Unit, split: str = "auto", join: bool = False
) -> list[str]:
    """The accepted commands as the lines that `Table.of` counts. With `join`, as a single line."""
    if unit is Unit.COMMAND:
        runs = [list(commands)] if join else sessions(commands)
        return [_as_one_line(run) for run in runs]
    lines = accepted(commands)
    if unit is Unit.WORD:
        words_of = splitter(lines, split)
        spaced = {line: _single_spaced(words_of(line)) for line in set(lines)}
        lines = [spaced[line] for line in lines]
    return [_single_spaced(lines)] if join else lines


def _as_one_line(session: Iterable[Command]) -> str:
    lines = (line.strip() for line in accepted(session))
    return Unit.COMMAND.join(as_command_symbol(line) for line in lines if line)


def _single_spaced(texts: Iterable[str]) -> str:
    return " ".join(" ".join(texts).split())


def splitter(lines: Sequence[str], split: str = "auto") -> Callable[[str], list[str]]:
    """What cuts these lines into words, which keep the spaces after them.

    `split` is "spaces", "learnt" or "auto".
    """
    if split == "spaces" or (split == "auto" and _plainly_spaced(lines)):
        return _at_spaces
    return Segmenter.learn(lines, spaced=None if split == "auto" else False).split


def _at_spaces(line: str) -> list[str]:
    return re.findall(r"\S+\s*", line)


def _plainly_spaced(lines: Sequence[str]) -> bool:
    """Whether nearly all that spaces set apart is a word, as in prose or a list of words."""
    sample = lines[:: max(1, len(lines) // _SAMPLE_LINES)]
    all_pieces = (piece for line in sample for piece in line[:_SAMPLE_LINE_LENGTH].split())
    pieces = list(islice(all_pieces, _SAMPLE_PIECES))
    words = [p for p in pieces if len(p) <= _LONGEST_WORD and _PROSE_WORD.fullmatch(p)]
    are_short = sum(map(len, words)) <= _LONGEST_MEAN * len(words)
    return are_short and len(words) >= _LEAST_WORDS * len(pieces)
