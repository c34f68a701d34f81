"""The people whom weights are fitted on: real ones, variants of them, and simulated ones."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from importlib import import_module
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
from tools.simulate.log import commands, day_of
from tools.simulate.shell_work import work

AGENT_SEEDS = range(1000, 1026)  # the demo, the tests and the benchmarks use other agents
_OLD_HANDS = 12  # of them
_PROGRAMMER_SEEDS = range(2000, 2048)
# Their folders lend the simulated projects their files' names. All are there wherever the tests run.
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

Work = Iterable[tuple[Command, Surroundings | None]]


class Person(NamedTuple):
    work: Callable[[], Work]
    sample: Sequence[str] = ()  # lines to learn words from; with none, spaces separate them
    seed: int = 0
    is_real: bool = False  # so are the typos
    language: Language = PLAIN

    @classmethod
    def of(cls, log: Sequence[Command], is_real: bool = False) -> "Person":
        sample = [command.text for command in log[: len(log) // 2] if command.ok]
        return cls(partial(_without_surroundings, log), sample, len(log), is_real)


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
        yield Person.of(stretched(bare, number) if number % 2 else bare, is_real=True)


def agents() -> Iterator[Person]:
    """Simulated travel agents: old hands, half of them with no language named, and newcomers."""
    for seed in AGENT_SEEDS:
        dialect = DIALECTS[seed % len(DIALECTS)] if seed % 3 == 0 else "amadeus"
        is_new = seed >= AGENT_SEEDS.start + _OLD_HANDS
        log = commands(seed, 100 if is_new else 300 + 300 * (seed % 5), dialect)
        if seed % 2 and not is_new:
            yield Person.of(log)
        else:
            language = Language.named(dialect)
            log = [replace(command, text=language.normal(command.text)) for command in log]
            sample = Person.of(log).sample[: 10 if is_new else None]
            yield Person(partial(_with_formats, log, language), sample, seed, language=language)


def programmers() -> Iterator[Person]:
    """Simulated work in real folders. Many are short, because the surroundings matter most at the start."""
    for seed in _PROGRAMMER_SEEDS:
        is_long = seed % 4 == 0
        sees = (
            seed % 8 != 0 and seed % 12 != 1
        )  # the others stand for today's histories in a replay
        yield Person(partial(_programming, seed, 600 if is_long else 100, sees), seed=seed)


def _programming(seed: int, size: int, sees: bool) -> Work:
    package = import_module(_PACKAGES[seed % len(_PACKAGES)])
    with TemporaryDirectory() as scratch:
        for command, surroundings in work(seed, Path(package.__path__[0]), Path(scratch), size):
            yield command, surroundings if sees else None


def _with_formats(log: Sequence[Command], language: Language) -> Work:
    formats = cache(partial(Formats, language))
    return ((command, formats(day_of(command))) for command in log)


def _without_surroundings(log: Sequence[Command]) -> Work:
    return ((command, None) for command in log)


def stretched(log: Sequence[Command], seed: int) -> list[Command]:
    """A stand-in for today's long lines: some words become longer, the same way each time they occur."""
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
