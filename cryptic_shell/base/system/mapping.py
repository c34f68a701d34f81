"""Holding a large file for reading, while others may still replace or remove it."""

import os
import weakref
from io import BytesIO
from mmap import ACCESS_READ, mmap
from pathlib import Path

from cryptic_shell.base import system
from cryptic_shell.base.system.disks import once_not_in_use


class MappedFile:
    """It costs no time and no memory until it is used, but it stays open."""

    def __init__(self, path: Path) -> None:
        self.stream = path.open("rb")
        weakref.finalize(self, self.stream.close)

    def content(self) -> mmap:
        return mmap(self.stream.fileno(), 0, access=ACCESS_READ)

    def size_and_time(self) -> tuple[int, int]:
        """These change if somebody writes into the file."""
        status = os.fstat(self.stream.fileno())
        return status.st_size, status.st_mtime_ns


class CopiedFile:
    """The same for Windows: it is read whole and closed at once."""

    def __init__(self, path: Path) -> None:
        self._content = once_not_in_use(path.read_bytes)
        self.stream = BytesIO(self._content)

    def content(self) -> bytes:
        return self._content

    def size_and_time(self) -> tuple[int, int]:
        return len(self._content), 0


def hold_file(path: Path) -> MappedFile | CopiedFile:
    return MappedFile(path) if system.CAN_REPLACE_OPEN_FILES else CopiedFile(path)
