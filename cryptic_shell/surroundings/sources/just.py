"""The recipes of a justfile."""

import re

from cryptic_shell.surroundings.disk.files import nearest, read_lines
from cryptic_shell.surroundings.sources import starter
from cryptic_shell.surroundings.sources.source import Offer, Question

# `build target="all": deps` or `alias b := build`, but not `version := "1"`. A leading `_` makes one private.
_RECIPE = re.compile(r"alias\s+([A-Za-z][\w-]*)\s*:=|@?([A-Za-z][\w-]*)(?:\s[^:]*)?:(?!=)")


def recipes(question: Question) -> Offer:
    return starter.tasks(question.read_in_folder(read_recipes), required=0.9)


def read_recipes(folder: str) -> list[str]:
    path = nearest(folder, ("justfile", "Justfile", ".justfile"))
    return [
        found[1] or found[2]
        for found in map(_RECIPE.match, read_lines(path) if path else ())
        if found
    ]
