"""Finding a repository, and the names of its branches, tags and remotes."""

import os
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from cryptic_shell.surroundings.disk.files import (
    first_line,
    is_file,
    lines_of,
    read_bytes,
    until_changed,
    upwards,
)
from cryptic_shell.surroundings.git.config import settings_in
from cryptic_shell.surroundings.git.reftable import read_stack

MOST_REFS = 600  # of each kind; chosen to keep a list of names quick to build
REFLOG_BYTES = 64 * 1024  # some 350 moves of HEAD
PACKED_REFS_BYTES = 4 * 1024 * 1024
_REMOTE_SETTING = re.compile(r"remote\.(.+)\.\w+")
_CHECKOUT = re.compile(r"checkout: moving from (\S+) to (\S+)")
_KINDS = ("heads", "remotes", "tags")


class Repository(NamedTuple):
    root: str  # of the working tree
    own: str  # the folder with this working tree's HEAD and index
    common: str  # the folder with the refs and the configuration, which all working trees share


class Refs(NamedTuple):
    current: str  # empty if HEAD is detached
    branches: tuple[str, ...]
    remote_branches: tuple[str, ...]  # as in origin/main
    tags: tuple[str, ...]
    remotes: tuple[str, ...]
    used: tuple[str, ...]  # the branches that were checked out, the latest first
    is_complete: bool


class _StoredRefs(NamedTuple):
    """What either of git's two ways to store refs holds."""

    head: str  # the ref that HEAD points to, or a commit
    names: dict[str, list[str]]  # by kind
    head_log: list[str]  # the messages of HEAD's reflog, the latest first
    is_complete: bool = True


def find_repository(folder: str) -> Repository | None:
    for root in upwards(folder):
        own = os.path.join(root, ".git")
        if is_file(own):  # a linked working tree, or a submodule
            own = os.path.join(root, first_line(own).removeprefix("gitdir: "))
        if is_file(f"{own}/HEAD"):
            return Repository(root, own, os.path.join(own, first_line(f"{own}/commondir")))
    return None


def read_refs(folder: str) -> Refs | None:
    repository = find_repository(folder)
    if repository is None:
        return None
    has_reftables = os.path.isdir(f"{repository.common}/reftable")
    stored = _from_reftables(repository) if has_reftables else _from_files(repository)
    branches, remote_branches, tags = (tuple(stored.names[kind][:MOST_REFS]) for kind in _KINDS)
    is_on_branch = stored.head.startswith("refs/heads/")
    is_within_limit = all(len(names) < MOST_REFS for names in stored.names.values())
    return Refs(
        current=stored.head.removeprefix("refs/heads/") if is_on_branch else "",
        branches=branches,
        remote_branches=tuple(name for name in remote_branches if not name.endswith("/HEAD")),
        tags=tags,
        remotes=tuple(dict.fromkeys(_remotes(repository))),
        used=tuple(dict.fromkeys(_checked_out(stored.head_log))),
        is_complete=stored.is_complete and is_within_limit,
    )


def _remotes(repository: Repository) -> Iterator[str]:
    for key, _ in settings_in(f"{repository.common}/config"):
        if setting := _REMOTE_SETTING.fullmatch(key):
            yield setting[1]


def _checked_out(head_log: list[str]) -> Iterator[str]:
    for message in head_log:
        if checkout := _CHECKOUT.match(message):
            left, entered = checkout.groups()
            yield entered
            yield left


def _from_reftables(repository: Repository) -> _StoredRefs:
    shared, own = read_stack(repository.common), read_stack(repository.own)
    existing = sorted(name for name, target in shared.refs.items() if target is not None)
    head = own.refs.get("HEAD") or ""
    return _StoredRefs(head, _by_kind(existing), own.head_log, shared.is_complete)


def _from_files(repository: Repository) -> _StoredRefs:
    packed = _packed_refs(f"{repository.common}/packed-refs")
    names = {}
    for kind in _KINDS:
        loose = islice(_loose_refs(f"{repository.common}/refs/{kind}"), MOST_REFS)
        names[kind] = list(dict.fromkeys([*loose, *packed[kind]]))
    head = first_line(f"{repository.own}/HEAD").removeprefix("ref: ")
    return _StoredRefs(head, names, _log_messages(f"{repository.own}/logs/HEAD"))


def _loose_refs(folder: str) -> Iterator[str]:
    for inner, _, files in islice(os.walk(folder), MOST_REFS):
        prefix = f"{inner}/".removeprefix(f"{folder}/")
        for name in sorted(files[:MOST_REFS]):
            if not name.endswith(".lock"):
                yield prefix + name


@until_changed(most=4)
def _packed_refs(path: str) -> dict[str, list[str]]:
    lines = lines_of(read_bytes(path, PACKED_REFS_BYTES))
    return _by_kind(line.partition(" ")[2] for line in lines)  # each begins with its commit


def _by_kind(sorted_refs: Iterable[str]) -> dict[str, list[str]]:
    """The short names of refs such as "refs/heads/main"."""
    names: dict[str, list[str]] = {kind: [] for kind in _KINDS}
    for ref in sorted_refs:
        kind, _, name = ref.removeprefix("refs/").partition("/")
        if kind in names:
            names[kind].append(name)
    # Of too many, the last are kept: among tags, those are the newest.
    return {kind: names[kind][-MOST_REFS:] for kind in _KINDS}


@until_changed(most=4)
def _log_messages(reflog: str) -> list[str]:
    lines = lines_of(read_bytes(reflog, REFLOG_BYTES, tail=True))
    return [line.partition("\t")[2] for line in lines][::-1]
