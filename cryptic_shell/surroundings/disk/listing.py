"""What a folder holds. The names are one read, and their times another.

Names come quickly and are what a key needs most. Times cost a system call each, and asking for that
of a mount point or a link can hang.
"""

import os
import stat
from bisect import bisect_left
from itertools import islice
from typing import NamedTuple

from cryptic_shell.surroundings.disk.files import stat_or_none, with_pauses

# Both chosen, so that either read takes a worker some milliseconds at most.
MOST_LISTED = 5_000
MOST_EXAMINED = 2_000
_LAST_CHARACTER = "\U0010ffff"
_EXECUTABLE_BITS = stat.S_IXUSR | stat.S_IXGRP | stat.S_IXOTH


class Listing(NamedTuple):
    real_path: str = ""
    names: tuple[str, ...] = ()  # sorted
    folders: frozenset[str] = frozenset()  # links to folders are not among them
    exists: bool = True
    is_complete: bool = True  # false if the folder is too large, or may not be read

    @property
    def size(self) -> int:
        return len(self.names)

    def has(self, name: str) -> bool:
        at = bisect_left(self.names, name)
        return self.names[at : at + 1] == (name,)

    def starting(self, start: str) -> range:
        """The indexes of the names that begin with `start`."""
        first = bisect_left(self.names, start)
        return range(first, bisect_left(self.names, start + _LAST_CHARACTER))


MISSING = Listing(exists=False)


class Details(NamedTuple):
    is_folder: bool = False
    modified: float = 0.0  # seconds since the epoch; 0 if not known
    is_executable: bool = False


def list_folder(path: str) -> Listing:
    try:
        with os.scandir(path) as found:
            entries = list(islice(found, MOST_LISTED))
        folders = frozenset(
            entry.name for entry in with_pauses(entries) if entry.is_dir(follow_symlinks=False)
        )
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return MISSING
    except OSError:
        return Listing(is_complete=False)
    names = tuple(sorted(entry.name for entry in entries))
    return Listing(os.path.realpath(path), names, folders, is_complete=len(names) < MOST_LISTED)


def examine(path: str) -> dict[str, Details]:
    """The details of a folder's entries, with links followed, the last modified first."""
    try:
        with os.scandir(path) as entries:
            names = [entry.name for entry in islice(entries, MOST_EXAMINED)]
    except (OSError, ValueError):
        return {}
    details = {}
    for name in with_pauses(names):
        if found := stat_or_none(f"{path}/{name}"):
            is_executable = bool(found.st_mode & _EXECUTABLE_BITS)
            details[name] = Details(stat.S_ISDIR(found.st_mode), found.st_mtime, is_executable)
    return dict(sorted(details.items(), key=lambda entry: -entry[1].modified))
