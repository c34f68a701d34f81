"""Which untracked files git ignores. See gitignore(5)."""

import os
from itertools import islice
from typing import NamedTuple

from cryptic_shell.surroundings.disk.files import read_lines, until_changed, with_pauses
from cryptic_shell.surroundings.git.config import expand_home, read_config, user_folder
from cryptic_shell.surroundings.git.index import parent_folder
from cryptic_shell.surroundings.git.patterns import Glob
from cryptic_shell.surroundings.git.repository import Repository

MOST_LINES = 1500  # of one file; chosen to hold several of the largest common templates
LONGEST_PATTERN = 200  # characters
_TRUE = ("true", "yes", "on", "1")


class IgnoreRule(NamedTuple):
    glob: Glob
    is_for_name: bool  # it has no slash, and so applies in every folder below
    is_for_folders: bool
    ignores: bool  # false after `!`


class IgnoreRules:
    """Those of one working tree. Paths are from its root, and a folder's ends in a slash."""

    def __init__(self, repository: Repository, home: str) -> None:
        self._root = repository.root
        config = read_config(repository.own, repository.common, home)
        self._ignore_case = config.get("core.ignorecase", "").lower() in _TRUE
        personal = expand_home(config.get("core.excludesfile", f"{user_folder(home)}/ignore"), home)
        files = (f"{repository.common}/info/exclude", os.path.join(self._root, personal))
        self._general = [("", rule) for file in files for rule in _rules_in(file)]
        self._by_folder: dict[str, list[tuple[str, IgnoreRule]]] = {}
        self._verdicts = {"": False}

    def ignores(self, path: str) -> bool:
        """Raises SlowPatternError."""
        if path not in self._verdicts:
            # No rule brings back what is inside an ignored folder.
            self._verdicts[path] = self.ignores(parent_folder(path)) or self._by_own_rule(path)
        return self._verdicts[path]

    def _by_own_rule(self, path: str) -> bool:
        is_folder = path.endswith("/")
        folder = parent_folder(path)
        path = path.removesuffix("/")
        for rule_folder, rule in with_pauses(self._rules_for(folder)):
            if rule.is_for_folders and not is_folder:
                continue
            subject = path.removeprefix(folder if rule.is_for_name else rule_folder)
            if rule.glob.matches(subject, self._ignore_case):
                return rule.ignores
        return False

    def _rules_for(self, folder: str) -> list[tuple[str, IgnoreRule]]:
        """The rules in force there, the strongest first, each with the folder of its file."""
        if folder not in self._by_folder:
            own = _rules_in(os.path.join(self._root, folder, ".gitignore"))
            inherited = self._rules_for(parent_folder(folder)) if folder else self._general
            self._by_folder[folder] = [(folder, rule) for rule in own] + inherited
        return self._by_folder[folder]


@until_changed(most=256)
def _rules_in(path: str) -> list[IgnoreRule]:
    """The last rule comes first, since it overrides the others."""
    rules = []
    for line in islice(read_lines(path), MOST_LINES):
        line = _without_final_spaces(line)
        if not line or line.startswith("#") or len(line) > LONGEST_PATTERN:
            continue
        pattern = line.removeprefix("!").removesuffix("/")
        rule = IgnoreRule(
            Glob(pattern.removeprefix("/")),
            is_for_name="/" not in pattern,
            is_for_folders=line.endswith("/"),
            ignores=not line.startswith("!"),
        )
        rules.append(rule)
    return rules[::-1]


def _without_final_spaces(line: str) -> str:
    stripped = line.rstrip(" ")
    if stripped != line and stripped.endswith("\\"):  # that space is escaped
        return stripped + " "
    return stripped
