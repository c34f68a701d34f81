"""The outside of a model file. docs/architecture.md describes both versions.

Each starts with a msgpack map of `format`, `version`, a checksum and a `body` of msgpack. From
version 2 on, arrays follow that map, and are mapped into memory rather than read.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from math import prod
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import msgpack
from xxhash import xxh3_64, xxh3_64_digest

from cryptic_shell.base.files import write_private
from cryptic_shell.base.system.mapping import hold_file
from cryptic_shell.errors import CrypticError

if TYPE_CHECKING:
    from cryptic_shell.trees.table import Arrays

FORMAT = "cryptic-shell model"
VERSION = 2
_START: bytes = msgpack.packb("format") + msgpack.packb(FORMAT)  # after the byte that opens the map
_ALIGNMENT = 64  # bytes: a cache line, and a multiple of every item's size
_CHUNK = 2**18  # bytes read at once
_QUICK_TO_CHECK = 2**25  # bytes of arrays, whose checksum takes about 10 ms (measured)


def seal(path: Path, content: dict[str, Any], groups: Mapping[str, "Arrays"]) -> None:
    """Write a model file of plain data, and of named groups of named arrays."""
    index: dict[str, dict[str, object]] = {}
    pieces: list[bytes | memoryview] = []
    size, checksum = 0, xxh3_64()
    for group, arrays in groups.items():
        for name, array in arrays.items():
            array = array.astype(array.dtype.newbyteorder("<"), order="C", copy=False)
            index.setdefault(group, {})[name] = [array.dtype.str, array.shape, size]
            for piece in (array.reshape(-1).view("u1").data, _padding(array.nbytes)):
                pieces.append(piece)
                checksum.update(piece)
                size += len(piece)
    described = {"arrays": index, "arrays size": size, "arrays xxh3": checksum.digest()}
    body = msgpack.packb(content | described, unicode_errors="surrogatepass")
    head = msgpack.packb(
        {"format": FORMAT, "version": VERSION, "xxh3": xxh3_64_digest(body), "body": body}
    )
    write_private(path, [head, _padding(len(head)), *pieces])


def is_sealed(path: Path) -> bool:
    """Whether `path` starts as a model file does. Pipes are left unread."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(1 + len(_START))[1:] == _START
    except OSError:
        return False


class Envelope:
    """An open model file that is ours, not too new, and whole as far as `verify` has been called.

    Every method raises CrypticError, which names the file.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        with self.reading():
            self._file = hold_file(path)
            self._size_and_time = self._file.size_and_time()
            file_size = self._size_and_time[0]
            self.version, body, self._arrays_at = self._head(self._file.stream, file_size)
            self.content: dict[str, Any] = msgpack.unpackb(
                body, unicode_errors="surrogatepass", strict_map_key=False
            )
            arrays_size = self.content["arrays size"] if self.version > 1 else 0
            if self.version > 1 and file_size != self._arrays_at + arrays_size:
                raise CrypticError(f"{path}: the model is damaged or cut short")
        self._is_verified = self.version == 1
        if arrays_size <= _QUICK_TO_CHECK:
            self.verify()

    def arrays(self) -> dict[str, "Arrays"]:
        import numpy as np

        def array(kind: str, shape: list[int], offset: int) -> Any:
            return np.frombuffer(mapped, kind, prod(shape), self._arrays_at + offset).reshape(shape)

        with self.reading():
            mapped = self._file.content()
            groups = {}
            for group, index in self.content["arrays"].items():
                groups[group] = {name: array(*place) for name, place in index.items()}
            return groups

    def verify(self) -> None:
        """Check the arrays against their checksum. One thread may do so while others use them."""
        if self._is_verified:
            return
        checksum = xxh3_64()
        with self.reading():
            # Read, not mapped, so that pages which no key needs stay out of memory.
            self._file.stream.seek(self._arrays_at)
            while chunk := self._file.stream.read(_CHUNK):
                checksum.update(chunk)
            self._expect(checksum.digest(), self.content["arrays xxh3"])
        self._is_verified = True

    def check_unchanged(self) -> None:
        """Call before using the arrays: touching a mapped file that was cut short is fatal.

        We only ever replace a file, which leaves the open one whole, but `cp` writes over it.
        """
        if self._file.size_and_time() != self._size_and_time:
            self._is_verified = False
            self.verify()
            self._size_and_time = self._file.size_and_time()

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Turns whatever a damaged file can cause into one clear error."""
        try:
            yield
        except OSError as error:
            raise CrypticError(f"{self.path}: cannot read: {error.strerror}") from None
        except msgpack.UnpackException:
            raise CrypticError(f"{self.path}: the model is damaged or cut short") from None
        except (ValueError, LookupError, TypeError, AttributeError):
            raise CrypticError(
                f"{self.path}: the model is damaged: its content is not valid"
            ) from None

    def _head(self, file: IO[bytes], size: int) -> tuple[int, bytes, int]:
        """The version, the body, and the offset of the arrays."""
        if file.read(1 + len(_START))[1:] != _START:
            raise CrypticError(f"{self.path}: not a cryptic-shell model")
        file.seek(0)
        unpacker = msgpack.Unpacker(file, max_buffer_size=max(size, _CHUNK), read_size=_CHUNK)
        head = unpacker.unpack()
        version, body, end = head["version"], head.get("body", b""), unpacker.tell()
        if version > VERSION:
            raise CrypticError(f"{self.path}: model format {version} needs a newer cryptic-shell")
        if version == 1:
            from hashlib import sha256

            self._expect(sha256(body).digest(), head["sha256"])
        else:
            file.seek(end)
            self._expect((version, file.read(len(_padding(end)))), (VERSION, _padding(end)))
            self._expect(xxh3_64_digest(body), head["xxh3"])
        return version, body, end + len(_padding(end))

    def _expect(self, found: object, recorded: object) -> None:
        if found != recorded:
            raise CrypticError(f"{self.path}: the model is damaged: its checksum does not match")


def _padding(size: int) -> bytes:
    return bytes(-size % _ALIGNMENT)
