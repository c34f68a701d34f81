"""A profile's snapshot: the model of its history up to some position. It can always be made again.

Merging brings it up to date. Usually the stored trees learn the new commands, and are written out
again, which takes little more than copying the file. Now and then all is grown afresh, which finds
the words anew and thins out the lines that are no longer recent.
"""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.base.system.disks import remove_file
from cryptic_shell.base.system.locks import file_lock
from cryptic_shell.base.text import digest
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.storage.history import History, Position

if TYPE_CHECKING:
    from cryptic_shell.storage.model import Model

FILE = "snapshot.model"
# A merge is due when the history has grown by half, within these numbers of commands. Every start
# learns that many one by one, and every merge starts a process: this is a compromise.
_LEAST_LAG, MOST_LAG = 50, 200
# The trees are grown afresh when the log has grown by this share. That takes time in proportion to
# the log, and so the same time for each new command, whatever the history's size.
REGROWTH = 1 / 40


class FileState(NamedTuple):
    """Tells a file from its successor, and from itself after a write."""

    inode: int
    size: int
    changed: int


def is_due(covered: Position | None, now: Position, at_rest: bool = False) -> bool:
    """Whether a snapshot that covers so much needs a merge. `at_rest`: no terminal is open."""
    if covered is None or not covered.leads_to(now):
        return True
    lag = now.last - covered.last
    if lag < _LEAST_LAG:
        return False
    return at_rest or lag >= min(covered.last // 2, MOST_LAG)


def position_in(stamp: list[int]) -> Position | None:
    """None for the stamp of a version 1 profile, which was shorter."""
    return Position(*stamp) if len(stamp) == len(Position._fields) else None


class ProfileSnapshot:
    def __init__(self, folder: Path, history: History) -> None:
        self.path = folder / FILE
        self._history = history

    def state(self) -> FileState | None:
        try:
            found = self.path.stat()
        except OSError:
            return None
        return FileState(found.st_ino, found.st_size, found.st_mtime_ns)

    def covered(self) -> Position | None:
        """None for an earlier release's file. Raises CrypticError if it is missing or damaged."""
        from cryptic_shell.storage.envelope import Envelope
        from cryptic_shell.storage.model import has_todays_trees

        file = Envelope(self.path)
        with file.reading():
            return position_in(file.content["stamp"]) if has_todays_trees(file) else None

    @contextmanager
    def writing(self, wait: bool = True) -> Iterator[None]:
        """Be the one writer."""
        lock = self.path.with_suffix(".lock")
        with ExitStack() as stack:
            try:
                stack.enter_context(file_lock(lock, wait))
            except TimeoutError:
                raise CrypticError(f"{self.path}: another process is writing it") from None
            except NotImplementedError:
                pass  # a file system without locks: each write is still whole
            except OSError as error:
                raise CrypticError(f"{lock}: cannot write: {error.strerror}") from None
            for draft in self.path.parent.glob(f".{FILE}.*"):  # left by a writer that was killed
                with suppress(OSError):
                    draft.unlink()
            yield

    def build(self) -> "Model":
        """The model of the whole history as it is now. Nothing is written."""
        from cryptic_shell.storage.model import Model

        # The position comes first, so a change while the rest is read makes the model look behind.
        now = self._history.position()
        language = self._history.language or PLAIN
        lent, vocabulary = self._history.starter()
        own = Gate(language).learnable(self._history.between(0, now.last))
        commands = self._unforgotten(chain(lent, own))
        options = self._history.setting("options") or {}
        model = Model(commands, language, vocabulary, **options, stamp=list(now))
        model.learn_words()
        return model

    def update(self) -> None:
        """As the writer, merge if that is due. Meanwhile the old file can be started from."""
        covered, now = None, self._history.position()
        with suppress(CrypticError):
            covered = self.covered()
        if not is_due(covered, now, at_rest=True):
            return
        if covered and covered.leads_to(now) and self._extend(covered, now):
            return
        try:
            self.build().save(self.path)
        except BaseException:
            if now.forgettings != (covered.forgettings if covered else 0):
                self.remove()  # better none than one that holds forgotten text
            raise

    def _extend(self, covered: Position, now: Position) -> bool:
        """Add the new commands to the stored trees. False if they should be grown afresh."""
        from cryptic_shell.storage.envelope import Envelope
        from cryptic_shell.storage.model import opened

        try:
            file = Envelope(self.path)
            model, forest = opened(file)
            added_since_growth = len(forest.log) - model.segmented + now.last - covered.last
            if added_since_growth > REGROWTH * model.segmented:
                return False
            file.verify()  # or damage would be copied, and get a checksum that fits it
        except CrypticError:
            return False
        new = self._history.between(covered.last, now.last)
        forest.learn(self._unforgotten(Gate(model.language).learnable(new)))
        model.stamp = list(now)
        model.save(self.path, forest)
        return True

    def _unforgotten(self, commands: Iterable[Command]) -> list[Command]:
        """Without the lines that were forgotten and are not yet erased, and without times."""
        forgotten = self._history.forgotten.since(0)
        shared = _SharedTexts()  # a million commands have far fewer distinct texts
        return [
            Command(shared[command.text], command.ok, shared[command.cwd], shared[command.session])
            for command in commands
            if not forgotten or digest(command.text) not in forgotten
        ]

    def remove(self) -> None:
        """An engine that has the file open goes on answering from it."""
        try:
            remove_file(self.path)
        except OSError as error:
            raise CrypticError(f"{self.path}: cannot remove: {error.strerror}") from None


class _SharedTexts(dict):  # type: ignore[type-arg]
    """Gives the first string that was equal to the one asked for."""

    def __missing__(self, text: str | None) -> str | None:
        self[text] = text
        return text
