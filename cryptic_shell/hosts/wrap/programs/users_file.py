"""Reading programs.toml, in which the user changes the shipped programs and adds others."""

from pathlib import Path
from typing import Any

from cryptic_shell.base.files import config_table
from cryptic_shell.base.patterns import BoundedPattern
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.wrap.programs.shipped import SHIPPED_PROGRAMS, Program

VERSION = 1

_TYPES_OF_KEYS = {
    "names": list,
    "follow": bool,
    "profile": str,
    "language": str,
    "remote": bool,
    "prompt": str,
    "continuation": str,
    "wrap_mark": str,
    "rejections": list,
    "cover_grey": bool,
    "runs_scripts": bool,
    "valued_options": list,
}
_NAMES_OF_TYPES = {list: "a list of strings", bool: "true or false", str: "a string"}
_PATTERN_KEYS = ("prompt", "continuation", "wrap_mark")


def changed_programs(path: str) -> list[Program]:
    """The user's own come first, so that they win where two claim a name. Raises CrypticError."""
    shipped = {program.title: program for program in SHIPPED_PROGRAMS}
    own = []
    try:
        tables = config_table(Path(path))
        version = tables.pop("version", VERSION)
        if version != VERSION:
            raise ValueError(f"version {version} needs a newer cryptic-shell")
        for title, table in tables.items():
            program = shipped.pop(title, Program(title))
            own.append(program._replace(**_changes(title, table, path)))
    except OSError as error:
        raise CrypticError(f"{path}: cannot read: {error.strerror}") from None
    except ValueError as error:
        raise CrypticError(f"{path}: not a valid list of programs: {error}") from None
    return [*own, *shipped.values()]


def _changes(title: str, table: object, path: str) -> dict[str, Any]:
    """The table's values as a Program holds them. Raises ValueError."""
    if not isinstance(table, dict):
        raise ValueError(f"'{title}' must be a table, as in [{title}]")
    changes = dict(table)
    for key, value in table.items():
        _check_type(title, key, value)
        try:
            if key in _PATTERN_KEYS:
                changes[key] = BoundedPattern(value, path) if value else None
            elif key == "rejections":
                for pattern in value:
                    BoundedPattern(pattern, path)  # only to check it; the server runs these
        except ValueError as error:
            raise ValueError(f"bad pattern in '{key}' of [{title}]: {error}") from None
    return changes


def _check_type(title: str, key: str, value: object) -> None:
    if key not in _TYPES_OF_KEYS:
        keys = ", ".join(_TYPES_OF_KEYS)
        raise ValueError(f"unknown key '{key}' in [{title}]: the keys are {keys}")
    wanted = _TYPES_OF_KEYS[key]
    items = value if isinstance(value, list) else []
    if type(value) is not wanted or not all(isinstance(item, str) for item in items):
        raise ValueError(f"'{key}' in [{title}] must be {_NAMES_OF_TYPES[wanted]}")
