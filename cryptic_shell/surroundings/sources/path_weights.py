"""Weighing a folder's entries, by how well they fit the command and how lately they have changed.

The weights are chosen, not measured. The mixer learns how far to trust them.
"""

import math
import os
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from cryptic_shell.base.names import Name
from cryptic_shell.shell.options import has_option
from cryptic_shell.shell.quoting import escape
from cryptic_shell.surroundings.disk.listing import Details, Listing, examine
from cryptic_shell.surroundings.git.index import folders_above
from cryptic_shell.surroundings.git.status import Status
from cryptic_shell.surroundings.line.places import WordPlace
from cryptic_shell.surroundings.line.table import Takes
from cryptic_shell.surroundings.snapshot import DiskSnapshot
from cryptic_shell.surroundings.sources.source import by_rank


class Fit(NamedTuple):
    """How well each sort of entry fits a kind of argument. A folder on the way always does."""

    file: float
    folder: float  # as the whole word, with no slash
    required: float  # as in `Names`


KINDS = {
    "file": Fit(1.0, 0.0, 0.97),
    "edited": Fit(1.0, 0.0, 0.9),
    "path": Fit(1.0, 0.4, 0.95),
    "changed": Fit(1.0, 0.1, 0.95),
    "tracked": Fit(1.0, 0.1, 0.9),
    "folder": Fit(0.0, 1.0, 0.95),
    "base": Fit(0.0, 1.0, 0.97),
    "destination": Fit(0.0, 1.0, 0.95),
    "new": Fit(0.5, 0.3, 0.3),
    "new-folder": Fit(0.0, 0.2, 0.1),
    "any": Fit(1.0, 0.3, 0.1),
    "command": Fit(1.0, 0.0, 0.97),
}

# What `exists` is multiplied by.
HIDDEN = 0.15
IGNORED = 0.1  # by git
MACHINE_MADE = 0.02
BINARY = 0.2  # where text is read
WRONG_SUFFIX = 0.1  # README.md after `python`
UNCHANGED = 0.02  # after `git add`
NOT_EXECUTABLE = 0.02  # as the first word
SECOND_CHOICE = 0.2  # a path where a branch is usual, as after `git checkout`; a folder on CDPATH
DEAD_END = 0.2  # a slash after a folder that holds no folder, where only folders fit

USUAL_FILE = 0.01  # each file's share of `usual`; a folder's grows with the files in it,
FOLDER_EXPONENT = 0.7  # but less than in proportion: large folders are often generated or vendored
UNKNOWN_FOLDER_FILES = 5  # taken for a folder that git does not track
SAME_TIME_SECONDS = 1.0  # files written so close together came from a program, as in a checkout
AGE_SECONDS = 86_400.0  # recency falls as the root of 1 + the age in these

_MACHINE_MADE_ENDINGS = (
    ".git", "__pycache__", "node_modules", ".DS_Store", ".pyc", ".swp", ".o", ".class", "~",
)  # fmt: skip
_BINARY_ENDINGS = (
    ".png", ".jpg", ".jpeg", ".gif", ".ico", ".pdf", ".woff", ".woff2", ".ttf", ".so", ".mo",
    ".lock",
)  # fmt: skip


class PathQuery(NamedTuple):
    """All that the names for one part of a path depend on."""

    takes: Takes
    folder: str  # where the command works
    before: str  # the folders of the path so far, unquoted
    quote: str  # the quote that is open
    is_second_choice: bool
    wants_changed: bool  # a file that differs from git's index is meant
    refuses_ignored: bool  # as `git add` does, unless it is forced

    @classmethod
    def at(cls, place: WordPlace, folder: str, before: str, quote: str) -> "PathQuery":
        kinds = place.takes.kinds
        is_second_choice = kinds[0] in ("branch", "ref") and not place.options_ended
        wants_changed = "changed" in kinds and not has_option(place.words, ("--staged", "--cached"))
        refuses_ignored = "changed" in kinds and not has_option(place.words, ("-f", "--force"))
        return cls(
            place.takes, folder, before, quote, is_second_choice, wants_changed, refuses_ignored
        )


def path_kinds(takes: Takes, word: str) -> list[str]:
    """The kinds of path that `word` can be. A command is one only once it has a slash."""
    return [kind for kind in takes.kinds if kind in KINDS and (kind != "command" or "/" in word)]


class _FolderInGit:
    """What git knows of the entries of one folder. A folder's name ends in a slash here."""

    def __init__(self, status: Status, inner: str) -> None:
        self._status, self._inner = status, inner
        # The status names an untracked or ignored folder, and not all that is in it.
        above = {inner, *folders_above(inner)}
        self._is_all_new = not status.untracked.isdisjoint(above)
        self._is_all_ignored = not status.ignored.isdisjoint(above)
        self.deleted = status.deleted.get(inner, [])

    def is_ignored(self, name: str) -> bool:
        return self._inner + name in self._status.ignored

    def would_refuse(self, name: str) -> bool:
        return self._is_all_ignored or self.is_ignored(name)

    def is_changed(self, name: str) -> bool:
        if self.would_refuse(name):
            return False
        return self._is_all_new or self._inner + name in self._status.changed

    def last_change_in(self, folder: str) -> float | None:
        return self._status.modified.get(self._inner + folder)

    def files_in(self, folder: str) -> int:
        return self._status.index.sizes.get(self._inner + folder, 0)

    def holds_only_files(self, folder: str) -> bool:
        return self.files_in(folder) > 0 and self._inner + folder not in self._status.index.parents


