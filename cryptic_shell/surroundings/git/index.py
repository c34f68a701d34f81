"""git's index: the tracked files, and how each looked when it was staged. See gitformat-index(5)."""

import os
import struct
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from cryptic_shell.surroundings.disk.files import politely, read_bytes, until_changed

MOST_TRACKED = 30_000  # files; chosen, for some 5 MB of memory
MOST_BYTES = 200 * MOST_TRACKED
_HEADER = struct.Struct(">4sII")  # signature, version, number of entries
_STAT = struct.Struct(">8xI12xI8xI")  # the second of the last change, the mode, the size
_HASH_SIZES = (20, 32)  # SHA-1 and SHA-256
_HAS_MORE_FLAGS, _CONFLICT_STAGE, _NAME_LENGTH = 0x4000, 0x3000, 0x0FFF
_SKIP_WORKTREE = 0x4000  # among the further flags
_FOLDER_BIT = 0o040000  # set for a submodule, and for a folder that a sparse index leaves out

# What a file had when staged is one number: see `fingerprint`. These two match no file.
NOT_COMPARED, IN_CONFLICT = -1, -2


class Index(NamedTuple):
    # "src/app/" or "" -> the name of a file -> its fingerprint. The folder with the newest file is first.
    folders: dict[str, dict[str, int]]
    sizes: dict[str, int]  # "src/app/" -> how many files it holds, at any depth
    parents: frozenset[str]  # the folders that hold folders
    is_complete: bool


def fingerprint(modified: int, size: int) -> int:
    """The index has 32 bits of each. Nanoseconds are left out, as by a git that is built without them."""
    return (modified & 0xFFFFFFFF) << 32 | size & 0xFFFFFFFF


@until_changed(most=3)
def read_index(path: str) -> Index | None:
    """None if it cannot be read. A missing index is an empty one, as in a new repository."""
    content = read_bytes(path, MOST_BYTES)
    if not content:
        return _index_of((), is_complete=True)
    for hash_size in _HASH_SIZES:
        with suppress(struct.error, ValueError, IndexError):
            is_complete = _HEADER.unpack_from(content)[2] <= MOST_TRACKED
            return _index_of(_entries(content, hash_size), is_complete)
    return None


def _index_of(entries: Iterable[tuple[str, int]], is_complete: bool) -> Index:
    folders: dict[str, dict[str, int]] = {"": {}}
    for name, staged in politely(entries):
        cut = name.rfind("/") + 1
        folders.setdefault(name[:cut], {})[name[cut:]] = staged
    sizes: dict[str, int] = {}
    for folder, files in politely(list(folders.items())):
        for above in (folder, *folders_above(folder)):
            sizes[above] = sizes.get(above, 0) + len(files)
            folders.setdefault(above, {})
    parents = frozenset(next(folders_above(folder)) for folder in politely(folders) if folder)
    # A fingerprint sorts by time.
    latest = {folder: max(files.values(), default=0) for folder, files in politely(folders.items())}
    folders = {
        folder: folders[folder] for folder in sorted(latest, key=latest.__getitem__, reverse=True)
    }
    return Index(folders, sizes, parents, is_complete)


def folders_above(path: str) -> Iterator[str]:
    """For "a/b/c" or "a/b/c/": "a/b/", "a/" and ""."""
    while path:
        path = path[: path.rfind("/", 0, -1) + 1]
        yield path


def _entries(content: bytes, hash_size: int) -> Iterator[tuple[str, int]]:
    """Raises ValueError if the content is no index with hashes of that size."""
    signature, version, count = _HEADER.unpack_from(content)
    if signature != b"DIRC" or version not in (2, 3, 4):
        raise ValueError
    start, name = _HEADER.size, b""
    for _ in range(min(count, MOST_TRACKED)):
        modified, mode, size = _STAT.unpack_from(content, start)
        at = start + _STAT.size + hash_size + 2
        flags, more_flags = content[at - 2] << 8 | content[at - 1], 0
        if flags & _HAS_MORE_FLAGS:
            more_flags, at = content[at] << 8, at + 2
        if version == 4:  # a name is the one before, less so many bytes, and then its own
            dropped, at = _number(content, at)
            end = content.index(0, at)
            name, start = name[: len(name) - dropped] + content[at:end], end + 1
        else:  # an entry is padded with zeros to a multiple of eight bytes
            end = content.index(0, at)
            name, start = content[at:end], start + (end - start + 8) // 8 * 8
        # A path must stay inside the working tree, since it will be looked at.
        if (
            not name
            or len(name) != flags & _NAME_LENGTH
            or b"/../" in b"/" + name
            or name[:1] == b"/"
        ):
            raise ValueError
        if mode & _FOLDER_BIT or more_flags & _SKIP_WORKTREE:
            yield os.fsdecode(name).rstrip("/"), NOT_COMPARED
        else:
            yield (
                os.fsdecode(name),
                IN_CONFLICT if flags & _CONFLICT_STAGE else fingerprint(modified, size),
            )
    if content.startswith(b"link", start):  # a split index: most entries are in another file
        raise ValueError


def _number(content: bytes, at: int) -> tuple[int, int]:
    """A number in git's offset encoding, and where it ends. Two bytes are enough for a path's length."""
    if content[at] < 0x80:
        return content[at], at + 1
    return ((content[at] & 0x7F) + 1) << 7 | content[at + 1], at + 2
