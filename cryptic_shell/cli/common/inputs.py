"""The input of commands that take any text or log: files, folders, a pipe or profiles."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

import click

from cryptic_shell.base.command import Command
from cryptic_shell.cli.common.options import with_wildcards
from cryptic_shell.cli.common.reading import log_options, warn_skipped
from cryptic_shell.errors import CrypticError
from cryptic_shell.logs.reader import LogReader, log_paths
from cryptic_shell.logs.stream import STDIN, ByteStream

Result = TypeVar("Result")

FILE = click.Path(path_type=Path, allow_dash=True)


@dataclass(frozen=True)
class GivenInputs:
    """The files and profiles that a command was given."""

    files: Sequence[Path]
    profiles: Sequence[str] = ()
    format: str | None = None
    encoding: str | None = None
    origin: str = ""  # the input's name, where `files` holds a copy of it

    @property
    def name(self) -> str:
        names = ["stdin" if path == STDIN else str(path) for path in self.files]
        return self.origin or ", ".join([*names, *(f"profile {name}" for name in self.profiles)])

    def each(self, read: Callable[["GivenInputs"], Result]) -> list[Result]:
        """What `read` makes of each input alone. It may open a file more than once, even a pipe."""
        results = []
        for path in log_paths(self.files, self.format, self.encoding):
            origin = GivenInputs([path]).name
            with _rereadable(path) as copy:
                results.append(read(replace(self, files=[copy], profiles=(), origin=origin)))
        for name in self.profiles:
            results.append(read(replace(self, files=(), profiles=[name])))
        return results

    def commands(self) -> list[Command]:
        return one_after_another(self.each(GivenInputs._read_single))

    def lines(self) -> list[str]:
        """The accepted commands."""
        return [command.text for command in self.commands() if command.ok]

    def _read_single(self) -> list[Command]:
        if self.files:
            from cryptic_shell.workbench.inputs import read_commands

            return read_commands(self.files[0], self.format, self.encoding, self._read_log)
        from cryptic_shell.storage.profile import Profile

        with Profile.existing(self.profiles[0]) as profile:
            return profile.commands()

    def _read_log(self, reader: LogReader) -> list[Command]:
        reader.name = self.name
        commands = list(reader)
        warn_skipped(reader)
        return commands


def one_after_another(logs: Sequence[list[Command]]) -> list[Command]:
    """The logs as one, in which no session runs from one log into the next."""
    if len(logs) == 1:
        return logs[0]
    return [
        replace(command, session=f"{number} {command.session}")
        for number, log in enumerate(logs)
        for command in log
    ]


def takes_inputs(function: Callable[..., None]) -> Callable[..., None]:
    """Adds FILES, -p, --format and --encoding, and passes them on as `inputs`."""

    @click.argument("files", nargs=-1, type=FILE, callback=with_wildcards)
    @click.option(
        "-p", "--profile", "profiles", multiple=True, metavar="NAME", help="Read this profile."
    )
    @log_options
    @wraps(function)
    def run(
        files: list[Path], profiles: list[str], format: str, encoding: str, **options: Any
    ) -> None:
        if not files and not profiles:
            raise click.UsageError("name a file (- for standard input), or a profile with -p")
        function(inputs=GivenInputs(files, profiles, format, encoding), **options)

    return run


@contextmanager
def naming_errors(name: str) -> Iterator[None]:
    """Put `name` before an error that names no file."""
    try:
        yield
    except CrypticError as error:
        raise CrypticError(f"{name}: {error}") from None


@contextmanager
def _rereadable(path: Path) -> Iterator[Path]:
    """A file's kind is told before it is read, so a pipe is first copied to a private folder."""
    if path != STDIN and path.is_file():
        yield path
        return
    from tempfile import TemporaryDirectory

    stream = ByteStream(path)
    with TemporaryDirectory() as folder:
        copy = Path(folder, "stdin")
        with copy.open("wb") as file:
            file.writelines(stream)
        if stream.cut_short:
            raise CrypticError(f"{stream.name}: damaged gzip data")
        try:
            yield copy
        except CrypticError as error:
            raise CrypticError(str(error).replace(str(copy), stream.name)) from None