class EntryWeigher:
    """Weighs the entries of one folder for one argument."""

    def __init__(
        self, snapshot: DiskSnapshot, query: PathQuery, path: str, listing: Listing
    ) -> None:
        self._query, self._listing = query, listing
        self._now, self._shell = snapshot.now, snapshot.shell
        self._scale = SECOND_CHOICE if query.is_second_choice else 1.0
        fits = [KINDS[kind] for kind in path_kinds(query.takes, query.before)]
        self.fit = Fit(
            file=max(fit.file for fit in fits),
            folder=max(fit.folder for fit in fits),
            required=max(fit.required for fit in fits),
        )
        self.examined: dict[str, Details] = {}
        if listing.names:
            self.examined = snapshot.read(examine, path, for_weights=True) or {}
        self._git: _FolderInGit | None = None
        if query.folder and (status := snapshot.status(query.folder)):
            inner = status.inner(listing.real_path or os.path.normpath(path))
            if inner is not None:
                self._git = _FolderInGit(status, inner)

    def deleted(self) -> list[str]:
        """The files that are gone and that git would still take."""
        if self._git is None or {"changed", "tracked"}.isdisjoint(self._query.takes.kinds):
            return []
        return self._git.deleted

    def ways_out(self) -> list[Name]:
        """`..` and `~`, which no listing holds."""
        before = self._query.before
        if before.strip("./") or before.startswith("/") or self._query.quote:
            return []
        weights = {"../": HIDDEN, "..": self.fit.folder}
        if not before:
            weights["~/"] = HIDDEN
        scale = self._scale * UNCHANGED if self._query.wants_changed else self._scale
        return [Name(text, weight * scale) for text, weight in weights.items() if weight]

    def weigh(self, entries: Sequence[str]) -> list[Name]:
        fitting: dict[str, Details] = {}
        for entry in filter(self._shell.can_spell, entries):
            details = self._details(entry)
            if details.is_folder or self.fit.file:
                fitting[entry] = details
        # git's folder is written by every one of its commands, and would always come first.
        times = sorted(details.modified for entry, details in fitting.items() if entry != ".git")
        names = []
        for entry, details in fitting.items():
            names += self._names(entry, details, self._recency(details.modified, times))
        return names

    def _details(self, entry: str) -> Details:
        details = self.examined.get(entry) or Details(entry in self._listing.folders)
        if not details.is_folder or self._git is None:
            return details
        last_change = self._git.last_change_in(entry + "/")
        return details if last_change is None else details._replace(modified=last_change)

    def _recency(self, modified: float, sorted_times: list[float]) -> float:
        """From 0 to 1: by how few other entries are as new, and by its age."""
        as_new = len(sorted_times) - bisect_left(sorted_times, modified - SAME_TIME_SECONDS)
        age = max(0.0, self._now - modified) / AGE_SECONDS
        return by_rank(max(0, as_new - 1)) / math.sqrt(1 + age)

    def _names(self, entry: str, details: Details, recency: float) -> list[Name]:
        """The ways to type one entry: a folder has two, with and without its slash."""
        git, quote = self._git, self._query.quote
        in_git = entry + "/" if details.is_folder else entry
        if git and self._query.refuses_ignored and git.would_refuse(in_git):
            return []
        is_changed = git is not None and git.is_changed(in_git)
        is_ignored = git is not None and git.is_ignored(in_git)
        exists = self._scale * self._standing(entry, is_changed, is_ignored)
        # Half of being recent is the time, and half is differing from git's index.
        recent = (1 + recency) / 2 if is_changed else recency / 2
        text = escape(entry, quote)
        if not self._query.before and entry.startswith(("-", "+")):
            text = "./" + text  # or the program would take it for an option
        if details.is_folder:
            usual = self._usual_folder(in_git)
            fits = {text + "/": self._slash_fit(in_git), text + quote: self.fit.folder}
        else:
            usual = USUAL_FILE
            fits = {text + quote: self._file_fit(entry, details)}
        weights = {form: exists * fit for form, fit in fits.items() if fit}
        return [
            Name(form, weight, recent * weight, usual * weight) for form, weight in weights.items()
        ]

    def _standing(self, entry: str, is_changed: bool, is_ignored: bool) -> float:
        """How likely an entry is to be meant, whatever sort it is."""
        is_machine_made = entry.endswith(_MACHINE_MADE_ENDINGS)
        weight = 1.0
        if self._query.wants_changed and self._git:
            if is_changed and not is_machine_made:
                return 1.0
            weight = UNCHANGED
        if is_machine_made:
            return weight * MACHINE_MADE
        if is_ignored:
            return weight * IGNORED
        if entry.startswith("."):
            return weight * HIDDEN
        return weight

    def _usual_folder(self, folder: str) -> float:
        files = self._git.files_in(folder) if self._git else 0
        return min(1.0, USUAL_FILE * math.pow(files or UNKNOWN_FOLDER_FILES, FOLDER_EXPONENT))

    def _slash_fit(self, folder: str) -> float:
        if not self.fit.file and self._git and self._git.holds_only_files(folder):
            return DEAD_END
        return 1.0

    def _file_fit(self, entry: str, details: Details) -> float:
        kinds, suffixes = self._query.takes
        if "command" in kinds and details.is_executable:
            return 1.0
        if suffixes:
            return self.fit.file if entry.endswith(suffixes) else self.fit.file * WRONG_SUFFIX
        if "command" in kinds:
            return NOT_EXECUTABLE
        if kinds[0] in ("file", "edited") and entry.endswith(_BINARY_ENDINGS):
            return self.fit.file * BINARY
        return self.fit.file
