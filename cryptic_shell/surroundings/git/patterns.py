"""git's patterns for paths, such as `docs/**/*.html`. pathspec translates them."""

import re
from contextlib import suppress

from cryptic_shell.base.patterns import BoundedPattern

# pathspec also matches all that is below a matching folder, which would let `!*/` bring back every
# ignored file. So both pattern and path get this last part, which no real name can be.
_END = "/\0"
_MOST_QUICK_WILDCARDS = 2  # with more, matching can take very long, and is given a time limit
_WILDCARD = re.compile(r"\*+")
_CHARACTER_CLASSES = {  # which pathspec does not know
    "[:alnum:]": "a-zA-Z0-9",
    "[:alpha:]": "a-zA-Z",
    "[:digit:]": "0-9",
    "[:lower:]": "a-z",
    "[:upper:]": "A-Z",
    "[:xdigit:]": "0-9a-fA-F",
    "[:blank:]": " \t",
    "[:space:]": " \t",
}


class Glob:
    """A pattern for a whole relative path. One that git would refuse matches nothing."""

    def __init__(self, pattern: str) -> None:
        self._pattern = pattern
        self._compiled: dict[bool, re.Pattern[str] | BoundedPattern | None] = {}

    def matches(self, path: str, ignore_case: bool = False) -> bool:
        """Raises SlowPatternError, since anybody may have written the pattern."""
        if ignore_case not in self._compiled:
            self._compiled[ignore_case] = self._compile(ignore_case)
        compiled = self._compiled[ignore_case]
        return compiled is not None and compiled.match(path + _END) is not None

    def _compile(self, ignore_case: bool) -> re.Pattern[str] | BoundedPattern | None:
        from pathspec.patterns.gitignore.spec import GitIgnoreSpecPattern  # slow to import

        pattern = f"/{self._pattern}"
        for name, characters in _CHARACTER_CLASSES.items():
            pattern = pattern.replace(name, characters)
        if pattern.endswith("/**"):
            pattern += "/*"  # what is inside the folder, and not the folder itself
        with suppress(ValueError, re.error):
            expression, _ = GitIgnoreSpecPattern.pattern_to_regex(pattern + _END)
            if expression is None:
                return None
            if ignore_case:
                expression = "(?i)" + expression
            if len(_WILDCARD.findall(pattern)) > _MOST_QUICK_WILDCARDS:
                return BoundedPattern(expression, "a pattern of git's")
            return re.compile(expression)
        return None
