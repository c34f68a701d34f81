"""The SQLite file behind a history: opening it, upgrading it, and waiting for others."""

import json
import os
import sqlite3
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from cryptic_shell.base.command import Command
from cryptic_shell.base.system.disks import is_on_network
from cryptic_shell.base.text import encodable
from cryptic_shell.errors import CrypticError
from cryptic_shell.storage.failures import Locked, Unusable, explained
from cryptic_shell.storage.schema import COLUMNS, UPGRADES, VERSION

PATIENCE = 5.0  # seconds that a command waits for another writer, such as a large import
# Seconds to wait when opening. Ours keep readers out only while they create or close the file.
_OPENING_PATIENCE = 1.0
_RETRY = 0.02  # seconds between tries where SQLite does not wait by itself
_EMPTY = 4096  # bytes in a file whose tables are still in the journal, if it has any


class Database:
    """Every method raises CrypticError if SQLite fails. A damaged file is never replaced."""

    def __init__(self, path: Path, writable: bool, patience: float) -> None:
        self.path, self.writable, self._patience = path, writable, patience
        self._read_unlocked_at: int | None = None  # when the file was changed, if it is read so
        with self.errors():
            if writable and not path.exists():
                path.touch(0o600)  # SQLite gives its other files the same mode
            status = path.stat()
            self._inode = status.st_ino
            try:
                self._connect("mode=rw" if writable else "mode=ro")
            except (sqlite3.Error, CrypticError):
                # Even to read, SQLite needs a lock, and room for a file beside this one. It can do
                # without both if all that was written is in the file itself.
                if writable or self._has_journal():
                    raise
                self._connect("immutable=1")
                self._read_unlocked_at = status.st_mtime_ns

    def _connect(self, mode: str) -> None:
        self.sql = sqlite3.connect(
            f"{_uri(self.path)}?{mode}", timeout=self._patience, isolation_level=None, uri=True
        )
        try:
            patience = min(self._patience, _OPENING_PATIENCE)
            if self.writable and self.path.stat().st_size <= _EMPTY:
                patience = _OPENING_PATIENCE  # another process may be creating it
            with self._waiting(patience):
                self.sql.execute("PRAGMA secure_delete = ON")
                self.sql.execute("PRAGMA synchronous = NORMAL")
                if not self.version():
                    self._create()
                elif self.writable and is_on_network(self.path.parent):
                    with suppress(Locked), self._waiting(0):  # the last one to open it succeeds
                        self.rows("PRAGMA journal_mode = DELETE")
        except BaseException:
            self.sql.close()
            raise

    def _create(self) -> None:
        # With a write-ahead log, readers and the writer do not wait for each other. But it works
        # through shared memory, which two machines do not have.
        if not is_on_network(self.path.parent):
            for _ in range(round(_OPENING_PATIENCE / _RETRY)):
                with suppress(Locked), self._waiting(0):
                    self.rows("PRAGMA journal_mode = WAL")
                    break
                time.sleep(_RETRY)
        with self.transaction():
            if self.setting("epoch") is None:
                self.new_epoch()

    def close(self) -> None:
        self.sql.close()

    def is_replaced(self) -> bool:
        """Whether this connection no longer shows the file at its path, as when that is deleted."""
        try:
            status = self.path.stat()
        except OSError:
            return True
        if self._read_unlocked_at is not None and (
            status.st_mtime_ns != self._read_unlocked_at or self._has_journal()
        ):
            return True
        return status.st_ino != self._inode

    def _has_journal(self) -> bool:
        for suffix in ("-wal", "-journal"):
            with suppress(FileNotFoundError):
                if self.path.with_name(self.path.name + suffix).stat().st_size:
                    return True
        return False

    def empty_journal(self) -> bool:
        """The journal holds earlier states of pages. False if another program still reads them."""
        return not self.value("PRAGMA wal_checkpoint(TRUNCATE)")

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
                for statement in UPGRADES[version]:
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
        rows = self.stream(f"SELECT {COLUMNS} FROM {clauses}", *values)
        for text, ok, cwd, session, when in rows:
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
        usual = self.value("PRAGMA busy_timeout")
        self.sql.execute(f"PRAGMA busy_timeout = {seconds * 1000:.0f}")
        try:
            yield
        finally:
            self.sql.execute(f"PRAGMA busy_timeout = {usual}")

    @contextmanager
    def errors(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            raise explained(self.path, error) from None


def _uri(path: Path) -> str:
    """SQLite takes no host in a URI, so the server of a Windows share goes into the path."""
    uri = path.as_uri()
    return uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)


def _encodable(label: str | None) -> str | None:
    """A directory's name need not be valid UTF-8."""
    return label and encodable(label)
