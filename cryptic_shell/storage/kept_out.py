"""Recognising a forgotten line in a log that is imported later, without making it easy to guess.

What stays of the line is a salted scrypt digest. An import cannot afford that for each of its
lines, so there is a hint beside it: the line's length and a few bits of a quick digest. Only a line
that fits a hint gets the slow test.

Somebody who has the file can use the hint too, and pays for one guess in 64. So this protects a
password, but not a PIN.
"""

import os
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from cryptic_shell.base.text import digest
from cryptic_shell.storage.database import Database

_SALT = "salt"  # the setting that holds it
_SALT_SIZE = _DIGEST_SIZE = 16  # bytes
_HINTS_OF_A_LENGTH = 64
_HINTS_WITHOUT_LENGTH = 2048  # as selective as the other kind, with some 32 usual lengths
_MOST_COST = 2**13  # scrypt's N: 8 MB and about 20 ms
_LEAST_COST = 2
# The lines that are forgotten together share this cost, so that thousands do not take minutes.
_COST_OF_A_BATCH = 64 * _MOST_COST


class Words(NamedTuple):
    """Stands for a line, however it is spaced."""

    digest: int
    length: int | None  # None if the line was forgotten in a history of format 2


class SlowDigest(NamedTuple):
    """A row of the table."""

    hint: int
    digest: bytes
    cost: int


class KeptOut:
    def __init__(self, database: Database) -> None:
        self._db = database

    def digests_for(self, lines: Sequence[Words]) -> list[SlowDigest]:
        """Takes a second or two at most. Call it outside a transaction."""
        with self._db.transaction():
            if self._db.setting(_SALT) is None:
                self._db.set(_SALT, os.urandom(_SALT_SIZE).hex())
        salt = self._db.setting(_SALT)
        cost = _MOST_COST
        while cost > _LEAST_COST and cost * len(lines) > _COST_OF_A_BATCH:
            cost //= 2
        return [SlowDigest(_hint(line, salt), _slow(line, salt, cost), cost) for line in lines]

    def add(self, row: SlowDigest) -> None:
        self._db.rows("REPLACE INTO kept_out VALUES (?, ?, ?)", *row)

    def remove(self, line: Words) -> None:
        if salt := self._db.setting(_SALT):
            for row in self._rows_of(line, salt):
                self._db.rows("DELETE FROM kept_out WHERE hint = ? AND digest = ?", *row[:2])

    def test(self) -> Callable[[Words], bool] | None:
        """Tells whether a line is kept out. None if no line is."""
        salt = self._db.setting(_SALT)
        if not salt:
            return None
        hints = {hint for (hint,) in self._db.rows("SELECT hint FROM kept_out")}
        is_kept_out = cache(lambda line: bool(self._rows_of(line, salt)))
        return lambda line: not hints.isdisjoint(_both_hints(line, salt)) and is_kept_out(line)

    def _rows_of(self, line: Words, salt: str) -> list[SlowDigest]:
        query = "SELECT hint, digest, cost FROM kept_out WHERE hint IN (?, ?)"
        rows = [SlowDigest(*row) for row in self._db.rows(query, *_both_hints(line, salt))]
        digests = {cost: _slow(line, salt, cost) for cost in {row.cost for row in rows}}
        return [row for row in rows if row.digest == digests[row.cost]]


def _both_hints(line: Words, salt: str) -> tuple[int, int]:
    return _hint(line, salt), _hint(Words(line.digest, None), salt)


def _hint(line: Words, salt: str) -> int:
    """Negative if the length is not known."""
    quick = digest(f"{salt}{line.digest}")
    if line.length is None:
        return -1 - quick % _HINTS_WITHOUT_LENGTH
    return line.length * _HINTS_OF_A_LENGTH + quick % _HINTS_OF_A_LENGTH


def _slow(line: Words, salt: str, cost: int) -> bytes:
    from hashlib import scrypt  # it loads OpenSSL, which most terminals never need

    secret = str(line.digest).encode()
    return scrypt(secret, salt=salt.encode(), n=cost, r=8, p=1, dklen=_DIGEST_SIZE)
