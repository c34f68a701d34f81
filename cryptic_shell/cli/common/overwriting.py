"""Keeping an output from replacing a file that the user still needs."""

from collections.abc import Callable, Iterable
from pathlib import Path

from cryptic_shell.errors import CrypticError


def check_output(
    output: Path, option: str, inputs: Iterable[Path], kind: str, is_kind: Callable[[Path], bool]
) -> None:
    """Only an empty file or one of the same `kind` may be replaced, and never an input."""
    if not output.is_file():
        return
    if any(path.exists() and output.samefile(path) for path in inputs):
        raise CrypticError(f"{output}: is one of the inputs: name another file with {option}")
    if output.stat().st_size and not is_kind(output):
        raise CrypticError(
            f"{output}: exists and is not {kind}: delete it, or name another file with {option}"
        )
