"""The state of the git repository that a command ran in, read from its files."""

import re
from functools import cached_property
from pathlib import Path

from cryptic_shell.next_step.scene import Scene
from cryptic_shell.surroundings.disk.files import first_line, lines_of, read_bytes
from cryptic_shell.surroundings.git.config import read_config
from cryptic_shell.surroundings.git.index import IN_CONFLICT
from cryptic_shell.surroundings.git.repository import Refs, Repository, find_repository, read_refs
from cryptic_shell.surroundings.git.status import Status, read_status

# What git leaves in its folder while each is under way. A rebase may leave the others' too.
_OPERATIONS = {
    "rebase-merge": "rebase",
    "rebase-apply/applying": "am",
    "rebase-apply": "rebase",
    "MERGE_HEAD": "merge",
    "CHERRY_PICK_HEAD": "cherry-pick",
    "REVERT_HEAD": "revert",
}
_LAST_MOVE_BYTES = 2000  # of the reflog, which hold its last row


class Checkout:
    def __init__(self, scene: Scene, repository: Repository, refs: Refs) -> None:
        self.refs = refs
        self.root = Path(repository.root)
        self._scene = scene
        self._own, self._common = Path(repository.own), Path(repository.common)

    @classmethod
    def of(cls, scene: Scene) -> "Checkout | None":
        repository = find_repository(str(scene.folder))
        refs = read_refs(str(scene.folder))
        return cls(scene, repository, refs) if repository and refs else None

    @cached_property
    def _config(self) -> dict[str, str]:
        return read_config(str(self._own), str(self._common), self._scene.shell.home)

    @cached_property
    def status(self) -> Status | None:
        return read_status(str(self._scene.folder), self._scene.shell.home)

    # Branches

    @property
    def branch_names(self) -> set[str]:
        """All that can be switched to. A remote's branch goes by its short name."""
        remote = (name.partition("/")[2] for name in self.refs.remote_branches)
        return {*self.refs.branches, *remote}

    def has_ref(self, name: str) -> bool:
        """In doubt it has: for a hash, for `HEAD~2`, and if not all the names could be read."""
        refs = self.refs
        if not refs.is_complete or re.search(r"^[0-9a-f]{4,}$|HEAD|[~^@:]|\.\.|^refs/", name):
            return True
        return name in (*self.branch_names, *refs.remote_branches, *refs.tags, refs.current)

    @property
    def remote(self) -> str | None:
        """Where a new branch would be pushed."""
        remotes = self.refs.remotes
        if "origin" in remotes:
            return "origin"
        return remotes[0] if len(remotes) == 1 else None

    @property
    def upstream(self) -> str | None:
        """The name that the current branch's upstream has on its remote."""
        ref = self._config.get(f"branch.{self.refs.current}.merge")
        return ref and ref.removeprefix("refs/heads/")

    def push_line(self) -> str | None:
        """What pushes the current branch."""
        branch, quote = self.refs.current, self._scene.quote
        if branch and self.upstream == branch:
            return "git push"
        if branch and self.remote:
            return f"git push --set-upstream {quote(self.remote)} {quote(branch)}"
        return None

    @property
    def last_move(self) -> str:
        """What last moved the branch, in the reflog's words: "commit (amend): Add a cart"."""
        log = self._common / "logs/refs/heads" / self.refs.current
        rows = list(lines_of(read_bytes(str(log), _LAST_MOVE_BYTES, tail=True)))
        return rows[-1].partition("\t")[2] if rows else ""

    @property
    def has_stash(self) -> bool:
        return bool(first_line(str(self._common / "logs/refs/stash")))

    @property
    def has_just_fetched(self) -> bool:
        """Whether the command reached the remote. A fetch that fails leaves the file empty."""
        fetched = self._own / "FETCH_HEAD"
        return self._scene.is_fresh(fetched) and fetched.stat().st_size > 0

    @property
    def knows_how_to_pull(self) -> bool:
        return "pull.rebase" in self._config

    def has_hook(self, *names: str) -> bool:
        """A hook can make a command fail for any reason."""
        is_elsewhere = "core.hookspath" in self._config
        return is_elsewhere or any((self._common / "hooks" / name).exists() for name in names)

    # The working tree

    @property
    def operation(self) -> str | None:
        """The subcommand that has stopped half way, such as "rebase"."""
        return next(
            (name for file, name in _OPERATIONS.items() if (self._own / file).exists()), None
        )

    @property
    def conflicts(self) -> list[Path]:
        """The files that are not yet marked as resolved."""
        folders = self.status.index.folders if self.status else {}
        return [
            self.root / folder / name
            for folder, files in folders.items()
            for name, state in files.items()
            if state == IN_CONFLICT
        ]

    @property
    def has_just_staged(self) -> bool:
        """git leaves the index alone when there is nothing to add."""
        index, log = self._own / "index", self._own / "logs/HEAD"
        if not self._scene.is_fresh(index):
            return False
        return not log.exists() or index.stat().st_mtime_ns > log.stat().st_mtime_ns

    @property
    def has_edits(self) -> bool:
        """Whether a tracked file differs from what is staged."""
        if not self.status:
            return False
        changed = self.status.changed - self.status.untracked
        return any(path and not path.endswith("/") for path in changed)
