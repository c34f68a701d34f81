"""Whether a word names a path that its command would read, and that is not there."""

import os
import re

from cryptic_shell.base.system import IGNORES_CASE
from cryptic_shell.surroundings.git.repository import read_refs
from cryptic_shell.surroundings.habits import PathHabits
from cryptic_shell.surroundings.line.places import WordPlace
from cryptic_shell.surroundings.snapshot import DiskSnapshot

READ_KINDS = frozenset(
    {"file", "folder", "path", "edited", "changed", "tracked", "destination", "base"}
)
# A path is needed where it was there on more than this share of runs. Chosen: the table is
# overruled by two runs without the path, and a command with no row is believed after one with it.
NEEDED_ABOVE = 0.6

_SUFFIX = re.compile(r"\.[A-Za-z]\w*$")
_NO_PATH = re.compile(
    r"""[-+@]              # standard input, vim's `+12`, curl's `@file`
      | [^/]*:             # an address, or `host:path`
      | .*:\d+$            # `file.py:12`
      | .*\.\.\.$          # Go's `./...`
      | /(?:dev|proc)/""",
    re.VERBOSE,
)
_REVISION = re.compile(
    r"""[0-9a-f]{4,40}$ | [A-Z_]*HEAD | stash | refs/
      | .*[~^:@]                        # `main~2`
      | .*(?:[^./]\.\. | \.\.[^./])     # `main..`, but not `../file`""",
    re.VERBOSE,
)
_START_OF_HASH = re.compile("[0-9a-f]+")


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
    shell = snapshot.shell
    if not word or not place.nothing_created or _NO_PATH.match(word.partition("::")[0]):
        return False
    if "command" in kinds:
        may_be_whole_line = word.startswith(("'", '"'))  # as in `watch "ls a/b"`
        return "/" in word and not may_be_whole_line
    if word.isupper() and word in shell.aliases:  # a global alias of zsh, as G for `| grep`
        return False
    if "destination" in kinds and not word.startswith(("/", ".", "~")):
        # A `cd` that the user has replaced, as zoxide does, finds folders that are not here.
        is_replaced = place.command in shell.aliases or place.command in shell.functions
        return "/" in word or not is_replaced
    is_read = not READ_KINDS.isdisjoint(kinds)
    if "any" in kinds or (is_read and _may_be_value(place, word)):
        return "/" in word or bool(_SUFFIX.search(word))
    return is_read


def _may_be_value(place: WordPlace, word: str) -> bool:
    """An unknown option may take a value: a long one any word, a short one a number."""
    if not place.option or place.value:
        return False
    return place.option.startswith("--") or word.isdigit()


def exists(
    snapshot: DiskSnapshot, place: WordPlace, word: str, *, is_finished: bool
) -> bool | None:
    """Whether the path is there, or for an unfinished word one that starts so. None if unknown."""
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
    if any(answers):
        return True
    may_become_host = "host-path" in kinds and not is_finished and "/" not in path
    if may_become_host or None in answers:
        return None
    return False


def logical(folder: str, path: str) -> str:
    """Where `cd` looks for `path`: it takes `..` from the text, and not from where links lead."""
    above, name = os.path.split(os.path.join(folder, path))
    return os.path.join(os.path.normpath(above), name)


def _is_on_disk(snapshot: DiskSnapshot, path: str, is_finished: bool) -> bool | None:
    folder, name = os.path.split(path)
    listing = snapshot.listing(folder)
    if listing is None:
        return None
    if not listing.exists:
        return False
    if name in ("", ".", "..") or listing.has(name):
        return True
    if not is_finished and listing.starting(name):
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
    if _REVISION.match(word) or (not is_finished and _START_OF_HASH.fullmatch(word)):
        return None
    if not refs.is_complete and not _SUFFIX.search(word):
        return None
    on_remotes = (name.partition("/")[2] for name in refs.remote_branches)
    names = ("HEAD", *refs.branches, *refs.remote_branches, *refs.tags, *refs.remotes, *on_remotes)
    if is_finished:
        return word in names
    return any(name.startswith(word) for name in names)
