"""An engine that follows a profile: it starts from the snapshot, and learns what the history has since."""

from typing import TYPE_CHECKING

from cryptic_shell.base.command import Command
from cryptic_shell.base.text import digest
from cryptic_shell.storage.history import History, Position
from cryptic_shell.storage.snapshot import FileState

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine

# Commands learnt while terminals wait, in about 0.15 s (measured). More come only from an import, and
# the snapshot that follows it has the rest.
_MOST_AT_ONCE = 1000


class Follower:
    def __init__(self, engine: "Engine", file: FileState | None) -> None:
        self.engine = engine
        self.file = file  # the snapshot as it was when the engine was made
        self.covered = self.reached = Position(
            *engine.stamp
        )  # by the snapshot; by the engine as a whole
        self._taught: set[tuple[str | None, float | None]] = set()  # sessions and times

    def can_go_on(self, now: Position, file: FileState | None) -> bool:
        """Whether this engine may answer, if only until one from a newer snapshot is ready."""
        if now.epoch != self.reached.epoch:
            return False
        if file is None or file == self.file:
            return True
        is_overwritten = (
            self.file is not None and file.inode == self.file.inode
        )  # under the engine's mapping
        return not is_overwritten and now.last - self.covered.last <= _MOST_AT_ONCE

    def catch_up(self, history: History, now: Position, most: int = _MOST_AT_ONCE) -> None:
        """Forget and learn up to `now`; of the new commands, only the `most` newest."""
        if now.forgettings != self.reached.forgettings:
            self.engine.forget(history.forgotten.since(self.reached.forgettings))
        normal = self.engine.language.normal
        new = [
            command
            for command in history.between(max(self.reached.last, now.last - most), now.last)
            if (command.session, command.time) not in self._taught
            and not history.forgotten.has(
                digest(normal(command.text))
            )  # it stays there until it is erased
        ]
        self.engine.learn_all(new[:-1])
        for newest in new[-1:]:
            self.engine.learn(newest)  # which also prepares for the line that will follow it
        self.reached = now

    def teach(self, command: Command) -> None:
        """Learn a command ahead of the history, and so not again from there."""
        self._taught.add((command.session, command.time))
        self.engine.learn(command)
