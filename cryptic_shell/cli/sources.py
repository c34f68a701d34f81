"""What `cryptic train` learns from: logs, tables of counts, and other models."""

import sys
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import click

from cryptic_shell.cli.reading import warn_skipped
from cryptic_shell.envelope import is_sealed
from cryptic_shell.history.command import STARTER, Command
from cryptic_shell.history.discover import own_histories
from cryptic_shell.history.reader import SHELL_FORMATS, LogReader
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.model import Model
from cryptic_shell.text import printable
from cryptic_shell.workbench import is_table, read_table, vocabulary


@dataclass
class Sources:
    """`lent` are other models' commands. `language` is the one that the files suggest, if any."""

    logs: dict[Path, list[Command]] = field(default_factory=dict)
    lent: list[Command] = field(default_factory=list)
    words: Counter[str] = field(default_factory=Counter)
    language: Language | None = None
    skipped: int = 0

    @classmethod
    def read(
        cls,
        paths: Sequence[Path],
        format: str | None,
        encoding: str | None,
        day_first: bool | None,
        advance: Callable[[], None],
    ) -> "Sources":
        sources = cls()
        for path in paths:
            if is_sealed(path):
                sources._borrow(Model.load(path))
            elif format is None and is_table(path, encoding):
                sources.words.update(vocabulary(read_table(path, encoding=encoding)))
            else:
                sources._read_log(LogReader(path, format, encoding, day_first))
            advance()
        return sources

    def _borrow(self, model: Model) -> None:
        self.lent += [replace(c, session=STARTER + (c.session or "")) for c in model.commands]
        self.words.update(model.vocabulary)
        if model.language != PLAIN:
            self.language = model.language

    def _read_log(self, reader: LogReader) -> None:
        self.logs[reader.path] = list(reader)
        self.skipped += reader.skipped
        warn_skipped(reader)
        if reader.format in SHELL_FORMATS:
            self.language = self.language or Language.named("shell")


def offered_histories() -> list[Path]:
    """The user's own history files that they agree to."""
    found = own_histories()
    if found and sys.stdin.isatty():
        found = [path for path in found if click.confirm(f"Read {printable(str(path))}?", True, err=True)]
        if not found:
            raise click.Abort
        return found
    hint = f", such as {' or '.join(map(str, found))}" if found else "; no shell history of yours was found"
    raise click.UsageError(f"name a log{hint}")
