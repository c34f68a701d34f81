"""Simulated routines, in which a word depends on one some way back, and simulated screens.

The real logs have too little of either to teach the mixer when to trust the word and command trees,
or a printed word. All of it is made up, and is no record of anybody.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random

from cryptic_shell.base.command import Command

_FURTHEST = 4  # words or commands between a cause and its effect
_PRINTS = 0.4  # the share of commands that print a screen
_AHEAD = 4  # commands whose new words a screen may show


def routine_work(seed: int, size: int) -> list[Command]:
    """A person with a few routines, which are kept to more or less strictly."""
    return [Command(line) for line in islice(_Routines(seed).lines(), size)]


class _Routines:
    def __init__(self, seed: int) -> None:
        self._random = Random(seed)
        self._strictness = self._random.choice([1.0, 1.0, 0.95, 0.8, 0.5, 0.0])
        self._odd_jobs = [f"{name} {self._word()}" for name in self._words(6)]

    def lines(self) -> Iterator[str]:
        makers = (self._sentences, self._sequences, self._sequences)
        routines = [self._random.choice(makers)() for _ in range(self._random.choice([1, 1, 2, 3]))]
        interruptions = self._random.choice([0, 0, 0.3])
        while True:
            yield from next(self._random.choice(routines))
            if self._random.random() < interruptions:
                yield self._random.choice(self._odd_jobs)

    def _sentences(self) -> Iterator[list[str]]:
        """One line, whose last word goes with an earlier one."""
        name, causes, effects = self._word(), *self._causes_and_effects()
        before = [self._filler() for _ in range(self._random.randint(0, 2))]
        between = [self._filler() for _ in range(self._random.randrange(_FURTHEST - 1) + 1)]
        while True:
            cause, effect = self._pick(causes, effects)
            yield [" ".join([name, *map(next, before), cause, *map(next, between), effect])]

    def _sequences(self) -> Iterator[list[str]]:
        """Several lines, the last of which goes with the first one's name."""
        causes, effects = self._causes_and_effects()
        last_name = self._random.choice([f"{self._word()} ", f"{self._word()} ", ""])
        between = [self._step() for _ in range(self._random.randrange(_FURTHEST - 1) + 1)]
        argument = self._random.choice([self._filler(), None])
        while True:
            cause, effect = self._pick(causes, effects)
            first = f"{cause} {next(argument)}" if argument else cause
            yield [first, *map(next, between), last_name + effect]

    def _causes_and_effects(self) -> tuple[list[str], list[str]]:
        count = self._random.randint(2, 5)
        return self._words(count), self._words(count)

    def _pick(self, causes: Sequence[str], effects: Sequence[str]) -> tuple[str, str]:
        which = self._random.randrange(len(causes))
        is_kept = self._random.random() < self._strictness
        return causes[which], effects[which] if is_kept else self._random.choice(effects)

    def _step(self) -> Iterator[str]:
        names = self._words(self._random.choice([1, 1, 3, 8]))
        argument = self._random.choice([self._filler(), None])
        while True:
            name = self._random.choice(names)
            yield f"{name} {next(argument)}" if argument else name

    def _filler(self) -> Iterator[str]:
        """A word that is always the same, one of a few, or a number that never comes again."""
        words = self._words(self._random.choice([1, 1, 3, 10, 0, 0]))
        while True:
            yield self._random.choice(words) if words else str(self._random.randrange(100_000))

    def _words(self, count: int) -> list[str]:
        return [self._word() for _ in range(count)]

    def _word(self) -> str:
        syllables = range(self._random.choice([1, 2, 2, 3]))
        pick = self._random.choice
        return "".join(pick("bcdfghklmnprstvz") + pick("aeiou") for _ in syllables)


def screens(log: Sequence[Command], seed: int) -> Iterator[str]:
    """What each command might have printed: some arguments that are soon typed, among others."""
    random = Random(seed)
    arguments = [command.text.split()[1:] for command in log]
    everything = sorted({word for words in arguments for word in words})
    read_off = random.choice([0.1, 0.3, 0.6])  # the share of coming arguments that are shown
    for number in range(len(log)):
        if random.random() > _PRINTS or not everything:
            yield ""
            continue
        coming = [word for words in arguments[number + 1 : number + 1 + _AHEAD] for word in words]
        shown = [word for word in coming if random.random() < read_off]
        shown += random.choices(everything, k=random.choice([3, 10, 40]))
        yield " ".join(random.sample(shown, len(shown)))
