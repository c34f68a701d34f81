"""The recipes of a justfile."""

import re

from cryptic_shell.surroundings.disk.files import nearest, read_lines
from cryptic_shell.surroundings.sources import starter
from cryptic_shell.surroundings.sources.source import Offer, Question

# `build target="all": deps` or `alias b := build`, but not `version := "1"`.
# A name that begins with `_` is private.
_RECIPE = re.compile(
    r"alias\s+(?P<alias>[A-Za-z][\w-]*)\s*:=|@?(?P<name>[A-Za-z][\w-]*)(?:\s[^:]*)?:(?!=)"
)


def recipes(question: Question) -> Offer:
    return starter.tasks(question.read_in_folder(read_recipes), required=0.9)


def read_recipes(folder: str) -> list[str]:
    path = nearest(folder, ("justfile", "Justfile", ".justfile"))
    if path is None:
        return []
    found = filter(None, map(_RECIPE.match, read_lines(path)))
    return [recipe["name"] or recipe["alias"] for recipe in found]
