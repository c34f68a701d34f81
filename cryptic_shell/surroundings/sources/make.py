"""The targets of a Makefile, read as text: asking make would run its `$(shell ...)`."""

import os
import re

from cryptic_shell.surroundings.disk.files import is_file, read_lines, until_changed
from cryptic_shell.surroundings.sources import starter
from cryptic_shell.surroundings.sources.source import Offer, Question

MOST_FILES = 10  # a Makefile and those that it includes
_RULE = re.compile(r"([^\s:=#][^:=#]*)::?(?![:=])(.*)")
_INCLUDE = re.compile(r"(?:-|s)?include\s+(.*)")
_PLAIN_NAME = re.compile(r"\w[\w./+@-]*")
_VARIABLE = re.compile(r"\$[({][^$)}]*[)}]")


def targets(question: Question) -> Offer:
    found = question.read_in_folder(read_targets, *question.values_of("-f", "--file"))
    return starter.tasks(found, required=0.85)  # a pattern rule makes targets that are not listed


def read_targets(folder: str, *given: str) -> list[str]:
    usual = (
        name for name in ("GNUmakefile", "makefile", "Makefile") if is_file(f"{folder}/{name}")
    )
    files, found = list(given) or [next(usual, "Makefile")], []
    for file in files:  # grows by what they include
        names, included = _parse(os.path.join(folder, file))
        found += names
        files += [name for name in included if name not in files][: max(0, MOST_FILES - len(files))]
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
            words = rule[2].partition("#")[0] if rule[1].strip() == ".PHONY" else rule[1]
            names += [] if "(" in words else filter(_PLAIN_NAME.fullmatch, words.split())
        is_continued = line.endswith("\\")
    return names, included
