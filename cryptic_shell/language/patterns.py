"""A language's regular expressions, compiled when first used."""

import re
from collections.abc import Sequence

from cryptic_shell.base.patterns import BoundedPattern

Pattern = re.Pattern[str] | BoundedPattern


class Patterns:
    """A user's have a time limit, and may raise SlowPatternError. Ours are `trusted` as quick.

    Each is asked for with the key of the language file that it is written under, to name it by.
    """

    def __init__(self, language_name: str, trusted: bool) -> None:
        self._language_name, self._trusted = language_name, trusted
        self._compiled: dict[tuple[str, str], Pattern] = {}
        self._lists: dict[str, list[Pattern]] = {}

    def one(self, key: str, pattern: str) -> Pattern:
        if (key, pattern) not in self._compiled:
            origin = f"'{key}' of language {self._language_name}"
            self._compiled[key, pattern] = (
                re.compile(pattern) if self._trusted else BoundedPattern(pattern, origin)
            )
        return self._compiled[key, pattern]

    def all(self, key: str, patterns: Sequence[str]) -> list[Pattern]:
        """A list of which some pattern matches wherever one of `patterns` does."""
        if key not in self._lists:
            # Ours are quicker as one. A user's flags and group names might clash.
            if self._trusted and patterns:
                patterns = ["|".join(f"(?:{pattern})" for pattern in patterns)]
            self._lists[key] = [self.one(key, pattern) for pattern in patterns]
        return self._lists[key]
