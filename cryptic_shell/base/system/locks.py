"""Locks between processes. The system lifts a lock when its holder is killed."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def file_lock(path: Path, wait: bool = True) -> Iterator[None]:
    """Hold the lock that the file at `path` stands for. The file is created if need be.

    Raises TimeoutError if another holds it and `wait` is false, and OSError if there is no way to
    make the file.
    """
    from filelock import FileLock  # slow to import, and a prompt's start locks nothing

    with FileLock(path, mode=0o600).acquire(blocking=wait):
        yield
