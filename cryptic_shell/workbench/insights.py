"""A person's habits, read off their log."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from rapidfuzz.distance import OSA

from cryptic_shell.base.command import Command
from cryptic_shell.privacy.secrets import kind_of_secret
from cryptic_shell.workbench.aliases import Alias, aliases, starts
from cryptic_shell.workbench.counts import Table
from cryptic_shell.workbench.inputs import accepted, sessions, splitter
from cryptic_shell.workbench.templates import Template, templates
from cryptic_shell.workbench.units import Unit

_HABIT = 3  # times
_LONGEST = 4  # commands in a sequence


@dataclass(frozen=True)
class Routine:
    commands: list[str]
    count: int


@dataclass(frozen=True)
class Typo:
    typed: str
    meant: str
    count: int


@dataclass(frozen=True)
class Insights:
    commands: int
    templates: list[Template]
    sequences: list[Routine]
    typos: list[Typo]
    aliases: list[Alias]


def find_habits(commands: Sequence[Command], limit: int = 10) -> Insights:
    """The top `limit` of each kind of habit. Lines that hold a secret play no part."""
    secret = {text for text in {command.text for command in commands} if kind_of_secret(text)}
    commands = [
        command for command in commands if command.text not in secret and command.text.strip()
    ]
    lines = accepted(commands)
    split = splitter(lines)
    words = {line: split(line) for line in dict.fromkeys(lines)}
    rows = [words[line] for line in lines]
    runs = sessions(commands)
    return Insights(
        len(lines),
        templates(rows, limit, _HABIT),
        _routines([accepted(run) for run in runs], words, starts(rows), limit),
        _typos(runs, limit),
        aliases(rows, limit, _HABIT),
    )


def _routines(
    runs: list[list[str]], words: dict[str, list[str]], counts: Counter[str], limit: int
) -> list[Routine]:
    """A command is cut to the words that half of those with its name start with, as the rest varies."""

    def stem(line: str) -> str:
        own = list(starts([words[line]])) or [line]
        usual = [start for start in own if 2 * counts[start] > counts[own[0]]]
        return (usual or own)[-1].replace("⏎", r"\u23ce")

    stems = {line: stem(line) for line in words}
    # A command repeated is one step.
    steps = [[b for a, b in pairwise([None, *map(stems.get, run)]) if b and a != b] for run in runs]
    found = [
        Routine(list(parts), count)
        for n in range(2, _LONGEST + 1)
        for ngram, count in Table.of(map(Unit.COMMAND.join, steps), Unit.COMMAND, n).rows()
        if count >= _HABIT and len(set(parts := Unit.COMMAND.symbols(ngram))) == n
    ]
    chosen: list[Routine] = []
    shown: set[tuple[str, str]] = set()
    for routine in sorted(found, key=lambda routine: -routine.count * (len(routine.commands) - 1)):
        if len(chosen) < limit and shown.isdisjoint(pairwise(routine.commands)):
            chosen.append(routine)
            shown.update(pairwise(routine.commands))
    return sorted(chosen, key=lambda routine: -routine.count)


def _typos(runs: list[list[Command]], limit: int) -> list[Typo]:
    """A rejected line and the near one accepted next, cut to the word that differs if there is just one."""
    found: Counter[tuple[str, str]] = Counter()
    for run in runs:
        for wrong, right in pairwise(run):
            typed, meant = wrong.text.strip(), right.text.strip()
            if wrong.ok or not right.ok:
                continue
            if len(typed.split()) == len(meant.split()):
                changed = [
                    (a, b) for a, b in zip(typed.split(), meant.split(), strict=True) if a != b
                ]
                typed, meant = changed[0] if len(changed) == 1 else (typed, meant)
            if 0 < OSA.distance(typed, meant, score_cutoff=2) <= (2 if len(meant) > 4 else 1):
                found[typed, meant] += 1
    return [Typo(typed, meant, count) for (typed, meant), count in found.most_common(limit)]
