"""What the prompt remembers from one run to the next: whether its list is shown.

The file is settings.json in the data folder: `{"version": 1, "list": false}`.
"""

import json
from pathlib import Path
from typing import Any

from cryptic_shell.base.files import config_text, data_folder, write_private
from cryptic_shell.errors import CrypticError

_VERSION = 1


def shows_list() -> bool:
    return _read().get("list") is not False


def remember_list(is_shown: bool) -> None:
    """Raises CrypticError if it cannot be saved."""
    path, settings = _path(), _read()
    if settings.get("version", _VERSION) != _VERSION:
        raise CrypticError(f"{path}: written by a newer cryptic-shell")
    try:
        path.parent.mkdir(0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise CrypticError(f"{path}: cannot write: {error.strerror}") from None
    settings |= {"version": _VERSION, "list": is_shown}
    write_private(path, json.dumps(settings).encode() + b"\n")


def _read() -> dict[str, Any]:
    """A file that is missing or damaged counts as empty: it must never keep the prompt away."""
    try:
        settings = json.loads(config_text(_path()))
    except (OSError, ValueError, CrypticError):
        return {}
    return settings if isinstance(settings, dict) else {}


def _path() -> Path:
    return data_folder() / "settings.json"
