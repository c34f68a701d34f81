"""Which untracked files git ignores. See gitignore(5).

Patterns go through fnmatch, whose matching cannot be made to backtrack for long by the file's author.
"""

import re
from collections.abc import Callable, Sequence
from fnmatch import translate
from itertools import islice
from typing import NamedTuple

from cryptic_shell.surroundings.disk.files import read_lines, until_changed

MOST_LINES = 600  # of one file; chosen to hold the largest common templates
LONGEST_PATTERN = 200


class Rule(NamedTuple):
    matches: Callable[[str], object]
    depth: int | None  # the slashes in a path that it matches; None for any number
    is_for_name: bool  # it has no slash, and so applies in every folder below
    is_for_folders: bool
    ignores: bool  # false after `!`


Rules = Sequence[tuple[str, Sequence[Rule]]]  # each file's folder and rules; a later one overrides


@until_changed(most=64)
def read_rules(path: str) -> list[Rule]:
    rules = []
    for line in islice(read_lines(path), MOST_LINES):
        line = line.rstrip()
        if not line or line.startswith("#") or len(line) > LONGEST_PATTERN:
            continue
        pattern = line.removeprefix("!").replace("\\", "").rstrip("/")
        is_for_name = "/" not in pattern.removeprefix("**/")
        pattern = pattern.removeprefix("**/") if is_for_name else pattern.lstrip("/")
        depth = None if "**" in pattern else pattern.count("/")
        matches = re.compile(translate(pattern.replace("**/", "*"))).match
        rules.append(
            Rule(matches, depth, is_for_name, line.endswith("/"), not line.startswith("!"))
        )
    return rules


def is_ignored(path: str, is_folder: bool, rules: Rules) -> bool:
    """`path` is from the repository's root, and the folders above it are not ignored."""
    name = path.rpartition("/")[2]
    for folder, own_rules in reversed(rules):
        inner = path[len(folder) :]
        for rule in reversed(own_rules):
            subject = name if rule.is_for_name else inner
            if (
                rule.matches(subject)
                and rule.depth in (None, subject.count("/"))
                and (is_folder or not rule.is_for_folders)
            ):
                return rule.ignores
    return False
