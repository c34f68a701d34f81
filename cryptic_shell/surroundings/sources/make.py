"""The targets of a Makefile, read as text: asking make would run its `$(shell ...)`."""

import os
import re

from cryptic_shell.surroundings.disk.files import is_file, read_lines, until_changed
from cryptic_shell.surroundings.sources import starter
from cryptic_shell.surroundings.sources.source import Offer, Question

MOST_FILES = 10  # a Makefile and those that it includes
_USUAL_FILES = ("GNUmakefile", "makefile", "Makefile")  # in the order in which make tries them
_RULE = re.compile(r"(?P<targets>[^\s:=#][^:=#]*)::?(?![:=])(?P<needs>.*)")
_INCLUDE = re.compile(r"(?:-|s)?include\s+(.*)")
_PLAIN_NAME = re.compile(r"\w[\w./+@-]*")
_VARIABLE = re.compile(r"\$[({][^$)}]*[)}]")


def targets(question: Question) -> Offer:
    found = question.read_in_folder(read_targets, *question.values_of("-f", "--file"))
    return starter.tasks(found, required=0.85)  # a pattern rule makes targets that are not listed


def read_targets(folder: str, *given: str) -> list[str]:
    files = list(given)
    if not files:
        files = [name for name in _USUAL_FILES if is_file(f"{folder}/{name}")][:1]
    found = []
    for file in files:  # grows by what they include
        names, included = _parse(os.path.join(folder, file))
        found += names
        for name in included:
            if name not in files and len(files) < MOST_FILES:
                files.append(name)
    return list(dict.fromkeys(found))


@until_changed(most=16)
def _parse(path: str) -> tuple[list[str], list[str]]:
    """The targets, and the files that are included."""
    names: list[str] = []
    included = []
    is_continued = is_in_define = False
    for line in read_lines(path):
        if line.startswith(("define ", "endef")):
            is_in_define = line.startswith("define ")
        elif is_continued or is_in_define:
            pass
        elif include := _INCLUDE.match(line):
            included += [name for name in include[1].split() if "$" not in name]
        elif rule := _RULE.match(_VARIABLE.sub("$", line)):
            names += _targets_of(rule)
        is_continued = line.endswith("\\")
    return names, included


def _targets_of(rule: re.Match[str]) -> list[str]:
    words = rule["targets"]
    if words.strip() == ".PHONY":
        words = rule["needs"].partition("#")[0]
    if "(" in words:  # a function computes them
        return []
    return [word for word in words.split() if _PLAIN_NAME.fullmatch(word)]
