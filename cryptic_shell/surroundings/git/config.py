"""git's settings for one repository, from all of its configuration files. See git-config(1)."""

import os
import re
from collections.abc import Iterator

from cryptic_shell.surroundings.disk.files import read_lines, until_changed
from cryptic_shell.surroundings.git.patterns import Glob

MOST_FILES = 30  # with those that they include; it also ends a circle of includes
_SECTION = re.compile(r'\s*\[([\w.-]+)(?:\s+"((?:[^"\\]|\\.)*+)")?\]')
_VARIABLE = re.compile(r'\s*([A-Za-z][\w-]*)\s*(?:=((?:[^"\\#;]|\\.|"(?:[^"\\]|\\.)*+")*+))?')
_QUOTE_OR_ESCAPE = re.compile(r'"|\\(.)')
_CONDITION = re.compile(r"includeif\.gitdir(?P<any_case>/i)?:(?P<pattern>.+)\.path")

Setting = tuple[str, str]  # such as ("core.excludesfile", "~/.gitignore")


def user_folder(home: str) -> str:
    """Where git looks for a person's own `config` and `ignore`."""
    return os.path.join(os.environ.get("XDG_CONFIG_HOME") or f"{home}/.config", "git")


def read_config(own: str, common: str, home: str) -> dict[str, str]:
    """Each setting's last value. `own` and `common` are as in `Repository`."""
    files = [os.environ.get("GIT_CONFIG_SYSTEM", "/etc/gitconfig")]
    if "GIT_CONFIG_GLOBAL" in os.environ:
        files.append(os.environ["GIT_CONFIG_GLOBAL"])
    else:
        files += [f"{user_folder(home)}/config", f"{home}/.gitconfig"]
    files += [f"{common}/config", f"{own}/config.worktree"]
    opened: list[str] = []

    def with_includes(path: str) -> Iterator[Setting]:
        opened.append(path)
        for key, value in settings_in(path):
            yield key, value
            if len(opened) < MOST_FILES and _is_include(key, path, own, home):
                included = os.path.join(os.path.dirname(path), expand_home(value, home))
                yield from with_includes(included)

    return {key: value for path in files for key, value in with_includes(path)}


def expand_home(path: str, home: str) -> str:
    return home + path[1:] if path.startswith("~/") else path


@until_changed(most=MOST_FILES)
def settings_in(path: str) -> list[Setting]:
    """Those of one file, in order. Keys are in lower case, but for a subsection's name."""
    settings = []
    section = ""
    for line in read_lines(path):
        if header := _SECTION.match(line):
            section = header[1].lower()
            if header[2] is not None:
                section += "." + _unquoted(header[2])
            line = line[header.end() :]
        if variable := _VARIABLE.match(line):
            name, value = variable.groups(default="true")  # a name alone switches something on
            settings.append((f"{section}.{name.lower()}", _unquoted(value.strip())))
    return settings


def _is_include(key: str, file: str, git_folder: str, home: str) -> bool:
    """Whether the setting names a file to read. Of the conditions, only `gitdir` is known."""
    if key == "include.path":
        return True
    condition = _CONDITION.fullmatch(key)
    if not condition:
        return False
    pattern = expand_home(condition["pattern"], os.path.realpath(home))
    if pattern.startswith("./"):
        pattern = os.path.dirname(os.path.realpath(file)) + pattern[1:]
    if not pattern.startswith("/"):
        pattern = "**/" + pattern
    if pattern.endswith("/"):
        pattern += "**"
    glob = Glob(pattern.lstrip("/"))
    return glob.matches(os.path.realpath(git_folder).lstrip("/"), bool(condition["any_case"]))


def _unquoted(text: str) -> str:
    return _QUOTE_OR_ESCAPE.sub(r"\1", text)
