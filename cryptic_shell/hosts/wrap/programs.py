"""What is known about programs: the shipped table with the user's changes, and which one a process is."""

import os
import re
import subprocess
import sys
import tomllib
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from cryptic_shell.base.files import config_text, data_folder
from cryptic_shell.base.patterns import BoundedPattern
from cryptic_shell.errors import CrypticError

VERSION = 1
PROGRAMS_FILE = "programs.toml"  # beside this module, and the user's in the data folder
Pattern = (
    re.Pattern[str] | BoundedPattern
)  # the user's own are bounded, so that none can hang a key


@dataclass(frozen=True)
class Program:
    """One table of programs.toml. The defaults are those of a program that has none."""

    names: Sequence[str] = ()  # of its file, with wildcards; by default the table's name
    follow: bool = True  # it gets suggestions when it is started from a wrapped shell
    profile: str = ""  # by default the name that it was started by
    language: str = "plain"  # of a new profile
    remote: bool = False  # its commands run on another machine
    prompt: Pattern | None = None  # its usual prompt; others are found by their shape
    continuation: Pattern | None = None  # its prompt for a further line of the same entry
    wrap_mark: Pattern | None = None  # what its editor puts between the rows of a long line
    rejections: Sequence[Pattern] = ()  # rows by which it refuses a line, besides the language's
    cover_grey: bool = False  # a sure ghost may hide its own grey suggestion
    runs_scripts: bool = False  # given a script, it is that script and not itself
    valued_options: Sequence[str] = ()  # its options whose value could be taken for a script

    @property
    def is_local_shell(self) -> bool:
        return self.language == "shell" and not self.remote


_KINDS = {
    "names": list, "follow": bool, "profile": str, "language": str, "remote": bool, "prompt": str,
    "continuation": str, "wrap_mark": str, "rejections": list, "cover_grey": bool, "runs_scripts": bool,
    "valued_options": list,
}  # fmt: skip
_TOML_TYPES = {list: "a list of strings", bool: "true or false", str: "a string"}


def known_programs() -> list[Program]:
    """The user's own come first, so that they win where two tables claim a name."""
    shipped = _tables(Path(__file__).with_name(PROGRAMS_FILE), re.compile)
    path = data_folder() / PROGRAMS_FILE
    own = (
        _tables(path, lambda text: BoundedPattern(text, str(path))) if os.path.exists(path) else {}  # noqa: PTH110
    )
    return [
        Program(**{"names": [name], **shipped.get(name, {}), **own.get(name, {})})
        for name in own | shipped
    ]


def _tables(path: Path, compiled: Callable[[str], Pattern]) -> dict[str, dict[str, Any]]:
    try:
        tables = tomllib.loads(config_text(path))
        if (version := tables.pop("version", VERSION)) != VERSION:
            raise ValueError(f"version {version} needs a newer cryptic-shell")
        return {name: _checked(name, table, compiled) for name, table in tables.items()}
    except OSError as error:
        raise CrypticError(f"{path}: cannot read: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise CrypticError(f"{path}: not a valid list of programs: {error}") from None


def _checked(name: str, table: object, compiled: Callable[[str], Pattern]) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise ValueError(f"'{name}' must be a table, as in [{name}]")
    for key, value in table.items():
        if key not in _KINDS:
            raise ValueError(f"unknown key '{key}' in [{name}]: the keys are {', '.join(_KINDS)}")
        items = value if isinstance(value, list) else []
        if type(value) is not _KINDS[key] or not all(isinstance(item, str) for item in items):
            raise ValueError(f"'{key}' in [{name}] must be {_TOML_TYPES[_KINDS[key]]}")
        try:
            if key == "rejections":
                table[key] = [compiled(pattern) for pattern in items]
            elif key in ("prompt", "continuation", "wrap_mark"):
                table[key] = compiled(str(value)) if value else None
        except ValueError as error:
            raise ValueError(f"bad pattern in '{key}' of [{name}]: {error}") from None
    return table


def identify(arguments: Sequence[str], programs: Sequence[Program]) -> tuple[str, Program | None]:
    """The name that a command line goes by, and its table. `python /usr/bin/ipython` is ipython."""
    name = (
        Path(arguments[0]).name.removeprefix("-") if arguments else ""
    )  # a login shell starts with "-"
    program = next(
        (each for each in programs if any(fnmatchcase(name, form) for form in each.names)), None
    )
    if program and program.runs_scripts:
        rest = iter(arguments[1:])
        for argument in rest:
            if argument in ("-i", "--interactive"):
                break
            if argument in program.valued_options:
                next(rest, None)
            elif argument and not argument.startswith(("-", "+")):
                return identify([argument], programs)
    return name, program


def command_line(pid: int) -> list[str]:
    """A running process's arguments, or none if it has gone."""
    with suppress(OSError):
        if sys.platform == "linux":
            return os.fsdecode(Path(f"/proc/{pid}/cmdline").read_bytes()).rstrip("\0").split("\0")
        listed = subprocess.run(
            ["ps", "-o", "args=", "-p", str(pid)], capture_output=True, check=False
        )
        return os.fsdecode(listed.stdout).split()
    return []
