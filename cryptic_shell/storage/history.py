"""A profile's history: its commands in order, shared safely between processes."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from itertools import chain, product
from pathlib import Path
from typing import Any, NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.storage import changes
from cryptic_shell.storage.changes import Change
from cryptic_shell.storage.database import PATIENCE, Database
from cryptic_shell.storage.failures import Unusable
from cryptic_shell.storage.forgetting import LINE_TABLES, Digests, Forgotten
from cryptic_shell.storage.schema import COLUMNS

_OVERDUE = 60  # seconds after which a command with no verdict was surely no typo
_TAKEN_IN = "taken in"  # the setting that names the files of the changes that were taken in last
_RECENT = 1000  # commands among which one that is withdrawn late is looked for


class Position(NamedTuple):
    """How far a history has come. A model of it carries this as its stamp."""

    epoch: int  # changes when nothing learnt before holds any more, as with another language
    last: int  # the number of the newest command
    forgettings: int  # how many times something was forgotten

    def leads_to(self, later: "Position") -> bool:
        """Whether nothing has happened in between but that commands were added."""
        is_same_past = (self.epoch, self.forgettings) == (later.epoch, later.forgettings)
        return is_same_past and self.last <= later.last


class History:
    """Every method raises CrypticError if the database fails."""

    def __init__(self, path: Path, writable: bool = True, patience: float = PATIENCE) -> None:
        self.database = self._db = Database(path, writable, patience)
        self.forgotten = Forgotten(self._db)
        self.still_forgotten = 0  # lines that `add_log` has left out because they were forgotten
        # With the epoch in which it was read.
        self._language: tuple[int, Language | None] | None = None
        with suppress(CrypticError, OSError):  # they can wait on
            if writable and changes.any_waiting(path.parent):
                self.apply([])

    def close(self) -> None:
        self._db.close()

    # Reading

    def setting(self, key: str) -> Any:
        return self._db.setting(key)

    @property
    def language(self) -> Language | None:
        epoch = self.setting("epoch")
        if self._language is None or self._language[0] != epoch:
            data = self.setting("language")
            try:
                self._language = epoch, Language.from_data(data) if data else None
            except ValueError as error:
                raise Unusable(f"{self._db.path}: its language is not valid: {error}") from None
        return self._language[1]

    def position(self) -> Position:
        last = self._db.value("SELECT seq FROM sqlite_sequence WHERE name = 'commands'")
        return Position(self.setting("epoch"), last or 0, self.forgotten.rounds())

    def can_catch_up(self, reached: Position) -> bool:
        """Whether a model that has come so far can still be told all that has happened since."""
        if reached.epoch != self.setting("epoch"):
            return False
        return self.forgotten.are_known_since(reached.forgettings)

    def between(self, after: int, last: int) -> Iterator[Command]:
        """The settled commands whose numbers are above `after`, up to `last`."""
        return self._db.commands("commands WHERE id > ? AND id <= ? ORDER BY id", after, last)

    def unsettled(self) -> list[Command]:
        """Those that are still running, or whose terminal was killed a moment ago."""
        return list(self._db.commands("pending ORDER BY id"))

    def each(self) -> Iterator[Command]:
        """Every command, oldest first."""
        # One query, so that a command which is settled meanwhile is seen exactly once.
        return self._db.commands(f"commands UNION ALL SELECT {COLUMNS} FROM pending")

    def newest(self, limit: int) -> list[Command]:
        """The last settled commands, oldest first."""
        return list(self._db.commands("commands ORDER BY id DESC LIMIT ?", limit))[::-1]

    def count(self) -> int:
        query = "SELECT (SELECT count(*) FROM commands) + (SELECT count(*) FROM pending)"
        return int(self._db.value(query))

    def size(self) -> int:
        """About how many lines a model of it learns from. Unlike `count`, this takes no time."""
        return self.position().last + int(self._db.value("SELECT max(id) FROM starter") or 0)

    def starter(self) -> tuple[list[Command], dict[str, int]]:
        words = dict(self._db.rows("SELECT word, count FROM vocabulary"))
        return list(self._db.commands("starter ORDER BY id")), words

    def matching(self, matches: Callable[[str], bool]) -> list[str]:
        """What `erase` would remove: lines, as often as they are there, then labels and words."""
        where = self.forgotten.condition(matches)
        columns = [*product(("cwd", "session"), LINE_TABLES), ("word", "vocabulary")]
        others = " UNION ".join(
            f"SELECT {c} FROM {table} WHERE {where.format(c)}" for c, table in columns
        )
        return self._lines(matches) + [text for (text,) in self._db.rows(others) if text]

    def _lines(self, matches: Callable[[str], bool]) -> list[str]:
        where = self.forgotten.condition(matches).format("text")
        found = (self._db.rows(f"SELECT text FROM {table} WHERE {where}") for table in LINE_TABLES)
        return [text for (text,) in chain.from_iterable(found)]

    # Writing

    @contextmanager
    def locked(self, wait: bool = True) -> Iterator[None]:
        """A transaction, which starts by taking in the changes that wait for one."""
        folder = self._db.path.parent
        with self._db.transaction(wait):
            if waiting := changes.waiting(folder):
                # A writer that was killed before it could remove the files has named them here.
                done = set(self.setting(_TAKEN_IN) or ())
                self._make(
                    change for name, change in waiting.items() if change and name not in done
                )
                self._db.set(_TAKEN_IN, list(waiting))
            yield
        for name in waiting:
            with suppress(OSError):
                (folder / name).unlink()

    def apply(self, wanted: Sequence[Change]) -> None:
        """Make all of the changes or none. Raises Locked at once if another process writes."""
        with self.locked(wait=False):
            self._make(wanted)
        if any(change.kind == "withdraw" for change in wanted):
            with suppress(CrypticError):  # the changes are made, and must not be made again
                self._db.empty_journal()

    def configure(self, key: str, value: object) -> None:
        """Change a setting on which the model depends."""
        if self.setting(key) != value:
            with self.locked():
                self._configure(key, value)

    def set_starter(self, commands: Sequence[Command], vocabulary: dict[str, int]) -> None:
        with self.locked():
            is_forgotten = self.forgotten.test(self.language or PLAIN)
            if commands:
                self._db.rows("DELETE FROM starter")
                kept = (command for command in commands if not is_forgotten(command.text))
                self._db.insert("starter", kept)
            self._db.sql.executemany("REPLACE INTO vocabulary VALUES (?, ?)", vocabulary.items())
            self._db.new_epoch()

    def add_log(self, source: str, commands: Iterable[Command]) -> int:
        """Add what is new in a log, and say how many commands that is. They are never all held."""
        from cryptic_shell.storage.importing import Import  # a terminal's start has no use for it

        with closing(Import(self._db, source)) as log:
            log.read(commands)
            with self.locked():
                added = log.add(self.forgotten.test(self.language or PLAIN))
        self.still_forgotten += log.forgotten
        return added

    def note_forgotten(self, matches: Callable[[str], bool]) -> None:
        """Make readers drop the lines that match, and imports leave them out. The text stays."""
        with self.locked():
            language = self.language or PLAIN
            if lines := set(self._lines(matches)):
                self.forgotten.note(Digests.of(line, language) for line in lines)

    def erase(self, matches: Callable[[str], bool]) -> None:
        """Take all text that matches out of the file's bytes."""
        with self.locked():
            if self.forgotten.delete_matches(matches):
                self.forgotten.note([])  # a directory or word has no digest, but models hold it too
        self.finish_forgetting()

    def finish_forgetting(self) -> None:
        """Erase the text of the lines that are only noted as forgotten."""
        with self.locked():
            rounds = self.forgotten.delete_lines(self.language or PLAIN)
        self.forgotten.scrub(rounds)

    # What each kind of Change does, inside a transaction

    def _make(self, wanted: Iterable[Change]) -> None:
        makers: dict[str, Callable[..., None]] = {
            "hold": lambda *fields: self._db.insert("pending", [Command(*fields)]),
            "settle": self._settle,
            "withdraw": self._withdraw,
            "accept_overdue": self._accept_overdue,
            "forget": self._forget,
            "configure": self._configure,
            "remember": self._db.set,  # a setting that the model does not depend on
        }
        for kind, details in wanted:
            makers[kind](*details)

    def _settle(self, session: str, sent: float, ok: bool) -> None:
        """Does nothing if the command has been forgotten or accepted meanwhile."""
        self._db.rows("UPDATE pending SET ok = ? WHERE session = ? AND time = ?", ok, session, sent)
        self._accept("session = ? AND time = ?", session, sent)

    def _accept_overdue(self, *alive: str) -> None:
        """Accept the commands that have long had no verdict, but for those of `alive` sessions."""
        marks = ", ".join("?" * len(alive))
        self._accept(
            f"time < ? AND ifnull(session, '') NOT IN ({marks})", time.time() - _OVERDUE, *alive
        )

    def _accept(self, condition: str, *values: object) -> None:
        for command in self._db.commands(f"pending WHERE {condition}", *values):
            self.forgotten.lift(Digests.of(command.text, self.language or PLAIN))
        chosen = f"SELECT {COLUMNS}, 1 FROM pending WHERE {condition} ORDER BY id"
        self._db.rows(f"INSERT INTO commands ({COLUMNS}, live) {chosen}", *values)
        self._db.rows(f"DELETE FROM pending WHERE {condition}", *values)

    def _withdraw(self, session: str, sent: float) -> None:
        self._db.rows("DELETE FROM pending WHERE session = ? AND time = ?", session, sent)
        # If it ran for long, another process may have accepted it, and models learnt it.
        accepted = "DELETE FROM commands WHERE id > ? AND session = ? AND time = ?"
        if self._db.sql.execute(accepted, (self.position().last - _RECENT, session, sent)).rowcount:
            self.forgotten.note([])

    def _forget(self, exact: int, loose: int, length: int | None = None) -> None:
        """A waiting file of version 1 gives no length."""
        self.forgotten.note([Digests(exact, loose, length)])
        # If the line is pending, settling it would count as typing it again.
        self.forgotten.delete_lines(self.language or PLAIN, ["pending"])

    def _configure(self, key: str, value: object) -> None:
        if self.setting(key) != value:
            self._db.set(key, value)
            self._db.new_epoch()
