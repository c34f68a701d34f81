"""git's index: the tracked files, and how each looked when staged. See gitformat-index(5)."""

import os
import struct
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from cryptic_shell.surroundings.disk.files import read_bytes, until_changed, with_pauses
from cryptic_shell.surroundings.git.binary import read_varint

MOST_TRACKED = 30_000  # files; chosen, for some 5 MB of memory
MOST_BYTES = 200 * MOST_TRACKED
_HEADER = struct.Struct(">4sII")  # signature, version, number of entries
_STAT = struct.Struct(">8xI12xI8xI")  # the second of the last change, the mode, the size
_FLAGS = struct.Struct(">H")
_HASH_SIZES = (20, 32)  # SHA-1 and SHA-256
_HAS_MORE_FLAGS, _CONFLICT_STAGE, _NAME_LENGTH = 0x4000, 0x3000, 0x0FFF
_SKIP_WORKTREE = 0x4000  # among the further flags
_FOLDER_BIT = 0o040000  # set for a submodule, and for a folder that a sparse index leaves out

# What a file had when staged is one number: see `fingerprint`. These two match no file.
NOT_COMPARED, IN_CONFLICT = -1, -2


class Index(NamedTuple):
    # "src/app/" or "" -> the name of a file -> its fingerprint.
    # The folder with the newest file is first.
    folders: dict[str, dict[str, int]]
    sizes: dict[str, int]  # "src/app/" -> how many files it holds, at any depth
    parents: frozenset[str]  # the folders that hold folders
    is_complete: bool


def fingerprint(modified: int, size: int) -> int:
    """The index has 32 bits of each. Nanoseconds are left out, since not every git writes them."""
    return (modified & 0xFFFFFFFF) << 32 | size & 0xFFFFFFFF


@until_changed(most=3)
def read_index(path: str) -> Index | None:
    """None if it cannot be read. A missing index is an empty one, as in a new repository."""
    content = read_bytes(path, MOST_BYTES)
    if not content:
        return _index_of((), is_complete=True)
    for hash_size in _HASH_SIZES:  # the index does not say which it has
        with suppress(struct.error, ValueError, IndexError):
            is_complete = _HEADER.unpack_from(content)[2] <= MOST_TRACKED
            return _index_of(_entries(content, hash_size), is_complete)
    return None


def _index_of(entries: Iterable[tuple[str, int]], is_complete: bool) -> Index:
    folders: dict[str, dict[str, int]] = {"": {}}
    for name, staged in with_pauses(entries):
        cut = name.rfind("/") + 1
        folders.setdefault(name[:cut], {})[name[cut:]] = staged
    sizes: dict[str, int] = {}
    for folder, files in with_pauses(list(folders.items())):
        for above in (folder, *folders_above(folder)):
            sizes[above] = sizes.get(above, 0) + len(files)
            folders.setdefault(above, {})
    parents = frozenset(parent_folder(folder) for folder in with_pauses(folders) if folder)
    # A fingerprint sorts by time.
    latest = {folder: max(folders[folder].values(), default=0) for folder in with_pauses(folders)}
    newest_first = sorted(latest, key=latest.__getitem__, reverse=True)
    return Index({folder: folders[folder] for folder in newest_first}, sizes, parents, is_complete)


def parent_folder(path: str) -> str:
    """For "a/b/c" or "a/b/c/": "a/b/". For "a": ""."""
    return path[: path.rfind("/", 0, -1) + 1]


def folders_above(path: str) -> Iterator[str]:
    """For "a/b/c" or "a/b/c/": "a/b/", "a/" and ""."""
    while path:
        path = parent_folder(path)
        yield path


def _entries(content: bytes, hash_size: int) -> Iterator[tuple[str, int]]:
    """Each file's path and fingerprint. Raises ValueError if this is no index with such hashes."""
    signature, version, count = _HEADER.unpack_from(content)
    if signature != b"DIRC" or version not in (2, 3, 4):
        raise ValueError("not an index")
    start, name = _HEADER.size, b""
    for _ in range(min(count, MOST_TRACKED)):
        modified, mode, size = _STAT.unpack_from(content, start)
        flags, more_flags, at = _read_flags(content, start + _STAT.size + hash_size)
        if version == 4:  # a name is the one before, less so many bytes, and then its own
            dropped, at = read_varint(content, at)
            end = content.index(0, at)
            name = name[: len(name) - dropped] + content[at:end]
            start = end + 1
        else:  # an entry is padded with zeros to a multiple of eight bytes
            end = content.index(0, at)
            name = content[at:end]
            start += (end - start + 8) // 8 * 8
        if len(name) != flags & _NAME_LENGTH or not _stays_inside(name):
            raise ValueError("not an entry")
        if mode & _FOLDER_BIT or more_flags & _SKIP_WORKTREE:
            yield os.fsdecode(name).rstrip("/"), NOT_COMPARED
        elif flags & _CONFLICT_STAGE:
            yield os.fsdecode(name), IN_CONFLICT
        else:
            yield os.fsdecode(name), fingerprint(modified, size)
    if content.startswith(b"link", start):
        raise ValueError("a split index, most of whose entries are in another file")


def _read_flags(content: bytes, at: int) -> tuple[int, int, int]:
    """An entry's flags, its further flags, and where they end."""
    (flags,) = _FLAGS.unpack_from(content, at)
    at += _FLAGS.size
    if not flags & _HAS_MORE_FLAGS:
        return flags, 0, at
    (more_flags,) = _FLAGS.unpack_from(content, at)
    return flags, more_flags, at + _FLAGS.size


def _stays_inside(path: bytes) -> bool:
    """Whether a path is in the working tree, as it must be, since it will be looked at."""
    return bool(path) and not path.startswith(b"/") and b"/../" not in b"/" + path
