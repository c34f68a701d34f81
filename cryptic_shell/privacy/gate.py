"""Deciding which lines may be learnt and stored."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property, lru_cache

from cryptic_shell.base.command import Command
from cryptic_shell.base.files import config_text, data_folder
from cryptic_shell.base.patterns import BoundedPattern, SlowPatternError
from cryptic_shell.base.text import is_typable
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import Language

PATTERNS_FILE = "secrets.txt"
MAX_LINE = 100_000  # characters; chosen, and stated in docs/logs.md
_REMEMBERED = 2**17  # distinct lines of a log whose verdict is kept, as most lines are repeats
_SHOWN_START = 2  # characters of a private entry that are shown: its code
# Such a line would bring back the very text that it erases.
_FORGETTING = re.compile(r"\bcryptic(?:_shell)?\s+forget\s")


class Gate:
    """Keeps out secrets, a language's private entries, the user's patterns and escape sequences.

    `warn` is told, once for each, of a user's pattern that takes too long.
    """

    def __init__(self, language: Language, warn: Callable[[str], None] | None = None) -> None:
        self.language = language
        self.left_out: Counter[str] = Counter()
        self._warn = warn
        self._warned: set[str] = set()
        self._own_patterns = _own_patterns()

    def reporting_to(self, warn: Callable[[str], None]) -> "Gate":
        """The same rules with another `warn` and new counts, for a gate sent to a worker."""
        gate = copy(self)
        gate.left_out, gate._warn, gate._warned = Counter(), warn, set()
        return gate

    def why_not_keep(self, line: str, *, space_hides: bool = False) -> str | None:
        """Why `line` may be neither stored nor learnt, or None if it may.

        `space_hides`: the line comes from where a leading space asks for that, as in a shell.
        """
        if len(line) > MAX_LINE:
            return "too long"
        if not line.strip():
            return "blank line"
        if space_hides and line.startswith(" "):
            return "leading space"
        if not is_typable(line):
            return "control character"
        try:
            return self._why_private(line)
        except SlowPatternError as error:
            # Nobody knows whether it would have matched, so the line is treated as if it had.
            self._warn_once(error)
            return str(error)

    def _why_private(self, line: str) -> str | None:
        if self.language.is_private(line):
            return "private entry"
        if "forget" in line and _FORGETTING.search(line):
            return "text to forget"
        if why := self._why_secret(line):
            return why
        normal = self.language.normal(line)
        return None if normal == line else self._why_secret(normal)

    @cached_property
    def _kind_of_secret(self) -> Callable[[str], str | None]:
        # Not at the top: a terminal makes its gate while it starts, and the rules are slow to load.
        from cryptic_shell.privacy.secrets import kind_of_secret

        return kind_of_secret

    def _why_secret(self, line: str) -> str | None:
        if kind := self._kind_of_secret(line):
            return kind
        for pattern in self._own_patterns:
            if pattern.search(line):
                return pattern.origin
        return None

    def holds_secret(self, line: str) -> bool:
        """Whether a stored line would be left out today for what it gives away."""
        try:
            return self._why_private(line) is not None
        except SlowPatternError as error:
            self._warn_once(error)
            return True

    def masked(self, line: str) -> str:
        """A line that `holds_secret`, fit to be shown: little, if the secret's place is unknown."""
        from cryptic_shell.privacy.masks import MASK, masked

        try:
            spans = []
            for pattern in self._own_patterns:
                spans += [found.span() for found in pattern.finditer(line)]
            if not self.language.is_private(line) and not _FORGETTING.search(line):
                shown = masked(line, spans)
                if shown != line and not self._matches_only_in_normal_form(line):
                    return shown
        except SlowPatternError:
            pass
        return line[: min(_SHOWN_START, len(line) // 4)] + MASK

    def _matches_only_in_normal_form(self, line: str) -> bool:
        normal = self.language.normal(line)
        return normal != line and self._why_secret(normal) not in (None, self._why_secret(line))

    def _warn_once(self, slow: SlowPatternError) -> None:
        if self._warn and str(slow) not in self._warned:
            self._warned.add(str(slow))
            self._warn(f"{slow}; lines on which it does are not kept")

    def passed(
        self, commands: Iterable[Command], *, space_hides: bool = False
    ) -> Iterator[Command]:
        """The commands that may be kept. The others are counted in `left_out`."""
        kept: set[str] = set()
        for command in commands:
            if command.text not in kept:
                if why := self.why_not_keep(command.text, space_hides=space_hides):
                    self.left_out[why] += 1
                    continue
                if len(kept) == _REMEMBERED:
                    kept.clear()
                kept.add(command.text)
            yield command

    def learnable(
        self, commands: Iterable[Command], *, space_hides: bool = False
    ) -> Iterator[Command]:
        """Those that passed, in normal form."""
        normal = lru_cache(_REMEMBERED)(self.language.normal)
        for command in self.passed(commands, space_hides=space_hides):
            text = normal(command.text)
            yield command if text == command.text else replace(command, text=text)

    def words(self, counts: Mapping[str, int]) -> dict[str, int]:
        """The words of a vocabulary that may be kept, in normal form."""
        kept: Counter[str] = Counter()
        for word, count in counts.items():
            if why := self.why_not_keep(word):
                self.left_out[why] += 1
            else:
                kept[self.language.normal(word)] += count
        return dict(kept)


def _own_patterns() -> list[BoundedPattern]:
    path = data_folder() / PATTERNS_FILE
    try:
        lines = config_text(path).splitlines()
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        raise CrypticError(f"{path}: cannot read: {error.strerror}") from None
    patterns = []
    for number, line in enumerate(map(str.strip, lines), 1):
        if line and not line.startswith("#"):
            origin = f"pattern {number} of {path}"
            try:
                patterns.append(BoundedPattern(line, origin))
            except ValueError as error:
                raise CrypticError(
                    f"{origin}: {line!r} is not a regular expression: {error}"
                ) from None
    return patterns
