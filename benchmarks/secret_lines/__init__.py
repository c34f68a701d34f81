"""Made-up, model-labelled lines with and without a secret. built.txt says how they are written."""

import re
from collections.abc import Iterator
from pathlib import Path
from random import Random
from string import ascii_letters, digits
from typing import NamedTuple

_WORDS = """
    amber birch cedar delta ember flint grove heron ivory maple otter pearl quill raven tulip
    walnut"""
_SLOT = re.compile("‹([PST])›")
# The styles of value that each kind of slot takes.
_STYLES = {
    "P": ("with a symbol", "mixed", "random", "weak", "wordy"),
    "S": ("with a symbol", "mixed", "random"),
    "T": ("token", "hex token"),
}


class Labelled(NamedTuple):
    line: str
    secret: str  # empty for a look-alike
    style: str


def labelled(name: str) -> Iterator[Labelled]:
    """The lines of a set. One with a slot comes once for each style, with a made-up value."""
    random = Random(name)
    for line in Path(__file__).with_name(f"{name}.txt").read_text(encoding="utf-8").splitlines():
        if not line or line.startswith("#"):
            continue
        if slot := _SLOT.search(line):
            for style in _STYLES[slot[1]]:
                value = _made_up(style, random)
                yield Labelled(line.replace(slot[0], value), value, style)
        else:
            yield Labelled(line, "", "look-alike")


def _made_up(style: str, random: Random) -> str:
    first, second, third = random.sample(_WORDS.split(), 3)
    number, symbol = random.randrange(1, 100), random.choice("!#@%*^")
    title = first.title()
    forms = {
        "with a symbol": [f"{title}{number}{symbol}{second}",
                          f"{title}{symbol}{second.title()}{number}",
                          f"{title}{second.title()}{number}!", f"{title}@{2000 + number}"],
        "mixed": [f"{title}{number}{second.title()}", f"{title}{number}_{second}",
                  f"{title}-{second}-{number}", f"{first}{second.title()}{number}"],
        "random": ["".join(random.choices(ascii_letters + digits, k=random.randrange(12, 21)))],
        "weak": [f"{first}{number}", f"{first}{second}{number}",
                 f"{title}{2000 + number}", "password123"],
        "wordy": [first + second, f"{first}-{second}-{third}", title + second.title()],
        "token": ["".join(random.choices(ascii_letters + digits, k=random.randrange(24, 48)))],
        "hex token": [random.randbytes(random.choice([16, 20])).hex()],
    }  # fmt: skip
    return random.choice(forms[style])
