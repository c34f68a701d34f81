"""Finding a repository, and the names of its branches, tags and remotes."""

import os
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cryptic_shell.surroundings.disk.files import (
    first_line,
    is_file,
    lines_of,
    read_bytes,
    read_lines,
    status,
    until_changed,
    upwards,
)

MOST_REFS = 600  # of each kind; chosen to keep a list of names quick to build
REFLOG_BYTES = 64 * 1024  # some 350 moves of HEAD
PACKED_REFS_BYTES = 4 * 1024 * 1024
_REMOTE = re.compile(r'\s*\[remote "([^"]+)"\]')
_CHECKOUT = re.compile(r"\tcheckout: moving from (\S+) to (\S+)")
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


def find_repository(folder: str) -> Repository | None:
    for root in upwards(folder):
        own = os.path.join(root, ".git")
        if is_file(own):  # a linked working tree, or a submodule
            own = os.path.join(root, first_line(own).removeprefix("gitdir: "))
        if is_file(f"{own}/HEAD"):
            return Repository(root, own, os.path.join(own, first_line(f"{own}/commondir")))
    return None


def read_refs(folder: str) -> Refs | None:
    if not (repository := find_repository(folder)):
        return None
    _, own, common = repository
    packed = _packed_refs(f"{common}/packed-refs")
    loose = {kind: list(islice(_loose_refs(f"{common}/refs/{kind}"), MOST_REFS)) for kind in _KINDS}
    branches, remote_branches, tags = (
        tuple(dict.fromkeys(loose[kind] + packed[kind]))[:MOST_REFS] for kind in _KINDS
    )
    head = first_line(f"{own}/HEAD")
    is_whole = max(map(len, (branches, remote_branches, tags))) < MOST_REFS
    return Refs(
        current=head.removeprefix("ref: refs/heads/") if head.startswith("ref: ") else "",
        branches=branches,
        remote_branches=tuple(name for name in remote_branches if not name.endswith("/HEAD")),
        tags=tags,
        remotes=tuple(
            found[1] for line in read_lines(f"{common}/config") if (found := _REMOTE.match(line))
        ),
        used=tuple(dict.fromkeys(_checked_out(f"{own}/logs/HEAD"))),
        is_complete=is_whole and not status(f"{common}/reftable"),  # that format is not read
    )


def _loose_refs(folder: str) -> Iterator[str]:
    for inner, _, files in islice(os.walk(folder), MOST_REFS):
        prefix = f"{inner}/"[len(folder) + 1 :]
        yield from (
            prefix + name for name in sorted(files[:MOST_REFS]) if not name.endswith(".lock")
        )


@until_changed(most=4)
def _packed_refs(path: str) -> dict[str, list[str]]:
    refs: dict[str, list[str]] = {kind: [] for kind in _KINDS}
    for line in lines_of(read_bytes(path, PACKED_REFS_BYTES)):
        kind, _, name = line.partition(" refs/")[2].partition("/")
        if kind in refs:
            refs[kind].append(name)
    return {
        kind: names[-MOST_REFS:] for kind, names in refs.items()
    }  # the last tags are the newest


@until_changed(most=4)
def _checked_out(reflog: str) -> list[str]:
    moves = map(_CHECKOUT.search, lines_of(read_bytes(reflog, REFLOG_BYTES, tail=True)))
    return [branch for move in moves if move for branch in move.groups()][::-1]
