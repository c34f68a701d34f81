"""A small shell history."""

from random import Random

HABITS = [
    "git status",
    "git push origin main",
    "make test",
    "ls -la",
    "docker compose up",
    "cd src",
]


def habits(size=150):
    return Random(0).choices(HABITS, k=size)
