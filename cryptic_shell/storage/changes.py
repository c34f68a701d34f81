"""The small changes that a terminal makes to a history, and where they wait while it is locked.

A terminal never waits for another writer. It leaves each change in a file of its own beside the
history, where a kill cannot lose it, and whoever writes to the history next takes those in first.
"""

import json
import os
import time
from contextlib import suppress
from dataclasses import astuple
from itertools import count
from pathlib import Path
from typing import Any, Literal, NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.base.system.disks import once_not_in_use, remove_file, replace_file
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import Language

VERSION = 2  # version 1 had no length in a "forget"
_PREFIX = "waiting-"
_serial = count()  # of this process's files: Windows's clock ticks only 64 times a second


class Change(NamedTuple):
    """`details` are the arguments of the History method that `kind` stands for, as plain data."""

    kind: Literal["hold", "settle", "withdraw", "accept_overdue", "forget", "configure", "remember"]
    details: list[Any]

    @classmethod
    def hold(cls, command: Command) -> "Change":
        """Keep a command safe until its verdict. Its session and time identify it from here on."""
        return cls("hold", list(astuple(command)))

    @classmethod
    def settle(cls, command: Command) -> "Change":
        return cls("settle", [command.session, command.time, command.ok])

    @classmethod
    def withdraw(cls, command: Command) -> "Change":
        return cls("withdraw", [command.session, command.time])

    @classmethod
    def language(cls, language: Language) -> "Change":
        return cls("configure", ["language", language.to_data()])


def leave(folder: Path, change: Change) -> None:
    """Make `change` wait in a file. The names sort in the order of their making."""
    path = folder / f"{_PREFIX}{time.time_ns():020}-{os.getpid()}-{next(_serial):010}.json"
    draft = path.with_suffix(".part")
    try:
        # Not flushed to the disk, which would be a wait: like the history, it survives a kill.
        draft.touch(0o600)
        draft.write_text(json.dumps({"version": VERSION, **change._asdict()}), encoding="ascii")
        replace_file(path, draft)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise CrypticError(f"{folder}: cannot write: {error.strerror}") from None


def waiting(folder: Path) -> dict[str, Change | None]:
    """By the name of its file, oldest first. None stands for one that a power cut has spoilt."""
    found: dict[str, Change | None] = {}
    for name in _names(folder, ".json"):
        try:
            content = json.loads(once_not_in_use((folder / name).read_bytes))
            if content["version"] <= VERSION:
                found[name] = Change(content["kind"], content["details"])
        except FileNotFoundError:
            continue  # the writer before us has just removed it
        except (ValueError, LookupError, TypeError):
            found[name] = None
    return found


def any_waiting(folder: Path) -> bool:
    return bool(_names(folder, ".json"))


def remove_drafts(folder: Path) -> None:
    """Those that a kill left behind. A terminal that is writing one just now will try again."""
    for name in _names(folder, ".part"):
        remove_file(folder / name)


def _names(folder: Path, suffix: str) -> list[str]:
    return sorted(
        path.name
        for path in folder.iterdir()
        if path.name.startswith(_PREFIX) and path.suffix == suffix
    )
