"""The scripts of a package.json."""

import json

from cryptic_shell.surroundings.disk.files import nearest, read_bytes
from cryptic_shell.surroundings.sources import starter
from cryptic_shell.surroundings.sources.source import Offer, Question

MOST_BYTES = 128 * 1024  # JSON is parsed without a pause, at about a millisecond for this much


def scripts(question: Question) -> Offer:
    is_only_kind = len(question.place.takes.kinds) == 1
    required = 0.97 if is_only_kind else 0.5  # `yarn` also takes its own subcommands
    return starter.tasks(question.read_in_folder(read_scripts), required)


def read_scripts(folder: str) -> list[str]:
    path = nearest(folder, ("package.json",))
    if path is None:
        return []
    try:
        return list(json.loads(read_bytes(path, MOST_BYTES))["scripts"].keys())
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return []
