"""Refs in git's reftable format, which its technical documentation describes under that name.

`reftable/tables.list` names a stack of tables, of which a later one overrides. A table is a header,
blocks of refs, indexes that are not needed here, compressed blocks of the reflog, and a footer.
"""

import os
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cryptic_shell.surroundings.disk.files import read_bytes, read_lines, until_changed, with_pauses
from cryptic_shell.surroundings.git.binary import read_varint

MOST_TABLES = 32  # git merges them, so that there are seldom more than ten
MOST_BYTES = 4 * 1024 * 1024  # of one table; some 100,000 refs
MOST_MOVES = 350  # of HEAD, from one table
_HEADER_SIZES = {1: 24, 2: 28}  # by version; the second names its hash
_FOOTER_SIZE = 44  # after its copy of the header: five positions and a checksum
_LOG_POSITION = slice(-20, -12)  # the fourth of those
_BLOCK_HEADER_SIZE = 4  # a letter for its kind, and its length
_RESTART_SIZE = 3  # a block ends with places to start reading from, and two bytes that count them
_TIME_ZONE_SIZE = 2
_DELETED, _SYMBOLIC = 0, 3  # kinds of record; 1 and 2 are a ref with so many hashes


class Reftable(NamedTuple):
    # The name of each ref -> the ref that it points to, "" if that is a commit, None if deleted.
    refs: dict[str, str | None]
    head_log: list[str]  # the messages of HEAD's reflog, the latest first
    is_complete: bool


def read_stack(git_folder: str) -> Reftable:
    """All the tables of a repository as one."""
    folder = os.path.join(git_folder, "reftable")
    names = list(read_lines(f"{folder}/tables.list"))
    refs: dict[str, str | None] = {}
    head_log: list[str] = []
    is_complete = 0 < len(names) <= MOST_TABLES
    for name in names[-MOST_TABLES:]:
        table = _read_table(f"{folder}/{os.path.basename(name)}")
        refs |= table.refs
        head_log = table.head_log + head_log
        is_complete = is_complete and table.is_complete
    return Reftable(refs, head_log, is_complete)


@until_changed(most=MOST_TABLES)
def _read_table(path: str) -> Reftable:
    """As much of it as can be read: it may be too large, damaged, or just merged away."""
    refs: dict[str, str | None] = {}
    try:
        table = _TableFile(read_bytes(path, MOST_BYTES))
        refs.update(with_pauses(table.refs()))
        head_log = list(islice(with_pauses(table.head_log()), MOST_MOVES))
    except (ValueError, LookupError, zlib.error):
        return Reftable(refs, [], is_complete=False)
    return Reftable(refs, head_log, is_complete=True)


class _Records:
    """A cursor over the records of one block."""

    def __init__(self, content: bytes, start: int, end: int) -> None:
        self._content, self._at = content, start
        restarts = int.from_bytes(content[end - 2 : end])
        self._end = end - 2 - restarts * _RESTART_SIZE

    def __iter__(self) -> Iterator[tuple[bytes, int]]:
        """Each record's key and kind. The caller reads its value before asking for the next."""
        key = b""
        while self._at < self._end:
            shared = self.number()  # bytes of the key before
            length, kind = divmod(self.number(), 8)
            key = key[:shared] + self.take(length)
            yield key, kind

    def number(self) -> int:
        number, self._at = read_varint(self._content, self._at)
        return number

    def take(self, length: int) -> bytes:
        self._at += length
        return self._content[self._at - length : self._at]

    def text(self) -> str:
        return os.fsdecode(self.take(self.number()))


class _TableFile:
    def __init__(self, content: bytes) -> None:
        if not content.startswith(b"REFT"):
            raise ValueError("not a reftable")
        self._content = content
        self._header = content[: _HEADER_SIZES[content[4]]]
        self._hash_size = 32 if self._header[24:] == b"s256" else 20

    def refs(self) -> Iterator[tuple[str, str | None]]:
        content = self._content
        start, at = 0, len(self._header)  # the first block's length counts the header
        while content[at : at + 1] == b"r":
            end = start + int.from_bytes(content[at + 1 : at + _BLOCK_HEADER_SIZE])
            if not at < end <= len(content):
                raise ValueError("a block is cut short")
            yield from self._refs_in(_Records(content, at + _BLOCK_HEADER_SIZE, end))
            while content[end] == 0:  # padding
                end += 1
            start = at = end

    def head_log(self) -> Iterator[str]:
        for records in self._log_blocks():
            for key, kind in records:
                name = key.partition(b"\0")[0]
                if name > b"HEAD":  # the keys are sorted
                    return
                if kind == _DELETED:
                    continue
                records.take(2 * self._hash_size)  # the old commit and the new
                _author, _address, _time = records.text(), records.text(), records.number()
                records.take(_TIME_ZONE_SIZE)
                message = records.text()
                if name == b"HEAD":
                    yield message

    def _refs_in(self, records: _Records) -> Iterator[tuple[str, str | None]]:
        for key, kind in records:
            name = os.fsdecode(key)
            records.number()  # which update wrote it
            if kind == _DELETED:
                yield name, None
            elif kind == _SYMBOLIC:
                yield name, records.text()
            else:
                records.take(kind * self._hash_size)
                yield name, ""

    def _log_blocks(self) -> Iterator[_Records]:
        content = self._content
        if not content[:-_FOOTER_SIZE].endswith(self._header):
            raise ValueError("no footer")
        at = int.from_bytes(content[_LOG_POSITION]) or len(self._header)
        while content[at : at + 1] == b"g":
            inflater = zlib.decompressobj()
            block = inflater.decompress(content[at + _BLOCK_HEADER_SIZE :], MOST_BYTES)
            yield _Records(block, 0, len(block))
            at = len(content) - len(inflater.unused_data)
