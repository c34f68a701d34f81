"""Where a profile's shared server listens. Programs that must start quickly import this."""
# pathlib would cost each terminal time and memory.
# ruff: noqa: PTH102, PTH116, PTH117, PTH118, PTH120

import os
import stat
from collections.abc import Iterator
from contextlib import suppress

from cryptic_shell.base import system
from cryptic_shell.base.system.folders import data_folder_name
from cryptic_shell.base.system.users import user_id
from cryptic_shell.errors import CrypticError

TYPE_CHECKING = False  # every new shell waits for this module, and `typing` is slow to import
if TYPE_CHECKING:
    from pathlib import Path

PACKAGE = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
_LONGEST_PATH = 103  # bytes, of a socket on macOS; Linux takes 107


def socket_name(profile: str) -> str:
    """Its path, in a folder that only its owner can enter. Raises CrypticError if there is none.

    The path stays the same from one server to the next, and across an upgrade in place. Another
    installation of the package gets a server of its own.
    """
    from cryptic_shell.base.text import digest  # late, so that a wrapper's shell starts sooner

    served = f"{os.path.realpath(data_folder_name())}\0{profile}\0{os.path.realpath(PACKAGE)}"
    for folder in private_folders():
        path = f"{folder}/{digest(served):016x}.sock"
        if len(os.fsencode(path)) <= _LONGEST_PATH:
            return path
    raise CrypticError(
        "no private folder for a socket can be made in $XDG_RUNTIME_DIR, $TMPDIR or /tmp"
    )


def socket_path(profile: str) -> "Path":
    """The same, for those who have pathlib anyway."""
    from pathlib import Path

    return Path(socket_name(profile))


def private_folders() -> Iterator[str]:
    """For files that last no longer than a login, best first. Each is made when it is reached."""
    if not system.HAS_UNIX_SOCKETS:
        return
    for parent in (os.environ.get("XDG_RUNTIME_DIR"), os.environ.get("TMPDIR"), "/tmp"):
        folder = os.path.join(parent or "", f"cryptic-shell-{user_id()}")
        if os.path.isabs(folder) and is_made_private(folder):
            yield folder


def is_made_private(folder: str) -> bool:
    """Anybody can make a folder of this name in /tmp, and would then be sent every command."""
    try:
        with suppress(FileExistsError):
            os.mkdir(folder, 0o700)
        own, parent = os.lstat(folder), os.stat(os.path.dirname(folder))
    except OSError:
        return False
    mode = own.st_mode & ~stat.S_ISGID  # that bit is inherited, and opens nothing
    is_ours_alone = mode == stat.S_IFDIR | 0o700 and own.st_uid == user_id()
    # Where others can write, only the sticky bit keeps them from swapping our folder for theirs.
    others_can_write = parent.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
    can_be_swapped = others_can_write and not parent.st_mode & stat.S_ISVTX
    return is_ours_alone and parent.st_uid in (0, user_id()) and not can_be_swapped
