"""What people commonly type: starter.toml, as the `usual` weight of names. It is never stored."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from cryptic_shell.base.names import Name
from cryptic_shell.surroundings.sources.source import NOTHING, Offer, Question, by_rank

FIRST_TASK = 0.05  # how usual the first target of a file is, whatever its name; chosen


@cache
def _lists() -> dict[tuple[str, ...], dict[str, float]]:
    import tomllib

    data = tomllib.loads(Path(__file__).with_name("starter.toml").read_text(encoding="utf-8"))
    lists: dict[tuple[str, ...], dict[str, float]] = {}
    for beginnings, text in data.items():
        shares = {}
        for item in text.split(","):
            word, percent = item.split()
            shares[word] = float(percent) / 100
        for beginning in beginnings.split(", "):
            lists[tuple(beginning.split())] = shares
    return lists


def next_words(words: tuple[str, ...]) -> dict[str, float]:
    """The common words after these, each with the share of lines that go on with it."""
    return _lists().get(words, {})


def arguments(question: Question) -> Offer:
    place = question.place
    if not place.command or (place.value and place.option != place.words[-1]):
        return NOTHING  # a redirection, or the value in `--option=`
    usual = next_words(place.words)
    if not usual and not place.value and place.position == 0:
        usual = _for_command(question)
    unused = (word for word in usual if word not in place.words[1:])
    return Offer([Name(word, usual=usual[word]) for word in unused])


def options(question: Question) -> Offer:
    usual = _for_command(question) | next_words(question.place.words)
    unused = (word for word in usual if word.startswith("-") and word not in question.place.words)
    return Offer([Name(word, usual=usual[word]) for word in unused])


def _for_command(question: Question) -> dict[str, float]:
    return next_words(tuple(question.place.command.split()))


def tasks(names: Sequence[str], required: float) -> Offer:
    """An offer of a project's targets, recipes or scripts, given in the order of their file."""
    usual = next_words(("TASK",))
    weighed = [
        Name(name, usual=usual.get(name, 0) + FIRST_TASK * by_rank(rank))
        for rank, name in enumerate(names)
    ]
    return Offer(weighed, required if names else 0.0)
