"""The bytes of a file or of stdin, unzipped and held to the size limits."""

import gzip
import io
import os
import stat
import sys
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import BinaryIO

from cryptic_shell.errors import CrypticError

STDIN = Path("-")
# Far beyond any person's history. They stop a wrong file, or a gzip bomb, from taking hours.
MAX_BYTES = 512 << 20
MAX_LINES = 10_000_000
BLOCK = 1 << 20  # bytes read at a time: large enough that the work on each is done in C
_UNZIPPED_PIECE = 1 << 14  # bytes; small, as the piece that meets any damage is lost
_GZIP_MARK = b"\x1f\x8b"


class ByteStream:
    """Iterating gives blocks of about `BLOCK` bytes. Then `cut_short` tells of damaged gzip."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = "stdin" if path == STDIN else str(path)
        self.zipped = False
        self.cut_short = False

    def __iter__(self) -> Iterator[bytes]:
        try:
            with self._opened() as file:
                if _is_on_disk(file):
                    # Measuring is far quicker than parsing: refuse a huge file before it is used.
                    start = file.tell()
                    for _ in self._limited(file):
                        pass
                    file.seek(start)
                yield from self._limited(file)
        except OSError as error:
            raise CrypticError(f"{self.name}: cannot read: {error.strerror or error}") from None

    def _opened(self) -> AbstractContextManager[BinaryIO]:
        if self.path != STDIN:
            return self.path.open("rb")
        if sys.stdin is None:
            raise CrypticError("stdin: cannot read: it is closed")
        return nullcontext(sys.stdin.buffer)

    def _limited(self, file: BinaryIO) -> Iterator[bytes]:
        size = feeds = returns = 0
        for block in self._blocks(file):
            size += len(block)
            feeds += block.count(b"\n")
            returns += block.count(b"\r")
            if size > MAX_BYTES or max(feeds, returns) > MAX_LINES:
                limit = f"{MAX_BYTES >> 20} MiB" if size > MAX_BYTES else f"{MAX_LINES:,} lines"
                unzipped = " once unzipped" if self.zipped else ""
                raise CrypticError(f"{self.name}: too large: over the limit of {limit}{unzipped}")
            yield block

    def _blocks(self, file: BinaryIO) -> Iterator[bytes]:
        block = file.read(BLOCK)
        self.zipped = block.startswith(_GZIP_MARK)
        if self.zipped:
            yield from self._unzipped(_Rewound(block, file))
            return
        while block:
            yield block
            # A short block is the last: asking a terminal again would wait for a second Ctrl-D.
            block = file.read(BLOCK) if len(block) == BLOCK else b""

    def _unzipped(self, file: "_Rewound") -> Iterator[bytes]:
        block = bytearray()
        try:
            with gzip.GzipFile(fileobj=file, mode="rb") as archive:
                while piece := archive.read1(_UNZIPPED_PIECE):
                    block += piece
                    if len(block) >= BLOCK:
                        yield bytes(block)
                        block.clear()
        except (EOFError, gzip.BadGzipFile, zlib.error):
            self.cut_short = True
        if block:
            yield bytes(block)


def _is_on_disk(file: BinaryIO) -> bool:
    """Whether it can be read twice. `seekable` will not do: on Windows a pipe claims to be."""
    try:
        return stat.S_ISREG(os.fstat(file.fileno()).st_mode)
    except io.UnsupportedOperation:
        return False


class _Rewound:
    """A file with its first bytes put back, which works for a pipe too."""

    def __init__(self, head: bytes, file: BinaryIO) -> None:
        self._head = head
        self._at = 0
        self._file = file

    def read(self, size: int, /) -> bytes:
        piece = self._head[self._at : self._at + size]
        self._at += len(piece)
        return piece + self._file.read(size - len(piece))

    def seek(self, offset: int, /) -> int:
        raise OSError("cannot seek")
