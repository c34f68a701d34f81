"""Writing files safely, and finding the product's own."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from cryptic_shell.base.system.folders import data_folder_name
from cryptic_shell.errors import CrypticError

DEEPEST = 50  # levels of nesting in a user's file that always work: far beyond any real one
_TRIAL_SIZE = 2**16  # bytes: about what SQLite needs to store one command


def write_private(path: Path, content: bytes | Sequence[bytes | memoryview]) -> None:
    """Replace `path` whole or not at all, with a file that only its owner can read."""
    from cryptic_shell.base.system.disks import replace_file  # a prompt's start writes nothing

    try:
        if path.exists() and not path.is_file():
            raise CrypticError(f"{path}: cannot write: not a regular file")
        with _draft(path, [content] if isinstance(content, bytes) else content) as draft:
            replace_file(path, draft)
    except OSError as error:
        raise CrypticError(f"{path}: cannot write: {error.strerror}") from None


def why_not_writable(folder: Path) -> str | None:
    """Try a real write in `folder`. If it fails, the cause, such as "No space left on device"."""
    try:
        # A disk that compresses has room for zeros.
        with _draft(folder / "trial", [os.urandom(_TRIAL_SIZE)]):
            return None
    except OSError as error:
        return error.strerror or str(error)


@contextmanager
def _draft(path: Path, pieces: Sequence[bytes | memoryview]) -> Iterator[Path]:
    """A new file beside `path`, closed and on the disk. It is removed afterwards, if still there.

    In a folder that Windows does not let us write to, `tempfile` would try new names for hours.
    """
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}.part")
    file = open(draft, "xb", opener=partial(os.open, mode=0o600))  # noqa: SIM115
    try:
        with file:
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def config_text(path: Path) -> str:
    """A small file that the user wrote, however their editor saved it."""
    content = path.read_bytes()
    encoding = "utf-8"
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        encoding = "utf-16"
    elif b"\0" in content:
        # With no mark, the zero bytes of ASCII characters tell which half comes first.
        encoding = "utf-16-be" if content[::2].count(0) > content[1::2].count(0) else "utf-16-le"
    text = content.decode(encoding, "replace").replace("\ufeff", "").removesuffix("\x1a")
    if "\0" in text or "\ufffd" in text:
        raise CrypticError(f"{path}: not UTF-8 text: save it as UTF-8")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def config_table(path: Path) -> dict[str, Any]:
    """A TOML file that the user wrote. Raises ValueError, which says what is wrong with it."""
    import tomllib

    try:
        return tomllib.loads(config_text(path))
    except RecursionError:
        raise ValueError(f"it is nested more than {DEEPEST} deep") from None


def data_folder() -> Path:
    """Where profiles live."""
    return Path(data_folder_name())


def shipped(name: str) -> Path:
    """A file of models/, which is inside the package in a wheel and beside it in a checkout."""
    package = Path(__file__).parents[1]
    if (package / "models").is_dir():
        return package / "models" / name
    return package.parent / "models" / name
