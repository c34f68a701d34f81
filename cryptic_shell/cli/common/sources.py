"""What `cryptic train` learns from: logs, tables of counts, and other models."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import Path

import click

from cryptic_shell.base.command import STARTER, Command
from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.output import confirm
from cryptic_shell.cli.common.reading import warn_skipped
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.language.recognise import implied_name
from cryptic_shell.logs.discover import own_histories
from cryptic_shell.logs.reader import LogReader
from cryptic_shell.logs.spool import Spool
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.storage.envelope import is_sealed
from cryptic_shell.storage.model import Model
from cryptic_shell.workbench import is_table, read_table, vocabulary

_LANGUAGE_SAMPLE = 2000  # lines, spread over all the logs, that their language is told from


@dataclass
class LoadedLog:
    """A log that has been read to its end."""

    reader: LogReader
    commands: Spool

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
        sources = cls()
        for path in dict.fromkeys(paths):
            if is_sealed(path):
                sources._borrow(Model.load(path))
            elif format is None and is_table(path, encoding):
                sources.words.update(vocabulary(read_table(path, encoding=encoding)))
            else:
                reader = LogReader(path, format, encoding, day_first)
                sources.logs.append(LoadedLog(reader, Spool(reader, reader.name)))
                warn_skipped(reader)
            advance()
        return sources

    def implied_language(
        self, history: Iterable[Command] = (), history_count: int = 0
    ) -> Language | None:
        """A lent model's, or else that of the logs together with the `history` that they will join."""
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
        if (
            model.language.name != PLAIN.name
        ):  # by name, as the model's copy may be an earlier release's
            self.language = model.language


def offered_histories(profile: str | None) -> list[Path]:
    """The user's own histories that they agree to. Those of a program that names `profile` come first."""
    of_shells = own_histories()
    wanted = (own_histories(profile) if profile else []) or of_shells
    found = list(dict.fromkeys([*wanted, *of_shells]))
    if found and sys.stdin.isatty():
        found = [path for path in found if confirm(f"Read {printable(str(path))}?", path in wanted)]
        if not found:
            raise click.Abort
        return found
    hint = (
        f", such as {' or '.join(map(str, found))}"
        if found
        else "; no shell history of yours was found"
    )
    raise click.UsageError(f"name a log{hint}")
