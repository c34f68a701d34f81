"""Files and their names, on each system's disks."""

import os
import re
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from cryptic_shell.base import system

Result = TypeVar("Result")

# Flags of `os.open` to read bytes from what may turn out to be a pipe or a terminal.
READ_WITHOUT_WAITING = os.O_RDONLY
if sys.platform == "win32":
    READ_WITHOUT_WAITING |= os.O_BINARY
else:
    READ_WITHOUT_WAITING |= os.O_NONBLOCK | os.O_NOCTTY

_IN_USE_PATIENCE = 5.0  # seconds; one of our processes reads the largest model in less
_IN_USE_RETRY = 0.02  # seconds between tries
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9¹²³]|lpt[1-9¹²³])(\..*)?", re.IGNORECASE)
_LINUX_MOUNTS = Path("/proc/self/mountinfo")
_NETWORK_FILE_SYSTEM = re.compile(
    r"nfs\d?|cifs|smb\w*|afs|afpfs|webdav|9p|vboxsf|virtiofs|lustre|gpfs|beegfs|ceph|gfs2|ocfs2"
    r"|fuse\.(sshfs|glusterfs|ceph-fuse|rclone|s3fs|gcsfuse|juicefs|gvfsd-fuse|vmhgfs-fuse)"
)


def is_reserved_name(name: str) -> bool:
    """Whether no folder can have this name. Windows has devices, and drops a final dot."""
    return system.IS_WINDOWS and (name.endswith(".") or bool(_WINDOWS_DEVICE.fullmatch(name)))


def files_meant(argument: Path) -> list[Path]:
    """On Windows it is the program, and not the shell, that expands `~` and `*.log`."""
    if not system.IS_WINDOWS or os.path.exists(argument):  # noqa: PTH110 (it never raises)
        return [argument]
    from glob import glob

    pattern = os.path.expanduser(argument)  # noqa: PTH111 (nor does this)
    return [Path(name) for name in sorted(glob(pattern)) or [pattern]]  # noqa: PTH207


def replace_file(path: Path, new: Path) -> None:
    """Put `new` in the place of `path`, in one step."""
    once_not_in_use(lambda: new.replace(path))


def remove_file(path: Path) -> None:
    """Remove `path`, if it is there."""
    once_not_in_use(lambda: path.unlink(missing_ok=True))


def once_not_in_use(action: Callable[[], Result]) -> Result:
    """Wait for a file that Windows refuses because another has it open, as virus scanners do."""
    deadline = time.monotonic() + _IN_USE_PATIENCE
    while True:
        try:
            return action()
        except PermissionError:
            if system.CAN_REPLACE_OPEN_FILES or time.monotonic() > deadline:
                raise
        time.sleep(_IN_USE_RETRY)


def is_on_network(folder: Path) -> bool:
    """Whether other machines may use `folder` too. False if the system does not tell."""
    try:
        folder = folder.resolve()
        if system.IS_WINDOWS:
            return folder.drive.startswith("\\\\")  # a mapped drive resolves to its share
        mounts = _file_systems()
    except OSError:
        return False
    for place in (folder, *folder.parents):
        if str(place) in mounts:
            return bool(_NETWORK_FILE_SYSTEM.fullmatch(mounts[str(place)]))
    return False


def _file_systems() -> dict[str, str]:
    """The type of each, by where it is mounted."""
    if not _LINUX_MOUNTS.exists():
        import psutil  # it knows Linux too, but its import would slow every start there

        return {disk.mountpoint: disk.fstype for disk in psutil.disk_partitions(all=True)}
    types = {}
    for line in os.fsdecode(_LINUX_MOUNTS.read_bytes()).splitlines():
        # 36 35 0:52 / /home/my\040files rw,noatime shared:1 - nfs4 server:/export rw
        mount, _, source = line.partition(" - ")
        place = mount.split(" ")[4].replace(r"\040", " ")
        types[place] = source.split(" ")[0]
    return types
