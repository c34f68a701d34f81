"""Forgetting lines, in three steps. If they are cut short, the next process that looks goes on.

1. Note the lines' digests. That is quick, and readers obey it at once. Each such act is a round.
2. Erase their text from the history and from the snapshot, which can take a minute.
3. Retire the digests, as a short secret could be guessed from them. Slow ones take their place,
   and keep the lines out of imports (kept_out.py).
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from cryptic_shell.base.text import digest
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import Language
from cryptic_shell.storage.changes import remove_drafts
from cryptic_shell.storage.database import Database
from cryptic_shell.storage.kept_out import KeptOut, Words
from cryptic_shell.storage.overlap import blanked, fingerprint

LINE_TABLES = ("commands", "pending", "starter")
# Settings, each the number of the last round that has come so far.
_NOTED, _ERASED, _RETIRED = "forgettings", "erased", "retired"
_REMEMBERED = 2**16  # texts whose verdict is kept during a scan, as most rows repeat an earlier one


class Digests(NamedTuple):
    """What stands for a line while it is being forgotten."""

    exact: int  # of its normal form, which is how an engine knows it
    loose: int  # of its words: a shell's file may space it otherwise than the prompt did
    length: int | None = None  # of its words, with one space between them

    @classmethod
    def of(cls, line: str, language: Language) -> "Digests":
        normal = language.normal(line)
        words = " ".join(normal.split())
        return cls(digest(normal), digest(words), len(words))

    @property
    def words(self) -> Words:
        return Words(self.loose, self.length)


class Containing:
    """A test for the lines that have this very text, which SQLite can make by itself."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __call__(self, line: str) -> bool:
        return self.text in line


class Forgotten:
    """The methods that write are called inside a transaction, but for `scrub` and `retire`."""

    def __init__(self, database: Database) -> None:
        self._db = database
        self._kept_out = KeptOut(database)

    # Asking

    def rounds(self) -> int:
        return self._last_round(_NOTED)

    def since(self, rounds: int) -> set[int]:
        """The exact digests of the lines noted after so many rounds, and not typed again since."""
        return self._digests("exact FROM forgotten WHERE round > ?", rounds)

    def are_known_since(self, rounds: int) -> bool:
        """Whether `since` gives them all. If not, some have been retired."""
        return rounds >= self._last_round(_RETIRED)

    def has(self, exact: int) -> bool:
        """Whether a line is noted, and so may still be in the tables."""
        return bool(self._digests("exact FROM forgotten WHERE exact = ?", exact))

    def are_erased(self) -> bool:
        return self.rounds() == self._last_round(_ERASED)

    def test(self, language: Language) -> Callable[[str], bool]:
        """Tells whether a line from a log was ever forgotten, and not typed again since."""
        noted = self._digests("loose FROM forgotten")
        is_kept_out = self._kept_out.test()
        if not noted and not is_kept_out:
            return lambda line: False

        @lru_cache(_REMEMBERED)
        def is_forgotten(line: str) -> bool:
            words = Digests.of(line, language).words
            return words.digest in noted or bool(is_kept_out and is_kept_out(words))

        return is_forgotten

    def condition(self, matches: Callable[[str], bool]) -> str:
        """SQL that is true where `matches` is, with `{}` in the place of the column."""
        if isinstance(matches, Containing):  # many times quicker than calling Python for each row
            wanted = matches.text.encode(errors="surrogatepass").hex()
            return f"instr(CAST({{}} AS BLOB), x'{wanted}')"
        remembering = lru_cache(_REMEMBERED)(lambda text: text is not None and matches(text))
        self._db.sql.create_function("matches", 1, remembering)
        return "matches({})"

    # Step 1

    def note(self, lines: Iterable[Digests]) -> None:
        number = self.rounds() + 1
        self._db.sql.executemany(
            f"REPLACE INTO forgotten (exact, loose, length, round) VALUES (?, ?, ?, {number})",
            lines,
        )
        self._db.set(_NOTED, number)

    def lift(self, line: Digests) -> None:
        """The line was typed again."""
        self._db.rows("DELETE FROM forgotten WHERE loose = ?", line.loose)
        self._kept_out.remove(line.words)

    # Step 2

    def delete_lines(self, language: Language, tables: Iterable[str] = LINE_TABLES) -> int:
        """Delete the lines that were noted and not yet erased. Returns the round reached."""
        if noted := self.since(self._last_round(_ERASED)):
            where = self.condition(lambda text: digest(language.normal(text)) in noted)
            for table in tables:
                self._delete_rows(table, where)
        return self.rounds()

    def delete_matches(self, matches: Callable[[str], bool]) -> bool:
        """Delete the lines, directories, sessions and words that match. False if there are none."""
        where = self.condition(matches)
        before = self._db.sql.total_changes
        for table in LINE_TABLES:
            self._delete_rows(table, where)
            for column in ("cwd", "session"):
                self._db.rows(f"UPDATE {table} SET {column} = NULL WHERE {where.format(column)}")
        self._db.rows(f"DELETE FROM vocabulary WHERE {where.format('word')}")
        return self._db.sql.total_changes > before

    def _delete_rows(self, table: str, where: str) -> None:
        """With the marks that those lines have in the fingerprints of imported logs."""
        rows = f"{table} WHERE {where.format('text')}"
        marks = {fingerprint(text) for (text,) in self._db.stream(f"SELECT text FROM {rows}")}
        if not marks:
            return
        self._db.rows(f"DELETE FROM {rows}")
        if table == "commands":
            for source, old in self._db.rows("SELECT source, fingerprint FROM imports"):
                self._db.rows("REPLACE INTO imports VALUES (?, ?)", source, blanked(old, marks))

    def scrub(self, rounds: int) -> None:
        """Take what was deleted, up to that round, out of the free pages and the journal."""
        with self._db.errors():
            remove_drafts(self._db.path.parent)
        self._db.rows("VACUUM")
        self._require_empty_journal()
        with self._db.transaction():
            self._db.set(_ERASED, max(rounds, self._last_round(_ERASED)))

    # Step 3

    def retire(self) -> None:
        """Call once no snapshot holds the lines: whoever opens one has no way to drop them."""
        rounds = self.rounds()
        if not self.are_erased() or not self._digests("exact FROM forgotten LIMIT 1"):
            return
        lines = [Words(*row) for row in self._db.rows("SELECT loose, length FROM forgotten")]
        slow_digests = self._kept_out.digests_for(lines)
        with self._db.transaction():
            if self.rounds() != rounds:
                return  # more was forgotten meanwhile, and whoever erases that retires all
            not_typed_again = self._digests("loose FROM forgotten")
            for line, slow in zip(lines, slow_digests, strict=True):
                if line.digest in not_typed_again:
                    self._kept_out.add(slow)
            self._db.rows("DELETE FROM forgotten")  # `secure_delete` zeroes the table's pages
            self._db.set(_RETIRED, rounds)
        self._require_empty_journal()

    def _require_empty_journal(self) -> None:
        if not self._db.empty_journal():
            raise CrypticError(
                f"{self._db.path}: another program keeps old pages open: close it and forget again"
            )

    def _last_round(self, setting: str) -> int:
        return int(self._db.setting(setting) or 0)

    def _digests(self, query: str, *values: object) -> set[int]:
        if self._db.version() < 2:  # it has no such table
            return set()
        return {row[0] for row in self._db.rows(f"SELECT {query}", *values)}
