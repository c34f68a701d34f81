"""The people whom weights are fitted on: real ones, variants of them, and simulated ones."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from importlib import import_module
from itertools import chain, repeat
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.base.names import Surroundings
from cryptic_shell.language.formats import Formats
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.language.shipped import DIALECTS
from cryptic_shell.logs.reader import LogReader, log_paths
from tools.simulate.log import day_of, exchanges
from tools.simulate.routines import routine_work, screens
from tools.simulate.shell_work import work

AGENT_SEEDS = range(1000, 1100)  # the demo, the tests and the benchmarks use other agents
_LENDER = 500  # is added to an agent's seed for that of another, whose model a newcomer starts with
_LENT = 700  # commands in that model, as in the demo's
_ROUTINE_SEEDS = range(3000, 3200)
_PROGRAMMER_SEEDS = range(2000, 2048)
# Their folders lend the simulated projects their files' names. All are there wherever the tests
# run.
_PACKAGES = (
    "numpy",
    "rich",
    "prompt_toolkit",
    "mypy",
    "email",
    "IPython",
    "hypothesis",
    "_pytest",
    "dask",
)
_LONGEST = 2500  # commands of one person, so that a few do not outweigh the rest
_BARE = 400  # commands of each person that are used again without their circumstances


class Moment(NamedTuple):
    """A command, what its prompt saw, and what the host printed after it."""

    command: Command
    surroundings: Surroundings | None = None
    reply: str = ""


Work = Iterable[Moment]


class Person(NamedTuple):
    work: Callable[[], Work]
    sample: Sequence[str] = ()  # lines to learn words from; with none, spaces separate them
    seed: int = 0
    is_real: bool = False  # so are the typos
    language: Language = PLAIN
    past: Sequence[Command] = ()  # learnt beforehand, and giving no examples

    @classmethod
    def of(
        cls, log: Sequence[Command], replies: Iterable[str] = (), is_real: bool = False
    ) -> "Person":
        moments = [
            Moment(c, None, reply)
            for c, reply in zip(log, chain(replies, repeat("")), strict=False)
        ]
        return cls(partial(iter, moments), _accepted(log[: len(log) // 2]), len(log), is_real)


def halves(folder: Path) -> tuple[list[Path], list[Path]]:
    """The people whom weights are fitted on, and the others, whom figures are measured on."""
    paths = log_paths([folder])
    return paths[1::2], paths[::2]


def real_people(paths: Sequence[Path]) -> Iterator[Person]:
    for number, path in enumerate(paths):
        log = list(LogReader(path))
        yield Person.of(log[:_LONGEST], is_real=True)
        # As most history files are: without directories, sessions or verdicts.
        bare = [Command(c.text, c.ok or number % 4 < 2) for c in log[-_BARE:]]
        if number % 2:
            bare = stretched(bare, number)
        yield Person.of(bare, screens(bare, number) if number % 3 else (), is_real=True)


def routine_workers() -> Iterator[Person]:
    for seed in _ROUTINE_SEEDS:
        yield Person.of(routine_work(seed, 240))


def agents() -> Iterator[Person]:
    """Simulated travel agents at the practice host. Five kinds take turns."""
    kinds = _without_language, _old_hand, _newcomer, _with_lent_model, _in_any_dialect
    for seed in AGENT_SEEDS:
        yield kinds[seed % len(kinds)](seed)


def _without_language(seed: int) -> Person:
    work = exchanges(seed, 300 + 300 * (seed % 4))
    sees_replies = seed % 2 == 0
    return Person.of([e.command for e in work], [e.reply for e in work if sees_replies])


def _old_hand(seed: int) -> Person:
    return _agent(seed, 600 + 300 * (seed % 4), "amadeus")


def _newcomer(seed: int) -> Person:
    person = _agent(seed, 120, "amadeus")
    return person._replace(sample=person.sample[:10])


def _with_lent_model(seed: int) -> Person:
    """As in `cryptic practice`, or with a team's model: the history is somebody else's."""
    lent = [moment.command for moment in _agent(seed + _LENDER, _LENT, "amadeus").work()]
    past = [replace(command, session="lent") for command in lent]
    return _agent(seed, 80, "amadeus")._replace(past=past, sample=_accepted(past))


def _in_any_dialect(seed: int) -> Person:
    """With no replies, as when a log is replayed."""
    return _agent(seed, 100 + 300 * (seed % 3), DIALECTS[seed % len(DIALECTS)], sees_replies=False)


def _agent(seed: int, size: int, dialect: str, sees_replies: bool = True) -> Person:
    language = Language.named(dialect)
    moments = [
        Moment(
            replace(command, text=language.normal(command.text)),
            None,
            reply if sees_replies else "",
        )
        for command, reply, _ in exchanges(seed, size, dialect)
    ]
    sample = _accepted([moment.command for moment in moments[: size // 2]])
    return Person(partial(_on_their_days, moments, language), sample, seed, language=language)


def programmers() -> Iterator[Person]:
    """Simulated work in real folders. Many are short: surroundings matter most at the start."""
    for seed in _PROGRAMMER_SEEDS:
        is_long = seed % 4 == 0
        # Those who do not see their surroundings stand for today's histories in a replay.
        sees = seed % 8 != 0 and seed % 12 != 1
        yield Person(partial(_programming, seed, 600 if is_long else 100, sees), seed=seed)


def _programming(seed: int, size: int, sees: bool) -> Work:
    package = import_module(_PACKAGES[seed % len(_PACKAGES)])
    with TemporaryDirectory() as scratch:
        for command, surroundings in work(seed, Path(package.__path__[0]), Path(scratch), size):
            yield Moment(command, surroundings if sees else None)


def _on_their_days(moments: Sequence[Moment], language: Language) -> Work:
    formats = cache(partial(Formats, language))
    return (moment._replace(surroundings=formats(day_of(moment.command))) for moment in moments)


def _accepted(log: Sequence[Command]) -> list[str]:
    return [command.text for command in log if command.ok]


def stretched(log: Sequence[Command], seed: int) -> list[Command]:
    """A stand-in for today's long lines: some words become longer, the same way each time."""
    random = Random(seed)
    words = sorted(
        {word for command in log for word in re.findall(r"[a-z]{3,}", command.text)}
    ) or ["x"]
    common = random.choices(words, k=12)
    longer = {}
    for word in words:
        more = random.choices([0, 1, 2, 4, 16], [8, 6, 3, 2, 0.5])[0]
        parts = [
            random.choice(["-", "/", "_", " --", " ", "."])
            + random.choice(random.choice([common, words]))
            for _ in range(more)
        ]
        longer[word] = word + "".join(parts)
    return [
        replace(c, text=re.sub(r"[a-z]{3,}", lambda word: longer[word[0]], c.text)) for c in log
    ]
