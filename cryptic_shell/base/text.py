"""Keeping users' text as text."""

import json
import re

from xxhash import xxh3_64_intdigest

# C0 and C1 controls, the marks that reorder a line, and halves of surrogate pairs.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """`text` on one line, with every character that could act on a terminal spelled out."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def is_typable(text: str) -> bool:
    """Whether `text` is free of control characters other than tab and newline."""
    return text.isprintable() or all(found in "\t\n" for found in _CONTROL.findall(text))


def shared_start(one: str, other: str) -> int:
    """How many characters the two begin with in common."""
    for count, (a, b) in enumerate(zip(one, other, strict=False)):
        if a != b:
            return count
    return min(len(one), len(other))


def encodable(text: str) -> str:
    """`text` with a question mark for each half of a surrogate pair, which UTF-8 cannot hold."""
    return text if text.isascii() else text.encode(errors="replace").decode()


def digest(line: str) -> int:
    """A number below 2**63 that stands for a line, the same in every release. It is stored."""
    return xxh3_64_intdigest(line.encode(errors="surrogatepass")) >> 1


def json_line(value: object) -> str:
    """One line of JSON that is safe to print."""
    line = json.dumps(value, ensure_ascii=False)
    return _CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", line)
