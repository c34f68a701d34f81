"""The SQLite file behind a history: its tables, its format's versions, and its errors."""

import json
import os
import sqlite3
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from cryptic_shell.base.command import Command
from cryptic_shell.base.text import encodable
from cryptic_shell.errors import CrypticError

COLUMNS = "text, ok, cwd, session, time"
FIELDS = "text TEXT NOT NULL, ok INTEGER NOT NULL, cwd TEXT, session TEXT, time REAL"

# What each version of the format added. A file is brought up to date inside the first transaction that
# writes to it, so a kill leaves one version or the other, and reading alone never changes it.
_ADDED = (
    (
        # `live`: recorded as it was typed, and not yet met in a log.
        f"CREATE TABLE commands (id INTEGER PRIMARY KEY AUTOINCREMENT, {FIELDS}, live INTEGER)",
        # Sent, but the host has not yet said whether it was a typo.
        f"CREATE TABLE pending (id INTEGER PRIMARY KEY AUTOINCREMENT, {FIELDS})",
        # What the profile started from: other people's lines, and words.
        f"CREATE TABLE starter (id INTEGER PRIMARY KEY, {FIELDS})",
        "CREATE TABLE vocabulary (word TEXT PRIMARY KEY, count INTEGER NOT NULL)",
        "CREATE TABLE imports (source TEXT PRIMARY KEY, fingerprint TEXT NOT NULL)",
        "CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
    ),
    (
        # Two digests of each forgotten line (see forgetting.py), and which act of forgetting it was.
        "CREATE TABLE forgotten (exact INTEGER PRIMARY KEY, loose INTEGER NOT NULL, round INTEGER NOT NULL)",
        "CREATE INDEX forgotten_loose ON forgotten (loose)",
    ),
)
VERSION = len(_ADDED)
PATIENCE = 20.0  # seconds that a command waits for another writer; an import of millions takes less


class Locked(CrypticError):
    """Another process is writing."""


class Unusable(CrypticError):
    """The file is damaged or too new, and must be left as it is."""


class Database:
    """Every method raises CrypticError if SQLite fails. A damaged file is never replaced."""

    def __init__(self, path: Path, writable: bool, patience: float) -> None:
        self.path, self.writable, self._patience = path, writable, patience
        with self.errors():
            if writable and not path.exists():
                path.touch(0o600)  # SQLite gives its other files the same mode
            self._inode = path.stat().st_ino
            try:
                self._connect("mode=rw" if writable else "mode=ro")
            except (sqlite3.Error, CrypticError):
                # Even to read, SQLite needs room for a lock file. It can do without if no journal is waiting.
                journal = path.with_name(path.name + "-wal")
                if writable or (journal.exists() and journal.stat().st_size):
                    raise
                self._connect("immutable=1")

    def _connect(self, mode: str) -> None:
        self.sql = sqlite3.connect(
            f"{self.path.as_uri()}?{mode}", timeout=self._patience, isolation_level=None, uri=True
        )
        try:
            # A process that is creating the file, or closing it, keeps readers out for a moment.
            with self._waiting(PATIENCE if self.path.stat().st_size <= _EMPTY else self._patience):
                self.sql.execute("PRAGMA secure_delete = ON")
                self.sql.execute("PRAGMA synchronous = NORMAL")
                if not self.version():
                    self._create()
        except BaseException:
            self.sql.close()
            raise

    def _create(self) -> None:
        # SQLite does not wait for its lock when it changes the journal mode.
        for _ in range(100):
            with suppress(sqlite3.OperationalError):
                self.sql.execute("PRAGMA journal_mode = WAL")
                break
            time.sleep(0.02)
        with self.transaction():
            if self.setting("epoch") is None:
                self.new_epoch()

    def close(self) -> None:
        self.sql.close()

    def is_replaced(self) -> bool:
        """Whether the file that is open has been deleted, or another put in its place."""
        try:
            return self.path.stat().st_ino != self._inode
        except OSError:
            return True

    def version(self) -> int:
        version = int(self.value("PRAGMA user_version"))
        if version > VERSION:
            raise Unusable(f"{self.path}: history format {version} needs a newer cryptic-shell")
        return version

    @contextmanager
    def transaction(self, wait: bool = True) -> Iterator[None]:
        """While it lasts, no other process writes. Raises Locked if one does so for too long."""
        with self.errors(), self.sql:
            with self._waiting(None if wait else 0):
                self.sql.execute("BEGIN IMMEDIATE")
            for version in range(self.version(), VERSION):
                for statement in _ADDED[version]:
                    self.sql.execute(statement)
                self.sql.execute(f"PRAGMA user_version = {version + 1}")
            yield

    def rows(self, query: str, *values: object) -> list[Any]:
        with self.errors():
            return self.sql.execute(query, values).fetchall()

    def stream(self, query: str, *values: object) -> Iterator[Any]:
        """As `rows`, but one at a time."""
        with self.errors():
            yield from self.sql.execute(query, values)

    def value(self, query: str, *values: object) -> Any:
        """The first column of the first row, or None."""
        rows = self.rows(query, *values)
        return rows[0][0] if rows else None

    def commands(self, clauses: str, *values: object) -> Iterator[Command]:
        """Those that `FROM clauses` selects."""
        for text, ok, cwd, session, when in self.stream(
            f"SELECT {COLUMNS} FROM {clauses}", *values
        ):
            yield Command(text, bool(ok), cwd, session, when)

    def insert(self, table: str, commands: Iterable[Command]) -> None:
        rows = ((c.text, c.ok, _encodable(c.cwd), _encodable(c.session), c.time) for c in commands)
        self.sql.executemany(f"INSERT INTO {table} ({COLUMNS}) VALUES (?, ?, ?, ?, ?)", rows)

    def setting(self, key: str) -> Any:
        return json.loads(self.value("SELECT value FROM settings WHERE key = ?", key) or "null")

    def set(self, key: str, value: object) -> None:
        self.rows("REPLACE INTO settings VALUES (?, ?)", key, json.dumps(value))

    def new_epoch(self) -> None:
        """Tell every reader that what it has learnt from this history no longer holds."""
        self.set("epoch", int.from_bytes(os.urandom(7)))

    @contextmanager
    def _waiting(self, seconds: float | None) -> Iterator[None]:
        """Wait so long for locks, in place of the usual time."""
        if seconds is None:
            yield
            return
        self.sql.execute(f"PRAGMA busy_timeout = {seconds * 1000:.0f}")
        try:
            yield
        finally:
            self.sql.execute(f"PRAGMA busy_timeout = {self._patience * 1000:.0f}")

    @contextmanager
    def errors(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            # The low byte of SQLite's code is the kind of failure, and the rest is detail.
            kind = _FAILURES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, CrypticError)
            raise kind(f"{self.path}: {getattr(error, 'strerror', None) or error}") from None


_EMPTY = 4096  # bytes in a file whose tables are still in the journal, if it has any
_FAILURES = {
    sqlite3.SQLITE_BUSY: Locked,
    sqlite3.SQLITE_CORRUPT: Unusable,
    sqlite3.SQLITE_NOTADB: Unusable,
}


def _encodable(label: str | None) -> str | None:
    """A directory's name need not be valid UTF-8."""
    return label and encodable(label)
