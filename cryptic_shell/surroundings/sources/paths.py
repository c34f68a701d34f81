"""Files and folders, weighed by how well they fit the command and how lately they have changed."""

import os
from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

from cryptic_shell.base.names import Name
from cryptic_shell.surroundings.dead import READ_KINDS, logical
from cryptic_shell.surroundings.disk.listing import Details, Listing, examine
from cryptic_shell.surroundings.git.index import folders_above
from cryptic_shell.surroundings.habits import PathHabits
from cryptic_shell.surroundings.line.places import WordPlace
from cryptic_shell.surroundings.line.quoting import spell
from cryptic_shell.surroundings.line.table import Takes
from cryptic_shell.surroundings.snapshot import DiskSnapshot
from cryptic_shell.surroundings.sources.source import NOTHING, Offer, by_rank


class Fit(NamedTuple):
    """How well each sort of entry fits a kind of argument. A folder on the way to another always does."""

    file: float
    folder: float  # as the whole word, with no slash
    required: float  # as in `Names`


# The weights in this file are chosen, not measured. The mixer learns how far to trust them.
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
SAME_TIME_SECONDS = (
    1.0  # files written so close together were written by a program, as in a checkout
)
AGE_SECONDS = 86_400.0  # recency falls as the root of 1 + the age in these
TABLE_CHANCE = 0.85  # what `Habits` says of a path that the table calls read, before any run
LEARNT_SHARE = 0.7  # of an unknown command's arguments that are paths; `Habits` counts only those
MOST_OFFERED = 300  # entries at once, which take a few milliseconds to weigh
MOST_NEWEST = 50  # of a larger folder, until the first letters narrow it

_MACHINE_MADE = (
    ".git",
    "__pycache__",
    "node_modules",
    ".DS_Store",
    ".pyc",
    ".swp",
    ".o",
    ".class",
    "~",
)
_BINARY = (
    ".png",
    ".jpg",
    ".jpeg",
    ".gif",
    ".ico",
    ".pdf",
    ".woff",
    ".woff2",
    ".ttf",
    ".so",
    ".mo",
    ".lock",
)


class Want(NamedTuple):
    """All that the names for one part of a path depend on."""

    takes: Takes
    folder: str  # where the command works
    before: str  # the folders of the path so far, unquoted
    quote: str  # the quote that is open
    is_second_choice: bool
    is_changed: bool  # a file that differs from git's index is meant

    @classmethod
    def at(cls, place: WordPlace, folder: str, before: str, quote: str) -> "Want":
        kinds = place.takes.kinds
        is_second_choice = kinds[0] in ("branch", "ref") and not place.options_ended
        is_changed = "changed" in kinds and {"--staged", "--cached"}.isdisjoint(place.words)
        return cls(place.takes, folder, before, quote, is_second_choice, is_changed)


def path_kinds(takes: Takes, word: str) -> list[str]:
    """The kinds of path that `word` can be. A command is one only once it has a slash."""
    return [kind for kind in takes.kinds if kind in KINDS and (kind != "command" or "/" in word)]


def required(usually: float, place: WordPlace, habits: PathHabits) -> float:
    """An offer's `required`, corrected by how this user's runs of the command have gone."""
    kinds = place.takes.kinds
    if usually and "any" in kinds:
        return max(usually, LEARNT_SHARE * habits.chance_of_existing(place, is_read=False))
    if READ_KINDS.isdisjoint(kinds):
        return usually
    return usually * min(1.0, habits.chance_of_existing(place, is_read=True) / TABLE_CHANCE)


def offer(snapshot: DiskSnapshot, want: Want) -> Offer:
    """The entries of one folder, sorted and spelled as they would be typed."""
    join = logical if "destination" in want.takes.kinds else os.path.join
    path = join(want.folder, want.before).rstrip("/") or "/"
    listing = snapshot.listing(path)
    if listing is None:
        return NOTHING
    scales = _Scales(snapshot, want, path, listing)
    chance = scales.fit.required if listing.is_complete else 0.0
    if listing.size <= MOST_OFFERED:
        names = sorted(scales.weigh([*listing.names, *scales.deleted()]) + scales.ways_out())
        return Offer(names, chance)

    @cache
    def part(indexes: range) -> Offer:
        return Offer(sorted(scales.weigh(listing.names[indexes.start : indexes.stop])), chance)

    def narrow(typed: str) -> Offer | None:
        # The shortest beginning that will do, so that one list serves the rest of the word.
        spans = (listing.starting(typed[:length]) for length in range(1, len(typed) + 1))
        return next((part(span) for span in spans if len(span) <= MOST_OFFERED), None)

    newest = filter(listing.has, scales.examined or listing.names)
    return Offer(sorted(scales.weigh(list(islice(newest, MOST_NEWEST)))), narrow=narrow)


def on_cdpath(snapshot: DiskSnapshot, want: Want) -> list[Offer]:
    """The folders that `cd` would find by CDPATH."""
    starts = () if want.before.startswith(("/", "./", "../")) else snapshot.shell.cdpath
    wants = (
        want._replace(folder=start, is_second_choice=True)
        for start in starts
        if start.startswith("/")
    )
    return [Offer(offer(snapshot, other).names) for other in wants]


