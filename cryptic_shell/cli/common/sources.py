"""What `cryptic train` learns from: logs, tables of counts, and other models."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import Path

import click

from cryptic_shell.base.command import STARTER, Command
from cryptic_shell.base.parallel import in_processes
from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.output import confirm
from cryptic_shell.cli.common.reading import warn_skipped
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.language.recognise import implied_name
from cryptic_shell.logs.discover import own_histories
from cryptic_shell.logs.reader import LogReader
from cryptic_shell.logs.spool import Spool
from cryptic_shell.logs.stream import STDIN
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.storage.envelope import is_sealed
from cryptic_shell.storage.model import Model
from cryptic_shell.workbench import is_table, read_table, vocabulary

_LANGUAGE_SAMPLE = 2000  # lines, spread over all the logs, that their language is told from
_WORTH_WORKERS = 500_000  # bytes of logs; fewer are read before a worker has started


@dataclass
class LoadedLog:
    """A log that has been read to its end."""

    reader: LogReader
    commands: Spool

    @classmethod
    def read(cls, reader: LogReader) -> "LoadedLog":
        return cls(reader, Spool(reader, reader.name))

    def passed(self, gate: Gate) -> Iterator[Command]:
        """The commands that may be kept, as they were typed."""
        return gate.passed(self.commands, space_hides=self.reader.space_hides)

    def learnable(self, gate: Gate) -> Iterator[Command]:
        """The same in normal form."""
        return gate.learnable(self.commands, space_hides=self.reader.space_hides)


@dataclass
class Sources:
    """All are read before anything is written, so that a bad one changes nothing.

    `lent` are other models' commands. `language` is those models' own, if any.
    """

    logs: list[LoadedLog] = field(default_factory=list)
    lent: list[Command] = field(default_factory=list)
    words: Counter[str] = field(default_factory=Counter)
    language: Language | None = None

    @classmethod
    def read(
        cls,
        paths: Sequence[Path],
        format: str | None = None,
        encoding: str | None = None,
        day_first: bool | None = None,
        advance: Callable[[], None] = lambda: None,
    ) -> "Sources":
        """`advance` is called after each path."""
        sources, readers = cls(), []
        for path in dict.fromkeys(paths):
            if is_sealed(path):
                sources._borrow(Model.load(path))
                advance()
            elif format is None and is_table(path, encoding):
                sources.words.update(vocabulary(read_table(path, encoding=encoding)))
                advance()
            else:
                readers.append(LogReader(path, format, encoding, day_first))
        each = in_processes if _are_worth_workers(readers) else map
        for log in each(LoadedLog.read, readers):
            sources.logs.append(log)
            warn_skipped(log.reader)
            advance()
        return sources

    def implied_language(
        self, history: Iterable[Command] = (), history_count: int = 0
    ) -> Language | None:
        """A lent model's, or else that of the logs and of the `history` that they will join."""
        if self.language:
            return self.language
        lines = chain(
            (command.text for command in history), *(log.commands.texts() for log in self.logs)
        )
        count = history_count + sum(log.commands.count for log in self.logs)
        sample = list(islice(lines, 0, None, count // _LANGUAGE_SAMPLE + 1))
        name = implied_name(sample, any(log.reader.is_from_shell for log in self.logs))
        return None if name == PLAIN.name else Language.named(name)

    def _borrow(self, model: Model) -> None:
        self.lent += [replace(c, session=STARTER + (c.session or "")) for c in model.commands]
        self.words.update(model.vocabulary)
        # By name, as the model's copy of a language may be an earlier release's.
        if model.language.name != PLAIN.name:
            self.language = model.language


def _are_worth_workers(readers: Sequence[LogReader]) -> bool:
    paths = [reader.path for reader in readers]
    for path in paths:
        # A worker has none of this process's descriptors: stdin, a pipe, or /dev/fd/3.
        if path == STDIN or not path.is_file() or path.is_relative_to("/dev"):
            return False
    return sum(path.stat().st_size for path in paths) >= _WORTH_WORKERS


def offered_histories(profile: str | None) -> list[Path]:
    """The user's own histories that they agree to. Those of a program named `profile` are first."""
    of_shells = own_histories()
    wanted = (own_histories(profile) if profile else []) or of_shells
    found = list(dict.fromkeys([*wanted, *of_shells]))
    if found and sys.stdin.isatty():
        found = [path for path in found if confirm(f"Read {printable(str(path))}?", path in wanted)]
        if not found:
            raise click.Abort
        return found
    if found:
        raise click.UsageError(f"name a log, such as {' or '.join(map(str, found))}")
    raise click.UsageError("name a log; no shell history of yours was found")
