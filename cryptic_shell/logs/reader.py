"""Finding logs, and reading the commands in them."""

import os
import pkgutil
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from stat import S_ISDIR

from cryptic_shell.base.command import Command
from cryptic_shell.errors import CrypticError
from cryptic_shell.logs import databases
from cryptic_shell.logs.detect import binary_format, detect
from cryptic_shell.logs.foreign import foreign_kind, model_kind
from cryptic_shell.logs.formats import FORMATS, SHELL_FORMATS, TEXT_FORMATS
from cryptic_shell.logs.layouts import LAYOUTS
from cryptic_shell.logs.source import LogFile, first_few
from cryptic_shell.logs.stream import STDIN

# Files in a folder that are no logs: what desktops leave, and the journals beside a database.
_LITTER = re.compile(
    r"(?:\.DS_Store|Thumbs\.db|desktop\.ini|\.(?:db|sqlite3?)-(?:wal|shm|journal))$"
)
# What people keep beside logs, and would pass for a command a line.
_DOCUMENT = re.compile(
    r"(?i)(?:readme|licen[cs]e|copying|notice)(?:\.txt)?|.*\.(?:md|rst|rtf|py|toml|ya?ml|ini)"
)
_ORDER_SAMPLE = 1000  # commands whose times tell whether a file runs backwards


def log_paths(
    given: Iterable[Path],
    format: str | None = None,
    encoding: str | None = None,
    warn: Callable[[str], None] = warnings.warn,
) -> list[Path]:
    """The files meant by `given`: a folder stands for the logs under it, and `-` for stdin.

    `warn` is told of the files in a folder that are passed over. `format` and `encoding` are those
    that the user has given, which may make a log of a file that would not pass for one.
    """
    paths = []
    for path in given:
        try:
            is_folder = path != STDIN and S_ISDIR(path.stat().st_mode)
            paths += _logs_under(path, format, encoding, warn) if is_folder else [path]
        except OSError as error:
            raise CrypticError(f"{error.filename or path}: cannot read: {error.strerror}") from None
    return paths


def _logs_under(
    folder: Path, format: str | None, encoding: str | None, warn: Callable[[str], None]
) -> list[Path]:
    files = sorted(_files_under(folder))
    if not files:
        raise CrypticError(f"{folder}: no logs in this folder")
    logs, others = [], []
    for file in files:
        if _may_be_log(file, format, encoding):
            logs.append(file)
        else:
            others.append(str(file.absolute().relative_to(folder.absolute())))
    if not logs:
        return files  # they may be models or texts; if not, their reader says what is wrong
    if others:
        warn(f"{folder}: passed over what is not a log: {first_few(others)}")
    return logs


def _may_be_log(path: Path, format: str | None, encoding: str | None) -> bool:
    """A damaged log counts as one, so that its reader reports the damage."""
    if _DOCUMENT.fullmatch(path.name):
        return False
    source = LogFile(path, encoding)
    if source.head.startswith(databases.MAGIC):
        return databases.holds_history(source)
    if binary_format(source) or source.stream.cut_short:
        return True
    if model_kind(source) or source.is_binary or source.is_blank:
        return False
    return format is not None or not foreign_kind(source, detect(source))


def _files_under(folder: Path) -> Iterator[Path]:
    """Hidden folders, such as .git, are skipped, and so are empty files."""

    def fail(error: OSError) -> None:
        raise error

    for parent, folders, names in os.walk(folder, onerror=fail):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in names:
            path = Path(parent, name)
            if path.is_file() and path.stat().st_size and not _LITTER.search(name):
                yield path.absolute() if path == STDIN else path


class LogReader:
    """Iterating streams a log's commands, oldest first. A log with none is a CrypticError.

    From the first command on, `format` is the format's name, and `space_hides` tells whether a
    leading space asks for privacy. If so the commands keep that space: pass the flag to the gate.

    At the end `skipped` counts the lines that could not be read, `problems` names the first few,
    `notes` lists the guesses made, and `left_out` counts what was not the user's.
    """

    def __init__(
        self,
        path: Path,
        format: str | None = None,
        encoding: str | None = None,
        day_first: bool | None = None,
    ) -> None:
        if format is not None and format not in FORMATS:
            raise CrypticError(f"unknown --format {format!r}; choose from {', '.join(FORMATS)}")
        self.path = path
        self.name = "stdin" if path == STDIN else str(path)
        self.format = format or "plain"
        self.space_hides = False
        self.skipped = 0
        self.problems: list[str] = []
        self.notes: list[str] = []
        self.left_out: Counter[str] = Counter()
        self._given = format
        self._encoding = encoding
        self._day_first = day_first

    @property
    def is_from_shell(self) -> bool:
        """Whether the format is one that only a shell writes."""
        return self.format in SHELL_FORMATS

    def __iter__(self) -> Iterator[Command]:
        source = LogFile(self.path, self._encoding)
        source.day_first = self._day_first
        self.problems, self.notes, self.left_out = source.problems, source.notes, source.left_out
        try:
            is_database = source.head.startswith(databases.MAGIC)
            commands = self._from_database(source) if is_database else self._from_text(source)
            first = next(commands, None)
            self.space_hides = source.space_hides
            if first is not None:
                yield first
                yield from commands
            elif is_database or not TEXT_FORMATS[self.format].may_be_empty:
                raise source.error(self._why_empty())
        finally:
            self.skipped = source.skipped

    def _why_empty(self) -> str:
        message = f"holds no commands when read as --format {self.format}"
        causes = self.problems + [f"{count:,} {why}" for why, count in self.left_out.items()]
        return f"{message} ({causes[0]})" if causes else message

    def _from_text(self, source: LogFile) -> Iterator[Command]:
        if self._given and self._given not in TEXT_FORMATS:
            raise source.error(f"not a SQLite database, which --format {self._given} needs")
        if kind := model_kind(source):
            raise source.error(f"looks like {kind}, not a list of commands")
        binary = binary_format(source)
        if not binary or self._given not in (None, binary):
            source.require_text()
        self.format = self._given or binary or detect(source)
        if not self._given and (kind := foreign_kind(source, self.format)):
            raise source.error(
                f"looks like {kind}, not a list of commands;"
                f" if it is one, give --format {self.format}"
            )
        format = TEXT_FORMATS[self.format]
        source.space_hides, source.is_printed = format.is_shell, format.is_printed
        commands: Iterator[Command] = pkgutil.resolve_name(f"{__package__}.{format.reader}")(source)
        return _oldest_first(commands, source) if format.may_be_reversed else commands

    def _from_database(self, source: LogFile) -> Iterator[Command]:
        with databases.open_database(source) as database:
            format = databases.database_format(database)
            if format is None:
                raise source.error(
                    f"a SQLite database, but not one of {', '.join(LAYOUTS)};"
                    " export its commands as CSV"
                )
            self.format = format
            if self._given not in (None, self.format):
                raise source.error(
                    f"a database of {self.format}, not {self._given}; leave out --format"
                )
            source.space_hides = self.is_from_shell
            yield from databases.read_database(source, database, LAYOUTS[self.format])


def _oldest_first(commands: Iterator[Command], source: LogFile) -> Iterator[Command]:
    start = list(islice(commands, _ORDER_SAMPLE))
    times = [command.time for command in start if command.time is not None]
    if len(times) > 2 and times[0] > times[-1] and times == sorted(times, reverse=True):
        source.note_reversed()
        yield from reversed([*start, *commands])
    else:
        yield from chain(start, commands)
