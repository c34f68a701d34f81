"""Adding to a history what is new in a log.

The log goes through a temporary table, which SQLite keeps on disk: memory does not grow with the
log, and the history is locked only once all of it has been read.
"""

import hashlib
import io
import os
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator

from cryptic_shell.base.command import Command
from cryptic_shell.storage.database import Database
from cryptic_shell.storage.overlap import already_seen, blanked, fingerprint
from cryptic_shell.storage.schema import COLUMNS, FIELDS

_SKEW = 5  # seconds by which a shell's time for a command may differ from ours
_SECOND = "CAST(time AS INTEGER)"
_TEMPORARY = ("incoming", "timed", "cancelled")


class Import:
    """`read` the log, `add` it inside a transaction, and `close`."""

    def __init__(self, database: Database, source: str) -> None:
        self._db = database
        self._source = hashlib.sha256(os.fsencode(source)).hexdigest()
        self._fingerprint = ""
        self.forgotten = 0  # new lines that were left out because they had been forgotten

    def read(self, commands: Iterable[Command]) -> None:
        marks = io.StringIO()

        def marking() -> Iterator[Command]:
            for command in commands:
                marks.write(fingerprint(command.text))
                yield command

        self._db.rows("PRAGMA temp_store = FILE")
        self._db.rows(f"CREATE TEMP TABLE incoming (id INTEGER PRIMARY KEY, {FIELDS})")
        with self._db.errors(), self._db.sql:
            self._db.rows("BEGIN")  # it touches the temporary table only, and so locks nothing
            self._db.insert("incoming", marking())
        self._fingerprint = marks.getvalue()

    def add(self, is_forgotten: Callable[[str], bool]) -> int:
        """Returns how many commands were new."""
        new = self._fingerprint
        seen, earlier = 0, ""  # the longest overlap, and the fingerprint that has it
        for source, old in self._db.stream("SELECT source, fingerprint FROM imports"):
            overlap = already_seen(old, new, same_file=source == self._source)
            if overlap > seen:
                seen, earlier = overlap, old
        if seen == len(new):
            return 0
        self._count_timed(seen)  # first, as the next step makes live records look imported
        self._drop_live(seen)
        self._drop_timed()
        forgotten_marks = self._drop_forgotten(seen, is_forgotten)
        forgotten_marks |= set(new[:seen]) - set(earlier)  # they were blanked, and must stay so
        stored = blanked(new, forgotten_marks)
        self._db.rows("REPLACE INTO imports VALUES (?, ?)", self._source, stored)
        rest = f"SELECT {COLUMNS} FROM incoming WHERE id > {seen} ORDER BY id"
        return self._db.sql.execute(f"INSERT INTO commands ({COLUMNS}) {rest}").rowcount

    def close(self) -> None:
        for table in _TEMPORARY:
            self._db.rows(f"DROP TABLE IF EXISTS temp.{table}")

    def _drop_forgotten(self, seen: int, is_forgotten: Callable[[str], bool]) -> set[str]:
        """Returns the marks of the lines that were dropped."""
        lines = self._db.stream("SELECT id, text FROM incoming WHERE id > ?", seen)
        dropped = [number for number, text in lines if is_forgotten(text)]
        for number in dropped:
            self._db.rows("DELETE FROM incoming WHERE id = ?", number)
        self.forgotten = len(dropped)
        return {self._fingerprint[number - 1] for number in dropped}

    def _count_timed(self, seen: int) -> None:
        """How often each text was imported in each second that the log's new part spans."""
        first_and_last = f"SELECT min({_SECOND}), max({_SECOND}) FROM incoming WHERE id > ?"
        [span] = self._db.rows(first_and_last, seen)
        self._db.rows(
            "CREATE TEMP TABLE timed (second INTEGER, text TEXT, uses, PRIMARY KEY (second, text))"
        )
        self._db.rows(
            f"INSERT INTO timed SELECT {_SECOND}, text, count(*) FROM commands"
            f" WHERE live ISNULL AND {_SECOND} BETWEEN ? AND ? GROUP BY 1, 2",
            *span,
        )

    def _drop_timed(self) -> None:
        """Equal text in the same second is the same command, whichever file it comes from."""
        numbered = (
            "SELECT id, uses, row_number() OVER (PARTITION BY timed.rowid ORDER BY id) AS use"
            f" FROM incoming JOIN timed ON second = {_SECOND} AND timed.text = incoming.text"
        )
        self._db.rows(
            f"DELETE FROM incoming WHERE id IN (SELECT id FROM ({numbered}) WHERE use <= uses)"
        )

    def _drop_live(self, seen: int) -> None:
        """A shell's file also has what was recorded at the prompt. Each record cancels one line."""
        live: dict[str, list[tuple[float, int]]] = {}
        oldest_first = "SELECT text, time, id FROM commands WHERE live ORDER BY time"
        for text, when, record in self._db.stream(oldest_first):
            live.setdefault(text.strip(), []).append((when, record))
        if not live:
            return
        self._db.rows("CREATE TEMP TABLE cancelled (line INTEGER, record INTEGER)")
        newest_first = "SELECT text, time, id FROM incoming WHERE id > ? ORDER BY id DESC"
        for text, when, line in self._db.stream(newest_first, seen):
            if record := _take_record(live.get(text.strip(), []), when):
                self._db.rows("INSERT INTO cancelled VALUES (?, ?)", line, record)
        self._db.rows("DELETE FROM incoming WHERE id IN (SELECT line FROM cancelled)")
        self._db.rows("UPDATE commands SET live = NULL WHERE id IN (SELECT record FROM cancelled)")


def _take_record(records: list[tuple[float, int]], when: float | None) -> int | None:
    """Remove the newest of the (time, id) pairs that fits `when`, and return its id."""
    if when is None:
        return records.pop()[1] if records else None
    end = bisect_right(records, when + _SKEW, key=lambda pair: pair[0])
    if end and records[end - 1][0] >= when - _SKEW:
        return records.pop(end - 1)[1]
    return None
