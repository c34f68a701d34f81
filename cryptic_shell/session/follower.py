"""An engine that follows a profile: it starts from the snapshot, and learns what has come since."""

from typing import TYPE_CHECKING

from cryptic_shell.base.command import Command
from cryptic_shell.base.text import digest
from cryptic_shell.storage.history import History, Position
from cryptic_shell.storage.snapshot import FileState

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine

# Commands learnt while terminals wait, in about 0.15 s (measured). More come only from an import,
# and the snapshot that follows it has the rest.
_MOST_AT_ONCE = 1000


class Follower:
    def __init__(self, engine: "Engine", file: FileState | None) -> None:
        self.engine = engine
        self.file = file  # the snapshot as it was when the engine was made
        self.covered = Position(*engine.stamp)  # by that snapshot
        self.reached = self.covered  # by the engine as a whole
        self._taught: set[tuple[str | None, float | None]] = set()  # sessions and times

    def can_go_on(self, history: History, now: Position, file: FileState | None) -> bool:
        """Whether this engine may answer, if only until one from a newer snapshot is ready."""
        if not history.can_catch_up(self.reached):
            return False
        if file is None or file == self.file:
            return True
        if self.file and file.inode == self.file.inode:
            return False  # it was overwritten under the engine's mapping
        return now.last - self.covered.last <= _MOST_AT_ONCE

    def catch_up(self, history: History, now: Position, most: int = _MOST_AT_ONCE) -> None:
        """Forget and learn up to `now`; of the new commands, only the `most` newest.

        Where that cannot be done nothing is, and `can_go_on` says so.
        """
        forgotten = history.forgotten.since(self.reached.forgettings)
        if not history.can_catch_up(self.reached):  # asked after, as they may be erased any moment
            return
        if forgotten:
            self.engine.forget(forgotten)
        new = history.between(max(self.reached.last, now.last - most), now.last)
        self.engine.learn_all([command for command in new if self._is_due(command, history)])
        self.reached = now

    def teach(self, command: Command) -> None:
        """Learn a command ahead of the history, and so not again from there."""
        self._taught.add((command.session, command.time))
        self.engine.learn_all([command])

    def _is_due(self, command: Command, history: History) -> bool:
        if (command.session, command.time) in self._taught:
            return False
        # A forgotten line stays in the history until it is erased.
        return not history.forgotten.has(digest(self.engine.language.normal(command.text)))
