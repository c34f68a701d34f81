"""What a process needs to live on in the background, where there are Unix sockets to serve."""

import os
import sys
from pathlib import Path


class LifelongLock:
    """Held until `release` or the process's end. Unlike `locks.file_lock`, it leaves no file."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._descriptor = -1

    def try_to_take(self) -> bool:
        """False if another process holds it. Raises OSError if the file cannot be made."""
        if sys.platform == "win32":
            raise NotImplementedError
        import fcntl

        self._descriptor = os.open(self._path, os.O_RDWR | os.O_CREAT, 0o600)
        try:
            fcntl.flock(self._descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            if self.is_held():  # or its last holder has just removed the file
                return True
        except BlockingIOError:
            pass
        os.close(self._descriptor)
        return False

    def is_held(self) -> bool:
        """False once somebody has removed the file, since another process may then take it."""
        try:
            return os.path.samestat(os.fstat(self._descriptor), self._path.stat())
        except FileNotFoundError:
            return False

    def release(self) -> None:
        if self.is_held():
            self._path.unlink()
        os.close(self._descriptor)


def close_standard_streams() -> None:
    """Whoever reads this process's output sees its end. What is printed later is dropped."""
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard in (0, 1, 2):
        os.dup2(nowhere, standard)
    os.close(nowhere)
