"""Reading the notation in which a language file gives the format of an entry.

It is that of the hosts' own manuals, where `*`, `+`, `.` and `$` are ordinary characters:

    <name>   a term       [x]   x or nothing      (x|y)   x or y
    \\x      x itself     {x}   x, any number of times, or nothing

Spaces are only layout. `SS <digit> <letter> <number> [/PE]` fits SS1Y12 and SS2C3/PE.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from cryptic_shell.base.files import DEEPEST

PLACEHOLDER = re.compile(r"\{(\w+)\}")  # in what a field of the read-back says
_TOKEN = re.compile(r"<[\w-]+>|\\.|\S", re.DOTALL)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Term(NamedTuple):
    name: str


@dataclass(frozen=True, slots=True, eq=False)  # compared by identity, which hashes in constant time
class Choice:
    options: tuple["Steps", ...]
    repeats: bool = False


Step = str | Term | Choice  # a string is one literal character
Steps = tuple[Step, ...]


def parse(text: str) -> Steps:
    """Raises ValueError, which says what is wrong."""
    return (Choice(_options(iter(_TOKEN.findall(text)), closer="", depth=0)),)


def terms_in(text: str) -> list[str]:
    return [token[1:-1] for token in _TOKEN.findall(text) if len(token) > 2]


def _options(tokens: Iterator[str], closer: str, depth: int) -> tuple[Steps, ...]:
    """The alternatives up to `closer`, or up to the end if that is empty."""
    if depth > DEEPEST:
        raise ValueError(f"its brackets are nested more than {DEEPEST} deep")
    options: list[list[Step]] = [[]]
    for token in tokens:
        if token == closer:
            break
        if token == "|":
            options.append([])
        elif token in _CLOSERS:
            inner = _options(tokens, _CLOSERS[token], depth + 1)
            if token != "(":
                inner = (*inner, ())  # or nothing
            options[-1].append(Choice(inner, repeats=token == "{"))
        elif token in _CLOSERS.values() or token in ("<", ">", "\\"):
            raise ValueError(f"stray '{token}': write \\{token} for the character itself")
        else:
            options[-1].append(Term(token[1:-1]) if len(token) > 2 else token[-1])
    else:
        if closer:
            raise ValueError(f"'{closer}' is missing")
    return tuple(map(tuple, options))
