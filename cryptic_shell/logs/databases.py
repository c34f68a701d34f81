"""Reading another program's SQLite database, which it may be writing at this moment."""

import re
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from cryptic_shell.base.command import Command
from cryptic_shell.logs.encodings import KEEP, UNDECODED
from cryptic_shell.logs.entries import entry
from cryptic_shell.logs.fields import REJECTED
from cryptic_shell.logs.layouts import LAYOUTS, DatabaseLayout
from cryptic_shell.logs.source import LogFile
from cryptic_shell.logs.stream import STDIN
from cryptic_shell.logs.times import Clock

MAGIC = b"SQLite format 3\0"

_WAL_BYTE = 18  # the offset in the header of a byte that is 2 in write-ahead-log mode
_JOURNALS = ("-wal", "-journal")  # the files beside a database that may hold its newest changes
_LOCK_WAIT = 5  # seconds; a shell's write takes milliseconds. Not measured.
_COPY_TRIES = 3  # a copy is spoilt only by a command that is entered while it is made
_COLUMN = re.compile(r"\b[a-z_]+\.[a-z_]+\b")


@contextmanager
def open_database(source: LogFile) -> Iterator[sqlite3.Connection]:
    """A private copy of the database as it was at one moment, so that no writer is held up."""
    try:
        with TemporaryDirectory(prefix="cryptic-") as folder:
            copy = Path(folder, "history")
            _take_copy(source, copy)
            with closing(sqlite3.connect(copy)) as database:
                database.text_factory = lambda data: data.decode(errors=KEEP)
                yield database
    except (sqlite3.Error, UnicodeDecodeError, OSError) as error:
        cause = getattr(error, "strerror", None) or error
        raise source.error(f"cannot read the database: {cause}") from None


def _take_copy(source: LogFile, copy: Path) -> None:
    path = source.stream.path
    if path == STDIN or source.stream.zipped or not path.is_file():
        with copy.open("wb") as file:
            file.writelines(source.blocks())
        return
    path = path.resolve()
    is_wal = source.head[_WAL_BYTE : _WAL_BYTE + 1] == b"\2"
    for _ in range(_COPY_TRIES):
        # With no log beside it nobody has the file open, and SQLite would leave new files there.
        is_closed = is_wal and not _beside(path, "-wal").exists()
        if not is_closed and _copy_under_lock(path, copy):
            return
        if _copy_files(path, copy):
            return
    raise source.error("the database kept changing while it was read; try again")


def _copy_under_lock(path: Path, copy: Path) -> bool:
    """False if SQLite would have to write in order to read, as it must after a crash."""
    read_only = f"{path.as_uri()}?mode=ro"
    try:
        with closing(sqlite3.connect(read_only, uri=True, timeout=_LOCK_WAIT)) as live:
            # Take the lock first, as `backup` would wait for it without end.
            live.execute("BEGIN")
            live.execute("SELECT count(*) FROM sqlite_master").fetchall()
            with closing(sqlite3.connect(copy)) as target:
                live.backup(target)
    except sqlite3.OperationalError as error:
        if error.sqlite_errorname.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")):
            return False
        raise
    return True


def _copy_files(path: Path, copy: Path) -> bool:
    """Copy the database and its journals as plain files. False if any changed meanwhile."""

    def state() -> dict[str, tuple[int, int]]:
        files = {ending: _beside(path, ending) for ending in ("", *_JOURNALS)}
        stats = {ending: file.stat() for ending, file in files.items() if file.exists()}
        return {ending: (stat.st_size, stat.st_mtime_ns) for ending, stat in stats.items()}

    try:
        before = state()
        for ending in before:
            shutil.copyfile(_beside(path, ending), _beside(copy, ending))
        if before and state() == before:
            return True
    except FileNotFoundError:
        pass  # the writer has just removed its journal
    for spoilt in copy.parent.iterdir():
        spoilt.unlink()
    return False


def _beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name + ending)


def holds_history(source: LogFile) -> bool:
    with open_database(source) as database:
        return database_format(database) is not None


def database_format(database: sqlite3.Connection) -> str | None:
    present = _columns(database)
    for name, layout in LAYOUTS.items():
        if present.issuperset(_COLUMN.findall(f"{layout.text} {layout.order}")):
            return name
    return None


def read_database(
    source: LogFile, database: sqlite3.Connection, layout: DatabaseLayout
) -> Iterator[Command]:
    clock = Clock(source)
    rows = database.execute(_query(layout, _columns(database)))
    for number, (text, status, cwd, session, time, is_by_agent) in enumerate(rows, 1):
        if is_by_agent:
            source.left_out["run by an AI agent"] += 1
        elif not isinstance(text, str) or UNDECODED.search(f"{text}{cwd}{session}"):
            source.skip(number, "not valid text", unit="row")
        else:
            for typed in entry(source, number, text, unit="row"):
                yield Command(
                    typed.text,
                    ok=status not in REJECTED,
                    cwd=None if cwd in (None, "", "unknown", "Unknown") else str(cwd),
                    session=None if session in (None, "") else str(session),
                    time=clock.seconds(time),
                )


def _query(layout: DatabaseLayout, present: set[str]) -> str:
    query = f"""
        SELECT {layout.text}, {layout.status}, {layout.cwd}, {layout.session}, {layout.time},
            {layout.is_by_agent}
        FROM {layout.tables} WHERE NOT coalesce({layout.is_deleted}, 0) ORDER BY {layout.order}
    """
    return _COLUMN.sub(lambda column: column[0] if column[0] in present else "NULL", query)


def _columns(database: sqlite3.Connection) -> set[str]:
    """Each `table.column` of the stored tables. Views are left out: one could run without end."""
    rows = database.execute(
        "SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c"
        " WHERE t.type = 'table' AND t.rootpage > 0"
    )
    columns = set()
    for table, column in rows:
        columns |= {f"{table}.{column}".lower(), f"{table}.rowid".lower()}
    return columns
