"""The options and subcommands in fish's completion files, which many programs ship.

They are read as text, and only what is spelled out in a `complete` line is taken.
"""

import re

from cryptic_shell.shell.words import unquote
from cryptic_shell.surroundings.disk.files import is_file, read_lines

# An option of `complete` and its value; or any other quoted text, which must be passed over.
# The options are -s, -o and -l for an option's name, -n for a condition, and -a for arguments.
_OPTION_AND_VALUE = re.compile(
    r"""(?:^|\s)-[a-z]*([slona])\s+("(?:[^"\\]|\\.)*"|'[^']*'|\S+)|"[^"]*"|'[^']*'"""
)
_DASHES = {"s": "-", "o": "-", "l": "--"}
_PLAIN_WORD = re.compile(r"[A-Za-z0-9][\w-]*")
_BEFORE_SUBCOMMAND = re.compile(
    r"use_subcommand|needs_(?:sub)?command|no_subcommand|not __fish_seen_subcommand"
)


def find(program: str, shares: list[str]) -> str | None:
    folders = ("vendor_completions.d", "completions")
    paths = (f"{share}/fish/{folder}/{program}.fish" for share in shares for folder in folders)
    return next(filter(is_file, paths), None)


def words(path: str, command: str) -> list[str]:
    _program, *subcommands = command.split()
    found = []
    for line in read_lines(path):
        if line.startswith("complete "):
            found += _words_of_line(line, subcommands)
    return found


def _words_of_line(line: str, subcommands: list[str]) -> list[str]:
    conditions, options, arguments = [], [], []
    for letter, typed in _OPTION_AND_VALUE.findall(line):
        text, _, is_literal = unquote(typed)
        if letter == "n":
            conditions.append(text)
        elif letter in _DASHES and is_literal and _PLAIN_WORD.fullmatch(text):
            options.append(_DASHES[letter] + text)
        elif letter == "a" and is_literal and "(" not in text:
            arguments += [word for word in text.split() if _PLAIN_WORD.fullmatch(word)]
    condition = "; ".join(conditions)
    if not _holds_after(condition, subcommands):
        return []
    # Beside an option, the arguments are its values. With no condition, they are no subcommands.
    if options or not condition:
        return options
    return arguments


def _holds_after(condition: str, subcommands: list[str]) -> bool:
    is_before_subcommand = bool(_BEFORE_SUBCOMMAND.search(condition))
    if not subcommands:
        return is_before_subcommand or not condition
    # Each subcommand has a test of its own, in order: `git remote add` is not `git add`.
    tests = [test.split() for test in condition.split(";") if "not" not in test.split()]
    if is_before_subcommand or len(tests) < len(subcommands):
        return False
    return all(subcommand in test for subcommand, test in zip(subcommands, tests, strict=False))
