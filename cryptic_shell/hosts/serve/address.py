"""Where a profile's shared server listens. Programs that must start quickly import this."""

import os
import stat
from collections.abc import Iterator
from pathlib import Path

from cryptic_shell.base import system
from cryptic_shell.base.files import data_folder
from cryptic_shell.base.system.users import user_id
from cryptic_shell.base.text import digest
from cryptic_shell.errors import CrypticError

PACKAGE = Path(__file__).parents[2]
_LONGEST_PATH = 103  # bytes, of a socket on macOS; Linux takes 107


def socket_path(profile: str) -> Path:
    """In a folder that only its owner can enter. Raises CrypticError if there is none.

    The path stays the same from one server to the next, and across an upgrade in place. Another
    installation of the package gets a server of its own.
    """
    served = f"{os.path.realpath(data_folder())}\0{profile}\0{os.path.realpath(PACKAGE)}"
    for folder in private_folders():
        path = folder / f"{digest(served):016x}.sock"
        if len(os.fsencode(path)) <= _LONGEST_PATH:
            return path
    raise CrypticError(
        "no private folder for a socket can be made in $XDG_RUNTIME_DIR, $TMPDIR or /tmp"
    )


def private_folders() -> Iterator[Path]:
    """For files that last no longer than a login, best first. Each is made when it is reached."""
    if not system.HAS_UNIX_SOCKETS:
        return
    for parent in (os.environ.get("XDG_RUNTIME_DIR"), os.environ.get("TMPDIR"), "/tmp"):
        folder = Path(parent or "", f"cryptic-shell-{user_id()}")
        if folder.is_absolute() and _is_made_private(folder):
            yield folder


def _is_made_private(folder: Path) -> bool:
    """Anybody can make a folder of this name in /tmp, and would then be sent every command."""
    try:
        folder.mkdir(0o700, exist_ok=True)
        own, parent = folder.lstat(), folder.parent.stat()
    except OSError:
        return False
    mode = own.st_mode & ~stat.S_ISGID  # that bit is inherited, and opens nothing
    is_ours_alone = mode == stat.S_IFDIR | 0o700 and own.st_uid == user_id()
    # Where others can write, only the sticky bit keeps them from swapping our folder for theirs.
    others_can_write = parent.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
    can_be_swapped = others_can_write and not parent.st_mode & stat.S_ISVTX
    return is_ours_alone and parent.st_uid in (0, user_id()) and not can_be_swapped
