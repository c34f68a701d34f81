"""What has changed in a working tree, told as git first tells it: by each file's time and size."""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from cryptic_shell.base.patterns import SlowPatternError
from cryptic_shell.surroundings.disk.files import with_pauses
from cryptic_shell.surroundings.git.ignore import IgnoreRules
from cryptic_shell.surroundings.git.index import (
    NOT_COMPARED,
    Index,
    fingerprint,
    folders_above,
    read_index,
)
from cryptic_shell.surroundings.git.repository import find_repository

# All chosen. This runs after every command, and in a larger tree covers what is below the
# prompt first, and then the folders where a file was staged most lately.
MOST_COMPARED = 6_000  # entries
MOST_UNTRACKED = 300  # entries of tracked folders that are matched against the ignore rules
MOST_INSIDE_UNTRACKED = 300  # the same, for those of untracked folders
INDEX_SHARERS = 4  # the folders whose results are taken to share one index

_Entry = os.DirEntry[str]


@dataclass
class Status:
    """Paths are from the root, and a folder's ends in a slash."""

    root: str  # with its slash
    index: Index
    # Edited, deleted or untracked; and the folders above those.
    changed: set[str] = field(default_factory=set)
    # In these two, a folder stands for all that is in it.
    untracked: set[str] = field(default_factory=set)
    ignored: set[str] = field(default_factory=set)
    deleted: dict[str, list[str]] = field(default_factory=dict)  # by folder
    # By folder: the time of its newest file, at any depth.
    modified: dict[str, float] = field(default_factory=dict)
    liveliest: list[str] = field(default_factory=list)  # those folders, the last modified first

    @property
    def size(self) -> int:
        """What it costs to keep, in names."""
        return len(self.changed) + len(self.modified) + self.index.sizes[""] // INDEX_SHARERS

    def inner(self, real_folder: str) -> str | None:
        """A folder's path from the root, if it is in the working tree."""
        folder = real_folder.rstrip("/") + "/"
        return folder[len(self.root) :] if folder.startswith(self.root) else None


def read_status(folder: str, home: str) -> Status | None:
    """None outside a repository, and where its index or its ignore rules cannot be followed."""
    repository = find_repository(folder)
    if repository is None or (index := read_index(f"{repository.own}/index")) is None:
        return None
    status = Status(repository.root.rstrip("/") + "/", index)
    here = status.inner(os.path.realpath(folder)) or ""
    try:
        scan = _TreeScan(status, IgnoreRules(repository, home))
        for inner in sorted(index.folders, key=lambda inner: not inner.startswith(here)):
            if scan.compared >= MOST_COMPARED:
                break
            scan.compare(inner)
    except SlowPatternError:
        return None
    status.liveliest = sorted(status.modified, key=status.modified.__getitem__, reverse=True)
    return status


class _TreeScan:
    """Fills in a status, a tracked folder at a time."""

    def __init__(self, status: Status, rules: IgnoreRules) -> None:
        self._status, self._rules = status, rules
        self._untracked_left = MOST_UNTRACKED
        self._inside_untracked_left = MOST_INSIDE_UNTRACKED
        self.compared = 0

    def compare(self, folder: str) -> None:
        status = self._status
        entries = self._entries(folder, MOST_COMPARED)
        self.compared += len(entries) + 1
        newest = 0.0
        if len(entries) < MOST_COMPARED:  # or a file that was not listed would seem deleted
            newest = self._compare_tracked(folder, entries)
        if status.index.is_complete:  # or a tracked file would seem new
            newest = max(newest, self._sort_untracked(folder, entries))
        for above in (folder, *folders_above(folder)):
            status.modified[above] = max(newest, status.modified.get(above, 0.0))

    def _compare_tracked(self, folder: str, entries: dict[str, _Entry]) -> float:
        """Find the edited and the deleted. Returns the time of the newest file."""
        newest = 0.0
        for name, staged in with_pauses(self._status.index.folders[folder].items()):
            if staged == NOT_COMPARED:
                continue
            if name not in entries:
                self._status.deleted.setdefault(folder, []).append(name)
                self._mark_changed(folder + name)
                continue
            with suppress(OSError):
                now = entries[name].stat(follow_symlinks=False)
                newest = max(newest, now.st_mtime)
                if fingerprint(int(now.st_mtime), now.st_size) != staged:
                    self._mark_changed(folder + name)
        return newest

    def _sort_untracked(self, folder: str, entries: dict[str, _Entry]) -> float:
        """Tell the ignored from the new. Returns the time of the newest new file."""
        status = self._status
        tracked = status.index.folders[folder]
        newest = 0.0
        for name, entry in with_pauses(entries.items()):
            if name in tracked or name == ".git":
                continue
            path = _path_of(entry, folder)
            if path in status.index.folders or not self._untracked_left:
                continue
            self._untracked_left -= 1
            if not self._would_be_added(path):
                continue
            status.untracked.add(path)
            self._mark_changed(path)
            if not path.endswith("/"):
                with suppress(OSError):
                    newest = max(newest, entry.stat(follow_symlinks=False).st_mtime)
        return newest

    def _would_be_added(self, path: str) -> bool:
        """Whether `git add` would take anything at an untracked path. Notes what is ignored."""
        if self._rules.ignores(path):
            self._status.ignored.add(path)
            return False
        if not path.endswith("/"):
            return True
        entries = self._entries(path, self._inside_untracked_left + 1)
        if ".git" in entries:  # a repository of its own
            return True
        if len(entries) > self._inside_untracked_left:
            # Caches and virtual environments keep out of git by a `*` in an ignore file inside.
            is_wanted = not self._rules.ignores(path + ".gitignore")
        else:
            self._inside_untracked_left -= len(entries)
            verdicts = [self._would_be_added(_path_of(entry, path)) for entry in entries.values()]
            is_wanted = any(verdicts)
        if entries and not is_wanted:
            self._status.ignored.add(path)
        return is_wanted

    def _entries(self, folder: str, most: int) -> dict[str, _Entry]:
        try:
            with os.scandir(self._status.root + folder) as found:
                return {entry.name: entry for entry in islice(found, most)}
        except OSError:
            return {}  # the whole folder has been deleted

    def _mark_changed(self, path: str) -> None:
        self._status.changed.update((path, *folders_above(path)))


def _path_of(entry: _Entry, folder: str) -> str:
    if entry.is_dir(follow_symlinks=False):
        return f"{folder}{entry.name}/"
    return folder + entry.name
