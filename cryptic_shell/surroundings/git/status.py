"""What has changed in a working tree, told as git first tells it: by each file's time and size."""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from cryptic_shell.surroundings.disk.files import politely, read_lines
from cryptic_shell.surroundings.git.ignore import Rules, is_ignored, read_rules
from cryptic_shell.surroundings.git.index import (
    NOT_COMPARED,
    Index,
    fingerprint,
    folders_above,
    read_index,
)
from cryptic_shell.surroundings.git.repository import find_repository

# Both chosen. This runs after every command, and in a larger tree covers what is below the
# prompt first, and then the folders where a file was staged most lately.
MOST_COMPARED = 6_000  # entries
MOST_UNTRACKED = 300  # entries matched against the ignore rules


@dataclass
class Status:
    """Paths are from the root, and a folder's ends in a slash."""

    root: str  # with its slash
    index: Index
    changed: set[str] = field(
        default_factory=set
    )  # edited, deleted or untracked; and the folders above
    untracked: set[str] = field(default_factory=set)  # of a folder, only the folder itself
    deleted: dict[str, list[str]] = field(default_factory=dict)  # by folder
    ignored: set[str] = field(default_factory=set)
    modified: dict[str, float] = field(
        default_factory=dict
    )  # by folder: its newest file, at any depth
    liveliest: list[str] = field(default_factory=list)  # those folders, the last modified first

    @property
    def size(self) -> int:
        """What it costs to keep, in names. The index is mostly shared with other folders' results."""
        return len(self.changed) + len(self.modified) + self.index.sizes[""] // 4

    def inner(self, real_folder: str) -> str | None:
        """A folder's path from the root, if it is in the working tree."""
        folder = real_folder.rstrip("/") + "/"
        return folder[len(self.root) :] if folder.startswith(self.root) else None


def read_status(folder: str, home: str) -> Status | None:
    repository = find_repository(folder)
    if repository is None or (index := read_index(f"{repository.own}/index")) is None:
        return None
    status = Status(repository.root.rstrip("/") + "/", index)
    general = [f"{home}/.config/git/ignore", f"{repository.common}/info/exclude"]
    scan = _Scan(status, [("", read_rules(path)) for path in general])
    here = status.inner(os.path.realpath(folder)) or ""
    for inner in sorted(index.folders, key=lambda inner: not inner.startswith(here)):
        if scan.compared >= MOST_COMPARED:
            break
        scan.compare(inner)
    status.liveliest = sorted(status.modified, key=status.modified.__getitem__, reverse=True)
    return status


class _Scan:
    def __init__(self, status: Status, general_rules: Rules) -> None:
        self.status = status
        self.general_rules = general_rules
        self.compared = 0

    def compare(self, folder: str) -> None:
        status = self.status
        staged = status.index.folders[folder]
        try:
            with os.scandir(status.root + folder) as found:
                entries = {entry.name: entry for entry in islice(found, MOST_COMPARED)}
        except OSError:
            entries = {}  # the whole folder has been deleted
        self.compared += len(entries) + 1
        newest = 0.0
        for name, was in politely(staged.items()) if len(entries) < MOST_COMPARED else ():
            if was == NOT_COMPARED:
                continue
            if name not in entries:
                status.deleted.setdefault(folder, []).append(name)
                self._mark_changed(folder + name)
                continue
            with suppress(OSError):
                now = entries[name].stat(follow_symlinks=False)
                newest = max(newest, now.st_mtime)
                if fingerprint(int(now.st_mtime), now.st_size) != was:
                    self._mark_changed(folder + name)
        if status.index.is_complete:
            others = [
                entry for name, entry in entries.items() if name not in staged and name != ".git"
            ]
            newest = max(newest, self._sort_untracked(folder, others))
        for above in (folder, *folders_above(folder)):
            status.modified[above] = max(newest, status.modified.get(above, 0.0))

    def _sort_untracked(self, folder: str, entries: list[os.DirEntry[str]]) -> float:
        """Tell the ignored from the new. Returns the time of the newest new file."""
        status, newest, rules = self.status, 0.0, None
        for entry in politely(entries):
            is_folder = entry.is_dir(follow_symlinks=False)
            path = folder + entry.name + "/" * is_folder
            if (
                path in status.index.folders
                or len(status.ignored) + len(status.untracked) >= MOST_UNTRACKED
            ):
                continue
            rules = rules or self._rules(folder)
            if is_ignored(folder + entry.name, is_folder, rules) or (
                is_folder and self._ignores_all(path)
            ):
                status.ignored.add(path)
                continue
            status.untracked.add(path)
            self._mark_changed(path)
            if not is_folder:
                with suppress(OSError):
                    newest = max(newest, entry.stat(follow_symlinks=False).st_mtime)
        return newest

    def _ignores_all(self, folder: str) -> bool:
        """Caches and virtual environments keep out of git with a `*` in an ignore file of their own."""
        return "*" in read_lines(f"{self.status.root}{folder}.gitignore")

    def _rules(self, folder: str) -> Rules:
        folders = reversed((folder, *folders_above(folder)))
        own = [(above, read_rules(f"{self.status.root}{above}.gitignore")) for above in folders]
        return [*self.general_rules, *own]

    def _mark_changed(self, path: str) -> None:
        self.status.changed.update((path, *folders_above(path)))
