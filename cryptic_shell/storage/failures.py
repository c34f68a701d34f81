"""Saying why a history cannot be used. SQLite's own messages often name an effect of the cause."""

import os
import sqlite3
from pathlib import Path

from cryptic_shell.base.files import why_not_writable
from cryptic_shell.errors import CrypticError

# Any of these may mean a full disk, a read-only one, or a missing permission.
_VAGUE = (
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_READONLY,
)


class Locked(CrypticError):
    """Another process is writing."""


class Unusable(CrypticError):
    """The file is damaged or too new, and must be left as it is."""


def explained(path: Path, error: sqlite3.Error | OSError) -> CrypticError:
    """The error to raise for one that came from the database at `path`."""
    if isinstance(error, OSError):
        return CrypticError(f"{path}: {error.strerror or error}")
    code = getattr(error, "sqlite_errorcode", 0)
    kind = code & 0xFF  # the rest is detail
    if kind == sqlite3.SQLITE_BUSY:
        return Locked(f"{path}: another program has it locked: try again when that is done")
    if kind in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
        return Unusable(f"{path}: {error}")
    cause = _cause(path, code) if kind in _VAGUE else None
    return CrypticError(f"{path}: {cause or error}")


def _cause(path: Path, code: int) -> str | None:
    # Only `access` may look at the file: closing it would lift this process's locks on it.
    if path.exists() and not os.access(path, os.R_OK):
        return "cannot read: Permission denied"
    if cause := why_not_writable(path.parent):
        return f"cannot write: {cause}"
    if path.exists() and not os.access(path, os.W_OK):
        return "cannot write: Permission denied"
    if code == sqlite3.SQLITE_FULL:
        return "cannot write: No space left on device (its own, or that of temporary files)"
    if code == sqlite3.SQLITE_IOERR_WRITE:
        return "cannot write: the disk is full, over its quota or failing"
    return None
