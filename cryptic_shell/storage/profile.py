"""A profile: a named history on disk, and a snapshot of its model."""

import re
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Self

from cryptic_shell.base.command import Command
from cryptic_shell.base.files import data_folder, why_not_writable
from cryptic_shell.base.system.disks import is_reserved_name
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.storage.changes import any_waiting
from cryptic_shell.storage.database import PATIENCE
from cryptic_shell.storage.failures import Locked
from cryptic_shell.storage.forgetting import Containing
from cryptic_shell.storage.history import History
from cryptic_shell.storage.schema import VERSION
from cryptic_shell.storage.snapshot import ProfileSnapshot

if TYPE_CHECKING:
    from cryptic_shell.storage.model import Model

_NAME = re.compile(r"\w[\w.+@-]{0,63}")
_HISTORY = "history.sqlite"
_SECOND_PATIENCE = 0.1  # seconds for a lock that has been waited for already


def profile_folder(name: str) -> Path:
    if not _NAME.fullmatch(name):
        raise CrypticError(f"{name}: a profile's name takes letters, digits, dots and dashes only")
    if is_reserved_name(name):
        raise CrypticError(f"{name}: Windows allows no folder of this name: choose another")
    return data_folder() / "profiles" / name


def profile_exists(name: str) -> bool:
    """True too for a folder that the user may not look into: opening it then tells why."""
    return _may_hold_history(profile_folder(name))


def profile_names() -> list[str]:
    """Raises CrypticError if they cannot be listed."""
    parent = data_folder() / "profiles"
    try:
        return sorted(folder.name for folder in parent.iterdir() if _may_hold_history(folder))
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        raise CrypticError(f"{parent}: cannot look for profiles: {error.strerror}") from None


def _may_hold_history(folder: Path) -> bool:
    try:
        return (folder / _HISTORY).exists()
    except OSError:
        return True


class Profile:
    def __init__(self, name: str, writable: bool = True, patience: float = PATIENCE) -> None:
        """Open the profile, or create it. A lock is waited for `patience` seconds."""
        self.name = name
        self.folder = profile_folder(name)
        self.writable = writable
        self._why_read_only: CrypticError | None = None
        try:
            for folder in (data_folder(), self.folder.parent, self.folder) if writable else ():
                folder.mkdir(0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise CrypticError(f"{self.folder}: cannot create: {error.strerror}") from None
        self.store = History(self.folder / _HISTORY, writable, patience)
        self.snapshot = ProfileSnapshot(self.folder, self.store)

    @classmethod
    def existing(cls, name: str, patience: float = PATIENCE) -> Self:
        """Open a profile that is there, for reading at least."""
        if not profile_exists(name):
            raise CrypticError(f"{name}: no such profile: `cryptic profiles` lists them")
        try:
            return cls(name, True, patience)
        except CrypticError as error:
            profile = cls(name, False, _SECOND_PATIENCE if isinstance(error, Locked) else patience)
            profile._why_read_only = error
            return profile

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.store.close()

    @property
    def language(self) -> Language | None:
        return self.store.language

    @language.setter
    def language(self, language: Language) -> None:
        if language != self.language:  # the same one may be stored in another form
            self.store.configure("language", language.to_data())

    @property
    def size(self) -> int:
        """In bytes."""
        size = 0
        for path in self.folder.iterdir():
            with suppress(FileNotFoundError):  # journals and drafts come and go
                if not path.name.endswith("-shm"):  # which is there only while it is open
                    size += path.stat().st_size
        return size

    def commands(self) -> list[Command]:
        return list(self.store.each())

    def try_write(self) -> None:
        """Raises CrypticError, which names the cause, if a command could not be recorded now."""
        self._require_writable()
        with self.store.locked():
            self.store.database.set("last tried", time.time())
        if cause := why_not_writable(self.folder):  # the journal may have had some room left
            raise CrypticError(f"{self.folder}: cannot write: {cause}")

    def model(self, warn: Callable[[str], None]) -> "Model":
        """The model of the whole history, which also becomes the snapshot."""
        with self.snapshot.writing():
            model = self.snapshot.build()
            try:
                model.save(self.snapshot.path)
                self._tidy()
            except CrypticError as error:
                warn(str(error))
        return model

    def containing(self, text: str) -> Callable[[str], bool]:
        """A test for the lines that contain `text`, however the language lets it be spelled."""
        language = self.language or PLAIN
        if language.case == "exact" and language.spaces != "ignore":
            return Containing(text)  # each line has one spelling
        normal = language.normal(text) or text
        return lambda line: text in line or normal in language.normal(line)

    def forget(self, matches: Callable[[str], bool]) -> None:
        """Erase all text that matches from every file, and keep such lines out of imports.

        Open terminals drop the lines as soon as they are found, and go on suggesting meanwhile.
        """
        self._require_writable()
        self.store.note_forgotten(matches)
        with self.snapshot.writing():
            try:
                self.store.erase(matches)
            finally:
                if self.snapshot.state():
                    try:
                        self.snapshot.update()
                    except (CrypticError, MemoryError):
                        self.snapshot.remove()
            self.store.forgotten.retire()

    def tidy(self) -> None:
        """Do what terminals leave for later: finish forgetting, and merge the new commands."""
        with self.snapshot.writing():
            self._tidy()

    def _tidy(self) -> None:
        try:
            if any_waiting(self.folder) or self.store.database.version() < VERSION:
                with self.store.locked():
                    pass  # that takes them in, and upgrades the format
            if not self.store.forgotten.are_erased():
                self.store.finish_forgetting()
        finally:
            self.snapshot.update()
        self.store.forgotten.retire()

    def _require_writable(self) -> None:
        if self._why_read_only:
            raise self._why_read_only
