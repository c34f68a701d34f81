"""The hosts that ~/.ssh/config names. No other file of that folder is read, unless included."""

import glob
import os
import re
from collections.abc import Iterator

from cryptic_shell.shell.words import without_quotes
from cryptic_shell.surroundings.disk.files import read_lines
from cryptic_shell.surroundings.sources.source import MOST_NAMES, Offer, Question, listed

MOST_FILES = 50  # the configuration, and those that it includes
_SETTING = re.compile(r"\s*(?P<keyword>host|include)[\s=]+(?P<values>.*)", re.IGNORECASE)
# ssh quotes as a shell does, but has no operators.
_VALUE = re.compile(r"""(?:[^\s'"\\]|\\.|'[^']*+'|"(?:[^"\\]|\\.)*+")++""")
_PLAIN_HOST = re.compile(r"\w[\w.-]*")  # no pattern, and nothing that ssh would take for an option


def hosts(question: Question) -> Offer:
    snapshot = question.snapshot
    return listed(snapshot.read(read_hosts, snapshot.shell.home) or (), required=0.6)


def hosts_before_paths(question: Question) -> Offer:
    return listed((name.text + ":" for name in hosts(question).names), required=0.0)


def read_hosts(home: str) -> list[str]:
    files = [f"{home}/.ssh/config"]
    found = []
    for file in files:  # grows by what they include
        for keyword, value in _settings(file):
            if keyword == "include":
                included = [path for path in _matching_files(value, home) if path not in files]
                files += included[: MOST_FILES - len(files)]
            elif _PLAIN_HOST.fullmatch(value):
                found.append(value)
    return found[:MOST_NAMES]


def _settings(path: str) -> Iterator[tuple[str, str]]:
    """The keyword and each value of the lines that name hosts or other files."""
    for setting in filter(None, map(_SETTING.match, read_lines(path))):
        for value in _VALUE.findall(setting["values"]):
            if value.startswith("#"):
                break
            yield setting["keyword"].lower(), without_quotes(value)


def _matching_files(pattern: str, home: str) -> list[str]:
    for way_home in ("~/", "%d/", "${HOME}/"):
        if pattern.startswith(way_home):
            pattern = os.path.join(glob.escape(home), pattern.removeprefix(way_home))
    return sorted(glob.glob(os.path.join(glob.escape(home), ".ssh", pattern)))
