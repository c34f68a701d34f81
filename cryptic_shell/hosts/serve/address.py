"""Where a profile's shared server listens. This is imported by programs that must start quickly."""

import os
import stat
from pathlib import Path

from cryptic_shell.base.files import data_folder
from cryptic_shell.base.text import digest
from cryptic_shell.errors import CrypticError

PACKAGE = Path(__file__).parents[2]
_LONGEST = 103  # bytes in the path of a socket on macOS; Linux takes 107


def socket_path(profile: str) -> Path:
    """In a folder that only its owner can enter. Raises CrypticError if none is there or can be made.

    The path stays the same from one server to the next, and across an upgrade in place. Another
    installation of the package gets a server of its own.
    """
    served = f"{os.path.realpath(data_folder())}\0{profile}\0{os.path.realpath(PACKAGE)}"
    for parent in (os.environ.get("XDG_RUNTIME_DIR"), os.environ.get("TMPDIR"), "/tmp"):
        path = Path(parent or "", f"cryptic-shell-{os.getuid()}", f"{digest(served):016x}.sock")
        if (
            path.is_absolute()
            and len(os.fsencode(path)) <= _LONGEST
            and _is_made_private(path.parent)
        ):
            return path
    raise CrypticError(
        "no private folder for a socket can be made in $XDG_RUNTIME_DIR, $TMPDIR or /tmp"
    )


def _is_made_private(folder: Path) -> bool:
    """Anybody can make a folder of this name in /tmp, and would then be sent every command."""
    try:
        folder.mkdir(0o700, exist_ok=True)
        own, parent = folder.lstat(), folder.parent.stat()
    except OSError:
        return False
    # Where others can write, only the sticky bit keeps them from putting their folder in the place of ours.
    can_be_swapped = (
        parent.st_mode & (stat.S_IWGRP | stat.S_IWOTH) and not parent.st_mode & stat.S_ISVTX
    )
    return (
        own.st_mode & ~stat.S_ISGID == stat.S_IFDIR | 0o700
        and own.st_uid == os.getuid()
        and parent.st_uid in (0, os.getuid())
        and not can_be_swapped
    )
