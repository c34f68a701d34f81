"""The options and subcommands in fish's completion files, which many programs ship in place of a manual.

They are read as text, and only what is spelled out in a `complete` line is taken.
"""

import re

from cryptic_shell.surroundings.disk.files import is_file, read_lines
from cryptic_shell.surroundings.line.quoting import unquote

_ARGUMENT = re.compile(
    r"""(?:^|\s)(-[a-z]*[slona])\s+("(?:[^"\\]|\\.)*"|'[^']*'|\S+)|"[^"]*"|'[^']*'"""
)
_PLAIN_WORD = re.compile(r"[A-Za-z0-9][\w-]*")
_BEFORE_SUBCOMMAND = re.compile(
    r"use_subcommand|needs_(?:sub)?command|no_subcommand|not __fish_seen_subcommand"
)
_DASHES = {"s": "-", "o": "-", "l": "--"}


def find(program: str, shares: list[str]) -> str | None:
    folders = ("vendor_completions.d", "completions")
    paths = (f"{share}/fish/{folder}/{program}.fish" for share in shares for folder in folders)
    return next(filter(is_file, paths), None)


def words(path: str, command: str) -> list[str]:
    subcommand = command.rpartition(" ")[2] if " " in command else ""
    found = []
    for line in read_lines(path):
        if not line.startswith("complete "):
            continue
        given = [(flag[-1], unquote(value)) for flag, value in _ARGUMENT.findall(line) if flag]
        condition = " ".join(value.text for flag, value in given if flag == "n")
        is_at_top = bool(_BEFORE_SUBCOMMAND.search(condition))
        if not (
            subcommand in condition.split() and not is_at_top
            if subcommand
            else is_at_top or not condition
        ):
            continue
        plain = [(flag, value.text) for flag, value in given if value.is_literal]
        options = [
            _DASHES[flag] + text
            for flag, text in plain
            if flag in _DASHES and _PLAIN_WORD.fullmatch(text)
        ]
        found += options
        if condition and not options:  # beside an option, `-a` gives its values
            lists = [text.split() for flag, text in plain if flag == "a" and "(" not in text]
            found += [word for listed in lists for word in listed if _PLAIN_WORD.fullmatch(word)]
    return found
