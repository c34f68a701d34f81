"""A simulated agent's log, mistakes included."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time
from itertools import count, islice
from random import Random

from cryptic_shell.base.command import Command
from cryptic_shell.replay.mistype import mistype
from tools.simulate.agent import Agent
from tools.simulate.dialects import translate

MISTAKES = 0.03  # of entries. Chosen, as are the next two
_OPENING = time(9)  # in UTC
_SECONDS_AN_ENTRY = 120


def entries(seed: int, size: int) -> list[tuple[Command, list[str]]]:
    """`size` Amadeus commands, each with its true words. A mistyped line is rejected, and has none."""
    return list(islice(_work(seed, "amadeus"), size))


def commands(seed: int, size: int, dialect: str = "amadeus") -> list[Command]:
    """The same seed does the same work in every dialect."""
    return [command for command, _ in islice(_work(seed, dialect), size)]


def day_of(command: Command) -> date:
    """The day on which a simulated agent typed it: what `Formats` takes as today."""
    return datetime.fromtimestamp(command.time or 0, UTC).date()


def _work(seed: int, dialect: str) -> Iterator[tuple[Command, list[str]]]:
    agent, random = Agent(seed), Random(-seed)
    for day in map(str, count(1)):
        for place, entry in enumerate(agent.day()):
            moment = (
                datetime.combine(agent.today, _OPENING, UTC).timestamp() + place * _SECONDS_AN_ENTRY
            )
            words = entry.split("|")
            line = translate("".join(words), dialect)
            if not line:
                continue
            if random.random() < MISTAKES:
                yield Command(mistype(line, random), ok=False, session=day, time=moment - 1), []
            yield Command(line, session=day, time=moment), words
