"""A profile: a named history on disk, and a snapshot of its model that can be rebuilt from it."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Self

from cryptic_shell.base.command import Command
from cryptic_shell.base.files import data_folder
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.storage.changes import any_waiting
from cryptic_shell.storage.database import PATIENCE
from cryptic_shell.storage.forgetting import Containing
from cryptic_shell.storage.history import History
from cryptic_shell.storage.snapshot import ProfileSnapshot

if TYPE_CHECKING:
    from cryptic_shell.storage.model import Model

_NAME = re.compile(r"\w[\w.+@-]{0,63}")
_HISTORY = "history.sqlite"


def profile_folder(name: str) -> Path:
    if not _NAME.fullmatch(name):
        raise CrypticError(f"{name}: a profile's name takes letters, digits, dots and dashes only")
    return data_folder() / "profiles" / name


def profile_exists(name: str) -> bool:
    return os.path.exists(profile_folder(name) / _HISTORY)  # noqa: PTH110 (Path raises where it may not look)


def profile_names() -> list[str]:
    return sorted(path.parent.name for path in data_folder().glob(f"profiles/*/{_HISTORY}"))


class Profile:
    def __init__(self, name: str, writable: bool = True, patience: float = PATIENCE) -> None:
        """Open the profile, and create it if it is new. A lock is waited for `patience` seconds."""
        self.name = name
        self.folder = profile_folder(name)
        self.writable = writable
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
        except CrypticError:
            return cls(name, False, patience)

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
                size += 0 if path.name.endswith("-shm") else path.stat().st_size
        return size

    def commands(self) -> list[Command]:
        return list(self.store.each())

    def model(self, warn: Callable[[str], None]) -> "Model":
        """The model of the whole history, which also becomes the snapshot."""
        with self.snapshot.writing():
            model = self.snapshot.build()
            try:
                model.save(self.snapshot.path)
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
        """Erase all text that matches from every file, and keep such lines out of imports until typed again.

        Open terminals drop the lines as soon as they are found, and go on suggesting meanwhile.
        """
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

    def tidy(self) -> None:
        """Do what terminals leave for later: finish forgetting, and merge new commands into the snapshot."""
        with self.snapshot.writing():
            try:
                if any_waiting(self.folder):
                    with self.store.locked():
                        pass  # that takes them in
                if not self.store.forgotten.are_erased():
                    self.store.finish_forgetting()
            finally:
                self.snapshot.update()
