"""Rules that are written as data: those of rules.toml, and a user's own. See docs/next-step.md."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from cryptic_shell.base.files import config_table
from cryptic_shell.base.patterns import BoundedPattern
from cryptic_shell.errors import CrypticError
from cryptic_shell.next_step.rule import Rule
from cryptic_shell.next_step.scene import Scene

VERSION = 1
_DEFAULT_CHANCE = 0.9  # one who writes a rule wants to see it
_TEXT_KEYS = ("name", "line", "next", "after", "output", "exists", "missing", "repl")
_REQUIRED_KEYS = ("name", "line", "next")
_PLACEHOLDER = re.compile(r"(?<!\$)\{(\w+)\}")  # but not the shell's own `${HOME}`
# All that may be taken from output: one word, which needs no quotes and is no option.
_PLAIN_WORD = re.compile(r"\w[\w.@/:=+-]*")

_Compiler = Callable[[str], re.Pattern[str] | BoundedPattern]


class _RowProposer:
    """Raises ValueError if the row's patterns or placeholders are wrong."""

    def __init__(self, row: dict[str, Any], compiled: _Compiler) -> None:
        self._row = row
        self._line = compiled(row["line"])
        self._output = compiled(row.get("output", ""))
        self.quotes_output = bool(self._output.groupindex)
        groups = {*self._line.groupindex, *self._output.groupindex}
        for key in ("next", "exists", "missing"):
            for name in _PLACEHOLDER.findall(row.get(key, "")):
                if name not in groups:
                    raise ValueError(f"no pattern has a group (?P<{name}>...)")

    def __call__(self, scene: Scene) -> str | None:
        if scene.status != self._row.get("status", scene.status):
            return None
        in_line = self._line.fullmatch(scene.line)
        in_output = in_line and self._output.search(scene.output)
        if not in_line or not in_output:
            return None
        printed = in_output.groupdict("")
        if not all(_PLAIN_WORD.fullmatch(word) for word in printed.values() if word):
            return None
        groups = in_line.groupdict("") | printed

        def filled(key: str) -> str:
            return _PLACEHOLDER.sub(lambda found: groups[found[1]], self._row[key])

        if "exists" in self._row and not scene.path(filled("exists")).exists():
            return None
        if "missing" in self._row and scene.path(filled("missing")).exists():
            return None
        return filled("next")


def read_rules(path: Path, is_shipped: bool = False) -> list[Rule]:
    """Raises CrypticError, with one line that names the file and the cause.

    A user's patterns run under a time limit. Ours do not, as a busy machine can trip it.
    """
    try:
        data = config_table(path)
    except OSError as error:
        raise CrypticError(f"{path}: cannot read: {error.strerror}") from None
    except ValueError as error:
        raise CrypticError(f"{path}: not TOML: {error}") from None
    if not data:
        return []
    if data.pop("version", None) != VERSION:
        raise CrypticError(f"{path}: this release needs 'version = {VERSION}' at the top")
    rows = data.pop("rule", [])
    if data or not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise CrypticError(f"{path}: after the version, each rule must begin with [[rule]]")
    rules = []
    for number, row in enumerate(rows, 1):
        origin = f"{path}: rule {number}"
        bounded = partial(BoundedPattern, origin=origin)
        try:
            rules.append(_rule_of(row, re.compile if is_shipped else bounded))
        except ValueError as error:
            raise CrypticError(f"{origin}: {error}") from None
    return rules


def _rule_of(row: dict[str, Any], compiled: _Compiler) -> Rule:
    _check(row)
    proposer = _RowProposer(row, compiled)
    return Rule(
        row["name"],
        proposer,
        chance=row.get("chance", _DEFAULT_CHANCE),
        after=row.get("after", "failure"),
        repl=row.get("repl"),
        reads_disk="exists" in row or "missing" in row,
        quotes_output=proposer.quotes_output,
    )


def _check(row: dict[str, Any]) -> None:
    for key, value in row.items():
        if key == "chance":
            if not isinstance(value, int | float) or not 0 < value <= 1:
                raise ValueError("'chance' must be a number above 0, and at most 1")
        elif key == "status":
            if not isinstance(value, int):
                raise ValueError("'status' must be a whole number")
        elif key not in _TEXT_KEYS:
            raise ValueError(f"unknown key {key!r}")
        elif not isinstance(value, str):
            raise ValueError(f"'{key}' must be text in quotes")
    for key in _REQUIRED_KEYS:
        if not row.get(key):
            raise ValueError(f"'{key}' is missing")
    if row.get("after", "failure") not in ("failure", "success"):
        raise ValueError('\'after\' must be "failure" or "success"')
    if "output" in row and row.get("after") == "success":
        raise ValueError("'output' is read only after a failure")
