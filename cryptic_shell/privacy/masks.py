"""Showing a line without its secrets."""

import re
from collections.abc import Iterable, Iterator

from cryptic_shell.privacy.looks import Looks, looks
from cryptic_shell.privacy.secrets import find_secrets
from cryptic_shell.shell.lexer import Word

MASK = "****"  # the same for every secret, so that its length does not show
# A stretch that is long enough for a password. Of `-px` and `ann%x`, the x is one too.
_STRETCH = re.compile(r"""[^\s"'=:,()\[\]|;<>]{6,}""")
_BEFORE_VALUE = re.compile(r"-.|[^%]*%")


def masked(line: str, also: Iterable[tuple[int, int]] = ()) -> str:
    """`line` with MASK for each secret, each span of `also`, and what else may be a password."""
    spans = [*also, *((secret.start, secret.end) for secret in find_secrets(line))]
    if not spans:
        return line
    hidden = {line[start:end] for start, end in spans}
    for value in _values(line):
        if value.text in hidden or looks(value) >= Looks.DIGEST:  # a password is often given twice
            spans.append((value.start, value.end))
    shown: list[str] = []
    done = 0
    for start, end in sorted(spans):
        if start > done or not shown:
            shown += [line[done:start], MASK]
        done = max(done, end)
    return "".join(shown) + line[done:]


def _values(line: str) -> Iterator[Word]:
    for found in _STRETCH.finditer(line):
        stretch = Word(found[0], found[0], found.start())
        yield stretch
        if before := _BEFORE_VALUE.match(stretch.text):
            yield stretch.tail(before.end())
