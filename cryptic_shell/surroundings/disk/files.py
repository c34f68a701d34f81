"""Reading files that anybody may have written. Only workers call these."""

import os
import stat
import time
from codecs import BOM_UTF8
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import TypeVar

from cryptic_shell.base.system.disks import READ_WITHOUT_WAITING

T = TypeVar("T")

MOST_BYTES = 512 * 1024  # of a text file; chosen to hold the longest manual pages
LONGEST_LINE = 2000  # characters; the rest is dropped, which bounds what a pattern can cost
WORK_SECONDS = 0.0002  # between pauses; left alone, a worker would keep the interpreter for 5 ms


def with_pauses(items: Iterable[T]) -> Iterator[T]:
    """`items`, with pauses in which the thread that answers keys can have the interpreter."""
    pause_at = time.monotonic() + WORK_SECONDS
    for item in items:
        if time.monotonic() > pause_at:
            time.sleep(0)
            pause_at = time.monotonic() + WORK_SECONDS
        yield item


def stat_or_none(path: str) -> os.stat_result | None:
    try:
        return os.stat(path)
    except (OSError, ValueError):
        return None


def is_file(path: str) -> bool:
    found = stat_or_none(path)
    return found is not None and stat.S_ISREG(found.st_mode)


def read_bytes(path: str, most: int = MOST_BYTES, *, tail: bool = False) -> bytes:
    """The start or end of a regular file. Anything else is empty: opening a device has effects."""
    if not is_file(path):
        return b""
    try:
        # The flags are for a file that is replaced between the test and here.
        with open(os.open(path, READ_WITHOUT_WAITING), "rb") as file:
            size = os.fstat(file.fileno()).st_size
            if tail:
                file.seek(max(0, size - most))
            return file.read(min(most, size)) or b""
    except OSError:
        return b""


def lines_of(content: bytes) -> Iterator[str]:
    for line in with_pauses(content.removeprefix(BOM_UTF8).splitlines()):
        yield os.fsdecode(line[:LONGEST_LINE])


def read_lines(path: str) -> Iterator[str]:
    return lines_of(read_bytes(path))


def first_line(path: str) -> str:
    return next(lines_of(read_bytes(path, LONGEST_LINE)), "").strip()


def until_changed(most: int) -> Callable[[Callable[[str], T]], Callable[[str], T]]:
    """Keep what a function makes of a file or folder until that changes, for `most` paths."""

    def decorate(parse: Callable[[str], T]) -> Callable[[str], T]:
        @lru_cache(maxsize=most)
        def slot_of(_path: str) -> list[tuple[object, T]]:
            """Holds at most one pair: the version that was parsed last, and what came of it."""
            return []

        def parse_current(path: str) -> T:
            version, slot = _version_of(path), slot_of(path)
            for parsed_version, result in slot:
                if parsed_version == version:
                    return result
            result = parse(path)
            slot[:] = [(version, result)]
            return result

        return parse_current

    return decorate


def _version_of(path: str) -> tuple[int, ...] | None:
    found = stat_or_none(path)
    if found is None:
        return None
    return found.st_mtime_ns, found.st_ctime_ns, found.st_size, found.st_ino


def upwards(folder: str) -> Iterator[str]:
    """`folder` with its links resolved, then each folder above it."""
    folder = os.path.realpath(folder)
    yield folder
    while (above := os.path.dirname(folder)) != folder:
        folder = above
        yield folder


def nearest(folder: str, names: Iterable[str]) -> str | None:
    """The first file with one of `names`, in `folder` or above it."""
    paths = (os.path.join(above, name) for above in upwards(folder) for name in names)
    return next(filter(is_file, paths), None)