class _Scales:
    """Weighs the entries of one folder for one argument."""

    def __init__(self, snapshot: DiskSnapshot, want: Want, path: str, listing: Listing) -> None:
        self.want, self.listing, self.now, self.shell = want, listing, snapshot.now, snapshot.shell
        fits = [KINDS[kind] for kind in path_kinds(want.takes, want.before)]
        self.fit = Fit(*map(max, zip(*fits, strict=True)))
        self.scale = SECOND_CHOICE if want.is_second_choice else 1.0
        self.examined = (
            snapshot.read(examine, path, for_weights=True) if listing.names else None
        ) or {}
        status = snapshot.status(want.folder) if want.folder else None
        inner = (
            None if status is None else status.inner(listing.real_path or os.path.normpath(path))
        )
        self.status, self.inner = (None, "") if inner is None else (status, inner)
        # git names an untracked folder, and nothing in it.
        above = {self.inner, *folders_above(self.inner)}
        self.is_all_new = self.status is not None and not self.status.untracked.isdisjoint(above)

    def deleted(self) -> list[str]:
        """The files that are gone and that git would still take."""
        if self.status is None or {"changed", "tracked"}.isdisjoint(self.want.takes.kinds):
            return []
        return self.status.deleted.get(self.inner, [])[:MOST_OFFERED]

    def ways_out(self) -> list[Name]:
        """`..` and `~`, which no listing holds."""
        before = self.want.before
        if before.strip("./") or before.startswith("/") or self.want.quote:
            return []
        weights = {"../": HIDDEN, "..": self.fit.folder, "~/": 0.0 if before else HIDDEN}
        scale = self.scale * (UNCHANGED if self.want.is_changed else 1.0)
        return [Name(text, weight * scale) for text, weight in weights.items() if weight]

    def weigh(self, entries: Sequence[str]) -> list[Name]:
        details = {entry: self._details(entry) for entry in entries if self.shell.can_spell(entry)}
        details = {
            entry: found for entry, found in details.items() if found.is_folder or self.fit.file
        }
        # git's folder is written by every one of its commands, and would always come first.
        times = sorted(found.modified for entry, found in details.items() if entry != ".git")
        names = []
        for entry, found in details.items():
            newer = max(0, len(times) - 1 - bisect_left(times, found.modified - SAME_TIME_SECONDS))
            age = max(0.0, self.now - found.modified) / AGE_SECONDS
            names += self._names(entry, found, by_rank(newer) / (1 + age) ** 0.5)
        return names

    def _details(self, entry: str) -> Details:
        found = self.examined.get(entry) or Details(entry in self.listing.folders)
        if found.is_folder and self.status is not None:
            return Details(True, self.status.modified.get(f"{self.inner}{entry}/", found.modified))
        return found

    def _names(self, entry: str, found: Details, recent: float) -> list[Name]:
        status, quote, path = (
            self.status,
            self.want.quote,
            self.inner + entry + "/" * found.is_folder,
        )
        is_changed = status is not None and (self.is_all_new or path in status.changed)
        exists = self.scale * self._standing(entry, path, is_changed)
        recent = (is_changed + recent) / 2
        text = spell(entry, quote)
        if not self.want.before and entry.startswith(("-", "+")):
            text = "./" + text  # or the program would take it for an option
        if found.is_folder:
            files = None if status is None else status.index.sizes.get(path)
            usual = min(1.0, USUAL_FILE * (files or UNKNOWN_FOLDER_FILES) ** FOLDER_EXPONENT)
            is_dead_end = (
                not self.fit.file
                and status is not None
                and files
                and path not in status.index.parents
            )
            forms = [
                (text + "/", DEAD_END if is_dead_end else 1.0),
                (text + quote, self.fit.folder),
            ]
        else:
            usual, forms = USUAL_FILE, [(text + quote, self._file_fit(entry, found))]
        weighed = [(form, exists * fit) for form, fit in forms if fit]
        return [Name(form, weight, recent * weight, usual * weight) for form, weight in weighed]

    def _standing(self, entry: str, path: str, is_changed: bool) -> float:
        """How likely an entry is to be meant, whatever sort it is."""
        weight = 1.0
        if self.want.is_changed and self.status is not None:
            if is_changed and not entry.endswith(_MACHINE_MADE):
                return 1.0
            weight = UNCHANGED
        if entry.endswith(_MACHINE_MADE):
            return weight * MACHINE_MADE
        if self.status is not None and path in self.status.ignored:
            return weight * IGNORED
        return weight * HIDDEN if entry.startswith(".") else weight

    def _file_fit(self, entry: str, found: Details) -> float:
        kinds, suffixes = self.want.takes
        if "command" in kinds and found.is_executable:
            return 1.0
        if suffixes:
            return self.fit.file * (1.0 if entry.endswith(suffixes) else WRONG_SUFFIX)
        if "command" in kinds:
            return NOT_EXECUTABLE
        return self.fit.file * (
            BINARY if kinds[0] in ("file", "edited") and entry.endswith(_BINARY) else 1.0
        )
