"""Which words of a line are real, by the surroundings and a list of well-known programs."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from cryptic_shell.base.names import Names, is_a_name, starts_a_name
from cryptic_shell.predict.features.situation import Situation

_PART = re.compile(r"(?:\\.|[^\s/])+/?")  # a word, or one folder of a path
_PARTS = 12  # that are looked up, from the line's start


@cache
def well_known_programs() -> dict[str, None]:
    lines = Path(__file__).with_name("programs.txt").read_text("utf-8").splitlines()
    return dict.fromkeys(
        name for line in lines if not line.startswith("#") for name in line.split()
    )


class Part(NamedTuple):
    """A word or a part of a path, at a place where the surroundings list names."""

    start: int
    end: int
    listed: Names
    is_real: bool  # it is one of those names, or if half typed the start of one

    @property
    def doubt(self) -> float:
        """The chance that it makes the line invalid."""
        return 0 if self.is_real else self.listed.required


def listed_parts(situation: Situation, line: str, finished: bool) -> list[Part]:
    if not situation.surroundings or not situation.forest.segmenter.spaced:
        return []
    parts = []
    for found in islice(_PART.finditer(line), _PARTS):
        end = found.start() + len(found[0].removesuffix("/"))
        listed = situation.names(line[:end])
        if not (listed.names or listed.required) or listed.start >= end:
            continue
        text = line[listed.start : end]
        if end == len(line) and not finished:
            is_real = starts_a_name(listed.names, text)
        else:
            is_real = any(is_a_name(listed.names, text + ending) for ending in ("", "/", "="))
        parts.append(Part(listed.start, end, listed, is_real))
    return parts


def near_names(line: str, part: Part, finished: bool, edits: int) -> Iterator[str]:
    """`line` with the nearest real names in place of `part`, whatever their case."""
    text = line[part.start : part.end]
    length = len(text) if part.end == len(line) and not finished else None
    choices = list(dict.fromkeys(name.text.rstrip("/")[:length] for name in part.listed.names))
    for near, _, _ in process.extract(
        text, choices, scorer=OSA.distance, processor=str.lower, score_cutoff=edits, limit=3
    ):
        yield line[: part.start] + near + line[part.end :]
