"""Seeded typing mistakes."""

from random import Random

from cryptic_shell.language.keyboard import neighbours


def mistype(line: str, random: Random, edits: int = 1) -> str:
    """`line` with missing, extra, swapped or wrong characters. Never blank, and never `line`."""
    typed = line
    while edits > 0 or typed == line:
        changed = _slip(typed, random)
        if changed.strip() and changed != typed:
            typed, edits = changed, edits - 1
    return typed


def _slip(text: str, random: Random) -> str:
    at = random.randrange(len(text))
    before, key, after = text[:at], text[at], text[at + 1 :]
    near = random.choice(neighbours(key) or "xz")
    missing = before + after
    extra = before + random.choice([key + key, key + near, near + key]) + after
    swapped = before + after[:1] + key + after[1:]
    wrong = before + near + after
    return random.choice([missing, extra, swapped, wrong])
