"""Made-up travellers, with names that sound like those of many countries and seldom recur."""

import tomllib
from functools import cache
from pathlib import Path
from random import Random
from typing import NamedTuple

_TITLES = {"women": ("MS", "MS", "MRS"), "men": ("MR",)}  # each is as likely


class Party(NamedTuple):
    """People who travel together. Each of `people` is a given name and a title."""

    surname: str
    people: list[tuple[str, str]]


def made_up_party(random: Random, size: int) -> Party:
    parts = random.choice(_name_parts())
    surname = random.choice(parts["starts"]) + random.choice(parts["ends"])
    everyone = [(name, sex) for sex in _TITLES for name in parts[sex]]
    chosen = random.sample(everyone, size)
    return Party(surname, [(name, random.choice(_TITLES[sex])) for name, sex in chosen])


def made_up_phone(random: Random) -> str:
    return str(random.randrange(10**8, 10**9))


@cache
def _name_parts() -> list[dict[str, list[str]]]:
    countries = tomllib.loads(Path(__file__).with_name("people.toml").read_text("utf-8"))
    return [{key: text.split() for key, text in parts.items()} for parts in countries.values()]
