"""A profile's snapshot: the model of its history up to some position, which can always be made again."""

from collections.abc import Iterator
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
# A snapshot is made again when the history has grown by half, within these numbers of commands. Every
# start learns that many one by one, and every merge reads the whole history: this is a compromise.
_LEAST_LAG, _MOST_LAG = 50, 200


class FileState(NamedTuple):
    """Tells a file from its successor, and from itself after a write."""

    inode: int
    size: int
    changed: int


def is_due(covered: Position | None, now: Position, at_rest: bool = False) -> bool:
    """Whether a snapshot that covers so much should be made again. `at_rest`: no terminal is open."""
    if covered is None or covered._replace(last=now.last) != now:
        return True
    allowed = _LEAST_LAG if at_rest else min(max(covered.last // 2, _LEAST_LAG), _MOST_LAG)
    return not 0 <= now.last - covered.last < allowed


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
        """None for a file of an earlier version. Raises CrypticError if it is missing or damaged."""
        from cryptic_shell.storage.envelope import VERSION, Envelope

        file = Envelope(self.path)
        with file.reading():
            return position_in(file.content["stamp"]) if file.version == VERSION else None

    @contextmanager
    def writing(self, wait: bool = True) -> Iterator[None]:
        """Be the one writer."""
        with ExitStack() as stack:
            try:
                stack.enter_context(file_lock(self.path.with_suffix(".lock"), wait))
            except TimeoutError:
                raise CrypticError(f"{self.path}: another process is writing it") from None
            except NotImplementedError:
                pass  # a file system without locks: each write is still whole
            except OSError as error:
                raise CrypticError(f"{self.path}: cannot write: {error.strerror}") from None
            for draft in self.path.parent.glob(f".{FILE}.*"):  # left by a writer that was killed
                with suppress(OSError):
                    draft.unlink()
            yield

    def build(self) -> "Model":
        """The model of the whole history as it is now. Nothing is written."""
        from cryptic_shell.storage.model import Model

        # The position comes first: what happens while the rest is read then makes the model look behind.
        now = self._history.position()
        language = self._history.language or PLAIN
        lent, vocabulary = self._history.starter()
        own = Gate(language).learnable(self._history.between(0, now.last))
        forgotten = self._history.forgotten.since(0)
        share = _Strings().__getitem__  # a million commands have far fewer distinct strings
        commands = [
            Command(share(command.text), command.ok, share(command.cwd), share(command.session))
            for command in chain(lent, own)
            if not forgotten or digest(command.text) not in forgotten
        ]
        options = self._history.setting("options") or {}
        model = Model(commands, language, vocabulary, **options, stamp=list(now))
        model.learn_words()
        return model

    def update(self) -> None:
        """As the writer, make the file again if that is due. Until then the old one can be started from."""
        covered, now = None, self._history.position()
        with suppress(CrypticError):
            covered = self.covered()
        if not is_due(covered, now, at_rest=True):
            return
        try:
            self.build().save(self.path)
        except BaseException:
            if now.forgettings != (covered.forgettings if covered else 0):
                self.remove()  # better none than one that holds forgotten text
            raise

    def remove(self) -> None:
        """An engine that has the file open goes on answering from it."""
        try:
            remove_file(self.path)
        except OSError as error:
            raise CrypticError(f"{self.path}: cannot remove: {error.strerror}") from None


class _Strings(dict):  # type: ignore[type-arg]
    """Gives the first string that was equal to the one asked for."""

    def __missing__(self, text: str | None) -> str | None:
        self[text] = text
        return text
