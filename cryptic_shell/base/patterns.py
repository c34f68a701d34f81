"""Running a user's pattern under a time limit, so that `(a+)+$` cannot hang a prompt."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from cryptic_shell.base import system
from cryptic_shell.errors import CrypticError

# All in seconds of CPU time. A sound pattern is at worst quadratic in the text's length, so the
# limit is too. A plain search takes 6 microseconds, and `.*(a|b)` a third of the second constant.
_LEAST_TIME = 0.0002
_TIME_PER_SQUARED_CHARACTER = 1e-7
# The ceiling is chosen to be barely felt. It halves with each overrun, so that an import of many
# lines pays it only a few times.
_FIRST_CEILING = 0.05
_LAST_CEILING = 0.0005
# On Windows the clock is the wall's and moves in coarse ticks, so a shorter limit trips by chance.
_LEAST_TIME_ON_WINDOWS = 0.05
_TRIES = 2  # the clock also counts other threads and page faults, so one overrun proves nothing

_Result = TypeVar("_Result")


class SlowPatternError(CrypticError):
    """A pattern gave no answer in time. The message names it, and never quotes the text."""


class BoundedPattern:
    """A Python regular expression whose searches raise SlowPatternError rather than run on.

    `origin` says where it is written, such as "pattern 2 of secrets.txt".
    Raises ValueError if the pattern is invalid.
    """

    def __init__(self, pattern: str, origin: str) -> None:
        import regex  # slow to import, and most users have no patterns

        self.pattern, self.origin = pattern, origin
        self._ceiling = _FIRST_CEILING
        try:
            # `regex` accepts more than Python does, and `re` is what the manual promises.
            self.groupindex = re.compile(pattern).groupindex
            self._compiled = regex.compile(pattern, regex.VERSION0)
        except (re.error, regex.error, OverflowError, RecursionError) as error:
            raise ValueError(str(error)) from None

    # The matches of `regex` have every method of those of `re`, whose type callers know.

    def search(self, text: str, pos: int = 0) -> re.Match[str] | None:
        return self._bounded(self._compiled.search, text, pos)  # type: ignore[return-value]

    def match(self, text: str, pos: int = 0) -> re.Match[str] | None:
        return self._bounded(self._compiled.match, text, pos)  # type: ignore[return-value]

    def fullmatch(self, text: str, pos: int = 0) -> re.Match[str] | None:
        return self._bounded(self._compiled.fullmatch, text, pos)  # type: ignore[return-value]

    def finditer(self, text: str, pos: int = 0) -> list[re.Match[str]]:
        """Every match, found at once, so that the limit covers them all."""

        def find_all(text: str, **options: Any) -> list[Any]:
            return list(self._compiled.finditer(text, **options))

        return self._bounded(find_all, text, pos)

    def _bounded(self, run: Callable[..., _Result], text: str, pos: int) -> _Result:
        limit = min(self._ceiling, _LEAST_TIME + _TIME_PER_SQUARED_CHARACTER * len(text) ** 2)
        if system.IS_WINDOWS:
            limit = max(limit, _LEAST_TIME_ON_WINDOWS)
        for _ in range(_TRIES):
            try:
                # Not concurrent: other Python threads would run on this pattern's clock.
                return run(text, pos=pos, timeout=limit, concurrent=False)
            except TimeoutError:
                continue
        self._ceiling = max(_LAST_CEILING, self._ceiling / 2)
        raise SlowPatternError(f"{self.origin}: '{self.pattern}' takes too long")
