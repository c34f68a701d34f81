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
from cryptic_shell.workbench.units import Unit

_PROSE_WORD = re.compile(r"\W{0,2}[^\W\d_]{1,24}(?:['’-][^\W\d_]{1,24}){0,3}\d{0,3}\W{0,2}")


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
    """The commands of a log, or the lines of a text: these keep their spaces and may be of any length."""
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
    """The accepted commands as the lines that `Table.of` counts. With `join`, they form a single line."""
    lines = accepted(commands)
    if unit is Unit.COMMAND:
        lines = [
            unit.join(
                text.strip().replace("⏎", r"\u23ce") for text in accepted(session) if text.strip()
            )
            for session in ([list(commands)] if join else sessions(commands))
        ]
    elif unit is Unit.WORD:
        words = splitter(lines, split)
        spaced = {
            line: unit.join(part for word in words(line) for part in word.split())
            for line in set(lines)
        }
        lines = [spaced[line] for line in lines]
    return [" ".join(" ".join(lines).split())] if join and unit is not Unit.COMMAND else lines


def splitter(lines: Sequence[str], split: str = "auto") -> Callable[[str], list[str]]:
    """How to cut these lines into words, which keep the spaces after them: "spaces", "learnt" or "auto"."""
    if split == "spaces" or (split == "auto" and _plainly_spaced(lines)):
        return _at_spaces
    return Segmenter.learn(lines, spaced=None if split == "auto" else False).split


def _at_spaces(line: str) -> list[str]:
    return re.findall(r"\S+\s*", line)


def _plainly_spaced(lines: Sequence[str]) -> bool:
    """Prose and lists of words, whatever their lines' lengths: nearly all that spaces set apart is a word."""
    spread = lines[:: max(1, len(lines) // 1000)]
    pieces = list(islice((piece for line in spread for piece in line[:10_000].split()), 20_000))
    words = [piece for piece in pieces if _PROSE_WORD.fullmatch(piece) and len(piece) <= 24]
    return len(words) >= 0.8 * len(pieces) and sum(map(len, words)) <= 12 * len(words)
