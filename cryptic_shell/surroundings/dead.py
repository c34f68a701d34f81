"""Whether a word names a path that its command would read, and that is not there."""

import os
import re

from cryptic_shell.surroundings.git.repository import read_refs
from cryptic_shell.surroundings.habits import PathHabits
from cryptic_shell.surroundings.line.places import WordPlace
from cryptic_shell.surroundings.snapshot import IGNORES_CASE, DiskSnapshot

READ_KINDS = frozenset(
    {"file", "folder", "path", "edited", "changed", "tracked", "destination", "base"}
)
# A path is needed where it was there on more than this share of runs. Chosen: the table is overruled by
# two runs without the path, and a command with no row is believed after one run with it.
NEEDED_ABOVE = 0.6

_HAS_SUFFIX = re.compile(r"\.[A-Za-z]\w*$").search
# Standard input, vim's `+12`, curl's `@file`, an address, `host:path`, `file.py:12`, Go's `./...`
_IS_NO_PATH = re.compile(r"[-+@]|[^/]*:|.*:\d+$|.*\.\.\.$|/(?:dev|proc)/").match
_IS_REVISION = re.compile(
    r"[0-9a-f]{4,40}$|[A-Z_]*HEAD|.*(?:[~^:@]|[^./]\.\.|\.\.[^./])|stash|refs/"
).match


def is_dead(
    snapshot: DiskSnapshot, habits: PathHabits, place: WordPlace, word: str, *, is_finished: bool
) -> bool:
    if not is_judged(snapshot, place, word) or habits.is_excused(place, word):
        return False
    is_read = "any" not in place.takes.kinds
    is_program = "command" in place.takes.kinds  # which must exist, whatever the habits
    if not is_program and habits.chance_of_existing(place, is_read=is_read) <= NEEDED_ABOVE:
        return False
    return exists(snapshot, place, word, is_finished=is_finished) is False


def is_judged(snapshot: DiskSnapshot, place: WordPlace, word: str) -> bool:
    """Whether `word` can be taken for a local path that may have to exist."""
    kinds = place.takes.kinds
    if not word or not place.nothing_created or _IS_NO_PATH(word.partition("::")[0]):
        return False
    if "command" in kinds:
        return "/" in word and not word.startswith(
            ("'", '"')
        )  # which may be a whole line: `watch "ls a/b"`
    if (
        word.isupper() and word in snapshot.shell.aliases
    ):  # one of zsh's global aliases, as G for `| grep`
        return False
    if "destination" in kinds and not word.startswith(("/", ".", "~")):
        shell = snapshot.shell
        # A `cd` that the user has replaced, as zoxide does, finds folders that are not here.
        return "/" in word or not (
            place.command in shell.aliases or place.command in shell.functions
        )
    # An option that the table does not know may take a value: a long one any word, a short one a number.
    may_be_value = (
        place.option and not place.value and (place.option.startswith("--") or word.isdigit())
    )
    if "any" in kinds or (may_be_value and not READ_KINDS.isdisjoint(kinds)):
        return "/" in word or bool(_HAS_SUFFIX(word))
    return not READ_KINDS.isdisjoint(kinds)


def exists(
    snapshot: DiskSnapshot, place: WordPlace, word: str, *, is_finished: bool
) -> bool | None:
    """Whether the path is there, or for an unfinished word one that starts so. None if not known."""
    path, _, is_literal = snapshot.expand(word)
    path, test_name, _ = path.partition("::")  # as in pytest's `test_app.py::test_start`
    is_finished = (is_finished and is_literal) or bool(test_name)
    folder = "/" if path.startswith("/") else snapshot.folder_at(place)
    if folder is None or not path:
        return None
    kinds = place.takes.kinds
    if "destination" in kinds:
        cdpath = () if path.startswith(("./", "../")) else snapshot.shell.cdpath
        starts = [folder, *(os.path.join(folder, other) for other in cdpath)]
        answers = [_is_on_disk(snapshot, logical(start, path), is_finished) for start in starts]
    else:
        answers = [_is_on_disk(snapshot, os.path.join(folder, path), is_finished)]
    if not any(answers) and ("changed" in kinds or "tracked" in kinds):
        answers.append(_is_in_index(snapshot, folder, path, is_finished))
    if not any(answers) and ("ref" in kinds or "branch" in kinds) and not place.options_ended:
        answers.append(_is_ref(snapshot, folder, path, is_finished))
    if not any(answers) and "host-path" in kinds and not is_finished and "/" not in path:
        return None  # it may yet become `host:`
    return True if any(answers) else None if None in answers else False


def logical(folder: str, path: str) -> str:
    """Where `cd` looks for `path`: it takes `..` from the text, and not from where links lead."""
    above, name = os.path.split(os.path.join(folder, path))
    return os.path.join(os.path.normpath(above), name)


def _is_on_disk(snapshot: DiskSnapshot, path: str, is_finished: bool) -> bool | None:
    folder, name = os.path.split(path)
    listing = snapshot.listing(folder)
    if listing is None or not listing.exists:
        return None if listing is None else False
    if name in ("", ".", "..") or (listing.has(name) if is_finished else listing.starting(name)):
        return True
    if IGNORES_CASE and any(other.lower().startswith(name.lower()) for other in listing.names):
        return None
    return False if listing.is_complete else None


def _is_in_index(snapshot: DiskSnapshot, folder: str, path: str, is_finished: bool) -> bool:
    """git also takes a file that has been deleted, for as long as it is tracked."""
    status, listing = snapshot.status(folder), snapshot.listing(folder)
    if status is None or listing is None:
        return False
    above, name = os.path.split(logical(listing.real_path, path))
    inner = status.inner(above)
    if inner is None:
        return False
    path = inner + name
    if name in status.deleted.get(inner, ()) or path.rstrip("/") + "/" in status.index.folders:
        return True
    return not is_finished and any(other.startswith(path) for other in status.changed)


def _is_ref(snapshot: DiskSnapshot, folder: str, word: str, is_finished: bool) -> bool | None:
    refs = snapshot.read(read_refs, folder)
    if refs is None:
        return False
    if _IS_REVISION(word) or (not is_finished and re.fullmatch("[0-9a-f]+", word)):
        return None
    if not refs.is_complete and not _HAS_SUFFIX(word):
        return None
    on_remotes = (name.partition("/")[2] for name in refs.remote_branches)
    names = ("HEAD", *refs.branches, *refs.remote_branches, *refs.tags, *refs.remotes, *on_remotes)
    return word in names if is_finished else any(name.startswith(word) for name in names)
