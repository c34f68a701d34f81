"""A simulated agent's log, with its mistakes and the practice host's replies."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from datetime import UTC, date, datetime, time
from itertools import count, islice
from random import Random
from typing import NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.hosts.practice.host import PracticeHost
from cryptic_shell.language.language import Language
from cryptic_shell.replay.mistype import mistype
from tools.simulate.agent import Agent
from tools.simulate.dialects import translate

MISTAKES = 0.03  # of entries. Chosen, as are the next two
_OPENING = time(9)  # in UTC
_SECONDS_AN_ENTRY = 120


class Exchange(NamedTuple):
    """A line and the host's reply, which is empty in dialects whose screens are not simulated.

    `words` are the true words of the Amadeus entry. A mistyped line is rejected, and has none.
    """

    command: Command
    reply: str
    words: list[str]


def exchanges(seed: int, size: int, dialect: str = "amadeus") -> list[Exchange]:
    """The same seed does the same work in every dialect."""
    return list(islice(_work(seed, dialect), size))


def entries(seed: int, size: int) -> list[tuple[Command, list[str]]]:
    """`size` Amadeus commands, each with its true words."""
    return [(exchange.command, exchange.words) for exchange in exchanges(seed, size)]


def commands(seed: int, size: int, dialect: str = "amadeus") -> list[Command]:
    return [exchange.command for exchange in exchanges(seed, size, dialect)]


def day_of(command: Command) -> date:
    """The day on which a simulated agent typed it: what `Formats` takes as today."""
    return datetime.fromtimestamp(command.time or 0, UTC).date()


def _work(seed: int, dialect: str) -> Iterator[Exchange]:
    agent, random = Agent(seed), Random(-seed)
    has_replies = dialect == "amadeus"
    for session in map(str, count(1)):
        for place, entry in enumerate(agent.day()):
            opening = datetime.combine(agent.today, _OPENING, UTC).timestamp()
            moment = opening + place * _SECONDS_AN_ENTRY
            words = entry.split("|")
            line = translate("".join(words), dialect)
            if line and random.random() < MISTAKES:
                typo = Command(mistype(line, random), ok=False, session=session, time=moment - 1)
                rejection = _rejection(agent.host, typo.text) if has_replies else ""
                if rejection or not has_replies:  # a slip that the host would take is left out
                    yield Exchange(typo, rejection, [])
            agent.read("\n".join(agent.host.answer("".join(words))))
            if line:
                command = Command(line, session=session, time=moment)
                yield Exchange(command, agent.reply if has_replies else "", words)


def _rejection(host: PracticeHost, line: str) -> str:
    """The words in which the host would reject the line, if it would. It is tried on a copy."""
    trial = copy(host)
    trial.area = replace(host.area, saved=dict(host.area.saved), queues=dict(host.area.queues))
    reply = "\n".join(trial.answer(line))
    return reply if Language.named("amadeus").is_rejection(reply) else ""
