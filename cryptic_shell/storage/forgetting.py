"""Forgetting lines: noting their digests, which is quick, and erasing their text, which is not.

The note comes first, and readers obey it at once. So a line is gone from suggestions however long the
erasing takes, and an erasing that was cut short is finished by the next process that looks.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from cryptic_shell.base.text import digest
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import Language
from cryptic_shell.storage.changes import remove_drafts
from cryptic_shell.storage.database import Database

ROUNDS = "forgettings"  # the setting that counts the times that something was forgotten
_ERASED = "erased"  # the setting that says how many of those have left the file's bytes
_REMEMBERED = 2**16  # texts whose verdict is kept during a scan, as most rows repeat an earlier one
LINE_TABLES = ("commands", "pending", "starter")


class Digests(NamedTuple):
    """What stands for a forgotten line."""

    exact: int  # of its normal form, which is how an engine knows it
    loose: int  # of its words: a shell's file may space it otherwise than the prompt did

    @classmethod
    def of(cls, line: str, language: Language) -> "Digests":
        normal = language.normal(line)
        return cls(digest(normal), digest(" ".join(normal.split())))


class Containing:
    """A test for the lines that have this very text, which SQLite can make by itself."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __call__(self, line: str) -> bool:
        return self.text in line


class Forgotten:
    """The methods that write are called inside a transaction, but for `scrub`."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def since(self, rounds: int) -> set[int]:
        """The exact digests of the lines forgotten after so many rounds, and not typed again since."""
        return self._digests("exact FROM forgotten WHERE round > ?", rounds)

    def has(self, exact: int) -> bool:
        return bool(self._digests("exact FROM forgotten WHERE exact = ?", exact))

    def test(self, language: Language) -> Callable[[str], bool]:
        """Tells whether a line from a log is one of them."""
        loose = self._digests("loose FROM forgotten")
        return lambda line: bool(loose) and Digests.of(line, language).loose in loose

    def note(self, lines: Iterable[tuple[int, int]]) -> None:
        number = self._rounds() + 1
        self._db.sql.executemany(f"REPLACE INTO forgotten VALUES (?, ?, {number})", lines)
        self._db.set(ROUNDS, number)

    def lift(self, line: Digests) -> None:
        """The line was typed again."""
        self._db.rows("DELETE FROM forgotten WHERE loose = ?", line.loose)

    def are_erased(self) -> bool:
        return bool(self._rounds() == (self._db.setting(_ERASED) or 0))

    def delete_lines(self, language: Language, tables: Iterable[str] = LINE_TABLES) -> int:
        """Delete the rows of the lines that were noted and not yet erased. Returns the round reached."""
        if noted := self.since(self._db.setting(_ERASED) or 0):
            where = self.condition(lambda text: digest(language.normal(text)) in noted)
            for table in tables:
                self._db.rows(f"DELETE FROM {table} WHERE {where.format('text')}")
        return self._rounds()

    def delete_matches(self, matches: Callable[[str], bool]) -> bool:
        """Delete all text that matches: lines, directories, sessions and words. False if there was none."""
        where = self.condition(matches)
        before = self._db.sql.total_changes
        for table in LINE_TABLES:
            self._db.rows(f"DELETE FROM {table} WHERE {where.format('text')}")
            for column in ("cwd", "session"):
                self._db.rows(f"UPDATE {table} SET {column} = NULL WHERE {where.format(column)}")
        self._db.rows(f"DELETE FROM vocabulary WHERE {where.format('word')}")
        return self._db.sql.total_changes > before

    def scrub(self, rounds: int) -> None:
        """Take what was deleted, up to that round, out of the free pages and the journal."""
        with self._db.errors():
            remove_drafts(self._db.path.parent)
        self._db.rows("VACUUM")
        if not self.empty_journal():
            raise CrypticError(
                f"{self._db.path}: another program keeps old pages open: close it and forget again"
            )
        with self._db.transaction():
            self._db.set(_ERASED, max(rounds, self._db.setting(_ERASED) or 0))

    def empty_journal(self) -> bool:
        """The journal holds earlier states of the pages. False if another program still reads those."""
        return not self._db.value("PRAGMA wal_checkpoint(TRUNCATE)")

    def _rounds(self) -> int:
        return int(self._db.setting(ROUNDS) or 0)

    def condition(self, matches: Callable[[str], bool]) -> str:
        """SQL that is true where `matches` is, with `{}` in the place of the column."""
        if isinstance(matches, Containing):  # many times quicker than calling Python for each row
            return (
                f"instr(CAST({{}} AS BLOB), x'{matches.text.encode(errors='surrogatepass').hex()}')"
            )
        remembering = lru_cache(_REMEMBERED)(lambda text: text is not None and matches(text))
        self._db.sql.create_function("matches", 1, remembering)
        return "matches({})"

    def _digests(self, query: str, *values: object) -> set[int]:
        if self._db.version() < 2:  # it has no such table
            return set()
        return {row[0] for row in self._db.rows(f"SELECT {query}", *values)}
