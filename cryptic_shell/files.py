"""Writing files safely, and finding those that ship with the package."""

import os
import tempfile
from pathlib import Path

from cryptic_shell.errors import CrypticError


def write_private(path: Path, content: bytes) -> None:
    """Replace `path` whole or not at all, with a file that only its owner can read."""
    try:
        if path.exists() and not path.is_file():
            raise CrypticError(f"{path}: cannot write: not a regular file")
        handle, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=".part")
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(content)
                file.flush()
                os.fsync(handle)
            Path(name).replace(path)
        finally:
            Path(name).unlink(missing_ok=True)
    except OSError as error:
        raise CrypticError(f"{path}: cannot write: {error.strerror}") from None


def shipped(name: str) -> Path:
    """A file of models/, which is inside the package in a wheel and beside it in a checkout."""
    package = Path(__file__).parent
    return (package if (package / "models").is_dir() else package.parent) / "models" / name
