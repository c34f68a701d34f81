"""A language: optional knowledge about a host's commands, read from a small TOML file."""

import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from cryptic_shell.errors import CrypticError
from cryptic_shell.files import config_text

VERSION = 1
SHIPPED = ("plain", "shell", "amadeus")
_KINDS = {
    "version": int, "name": str, "case": str, "spaces": str, "free_text": list, "chain": str,
    "destructive": list, "private": list, "rejections": list, "codes": dict, "fields": list,
}  # fmt: skip
_CHOICES = {"case": ("exact", "upper"), "spaces": ("learn", "separate", "ignore")}
_FIELD_KINDS = ("text", "date", "place")


@dataclass(frozen=True)
class Language:
    """The keys of the file, which docs/languages.md describes. The defaults are `plain`."""

    version: int = VERSION
    name: str = "plain"
    case: str = "exact"
    spaces: str = "learn"
    free_text: list[str] = field(default_factory=list)
    chain: str = ""
    destructive: list[str] = field(default_factory=list)
    private: list[str] = field(default_factory=list)
    rejections: list[str] = field(default_factory=list)
    codes: dict[str, str] = field(default_factory=dict)
    fields: list[dict[str, str]] = field(default_factory=list)

    @classmethod
    def named(cls, name: str | Path) -> "Language":
        """A shipped language, or the one in the TOML file at `name`."""
        path = Path(__file__).with_name(f"{name}.toml") if name in SHIPPED else Path(name)
        if not path.is_file():
            raise CrypticError(f"{name}: no such language: name a TOML file or one of {', '.join(SHIPPED)}")
        try:
            return cls.from_data({"name": path.stem, **tomllib.loads(config_text(path))})
        except (OSError, ValueError) as error:
            raise CrypticError(f"{path}: not a valid language: {error}") from None

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Language":
        """Raises ValueError, which says what is wrong."""
        if isinstance(data.get("version"), int) and data["version"] > VERSION:
            raise ValueError(f"version {data['version']} needs a newer cryptic-shell")
        for key, value in data.items():
            if key not in _KINDS:
                raise ValueError(f"unknown key '{key}'")
            if not isinstance(value, _KINDS[key]):
                raise ValueError(f"'{key}' must be of type {_KINDS[key].__name__}")
            if key in _CHOICES and value not in _CHOICES[key]:
                raise ValueError(f"'{key}' must be one of {', '.join(_CHOICES[key])}")
        language = cls(**data)
        language._check()
        return language

    def _check(self) -> None:
        patterns = [self.chain, *self.free_text, *self.destructive, *self.private, *self.rejections]
        texts = list(self.codes.values())
        for part in self.fields:
            if (
                not isinstance(part, dict)
                or "pattern" not in part
                or part.get("kind", "text") not in _FIELD_KINDS
            ):
                raise ValueError(f"a field needs a pattern, and a kind among {', '.join(_FIELD_KINDS)}")
            patterns += [part["pattern"], part.get("after", "")]
            texts += part.values()
        for text in patterns + texts:
            if not isinstance(text, str):
                raise ValueError(f"{text!r} must be a string")
        for pattern in patterns:
            try:
                _any_of([pattern])
            except re.error as error:
                raise ValueError(f"bad pattern '{pattern}': {error.msg}") from None

    @property
    def spaced(self) -> bool | None:
        """Whether spaces separate words. None leaves it to the log."""
        return {"separate": True, "ignore": False}.get(self.spaces)

    def normal(self, line: str) -> str:
        """The one spelling under which a line is learnt. That of a line's start is a start of the line's."""
        line = self._cased(line)
        if self.spaces != "ignore" or " " not in line:
            return line
        return "".join(line[i] for i in self.kept(line))

    def kept(self, line: str) -> list[int]:
        """The index in `line` of each character of its normal form."""
        if self.spaces != "ignore":
            return list(range(len(line)))
        line = self._cased(line)
        starts = {found.end() for found in re.finditer(self.chain, line)} if self.chain else set()
        kept, entry, free = [], "", False
        for i, character in enumerate(line):
            if i in starts:
                entry, free = "", False
            if character == " " and not (free := free or bool(self._free_text.match(entry))):
                continue
            kept.append(i)
            entry += character
        return kept

    def in_case_of(self, typed: str, text: str) -> str:
        """`text`, which is in normal form, in the case of the last letter that the user typed."""
        letters = (character for character in reversed(typed) if character.isalpha())
        return _each(str.lower, text) if self.case == "upper" and next(letters, "").islower() else text

    def entries(self, line: str) -> list[str]:
        """The chained entries of a line, in normal form."""
        line = self.normal(line)
        return [entry.strip() for entry in (re.split(self.chain, line) if self.chain else [line]) if entry]

    def is_destructive(self, line: str) -> bool:
        return bool(self.destructive) and any(map(self._destructive.match, self.entries(line)))

    def is_private(self, line: str) -> bool:
        return bool(self.private) and any(map(self._private.match, self.entries(line)))

    def is_rejection(self, reply: str) -> bool:
        """Whether the host's reply says that it refused the line."""
        return bool(self.rejections) and any(
            self._rejection.search(row.strip()) for row in reply.splitlines()
        )

    def _cased(self, line: str) -> str:
        return _each(str.upper, line) if self.case == "upper" else line

    @cached_property
    def _free_text(self) -> re.Pattern[str]:
        return _any_of(self.free_text)

    @cached_property
    def _destructive(self) -> re.Pattern[str]:
        return _any_of(self.destructive)

    @cached_property
    def _private(self) -> re.Pattern[str]:
        return _any_of(self.private)

    @cached_property
    def _rejection(self) -> re.Pattern[str]:
        return _any_of(self.rejections)


def _any_of(patterns: list[str]) -> re.Pattern[str]:
    return re.compile("|".join(f"(?:{pattern})" for pattern in patterns) if patterns else "(?!)")


def _each(change: Callable[[str], str], text: str) -> str:
    """Change case without changing length: ß stays ß."""
    changed = change(text)
    if len(changed) == len(text):
        return changed
    return "".join(change(c) if len(change(c)) == 1 else c for c in text)
