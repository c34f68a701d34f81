"""A person's habits, read off their log."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from rapidfuzz.distance import OSA

from cryptic_shell.base.command import Command
from cryptic_shell.privacy.secrets import kind_of_secret
from cryptic_shell.workbench.aliases import Alias, aliases, starts
from cryptic_shell.workbench.counts import Table
from cryptic_shell.workbench.inputs import accepted, sessions, splitter
from cryptic_shell.workbench.templates import Template, templates
from cryptic_shell.workbench.units import Unit, as_command_symbol

_HABIT = 3  # times
_LONGEST = 4  # commands in a sequence
_SHORT = 4  # characters; two edits would make another word of so short a one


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
    texts = {command.text for command in commands}
    usable = {text for text in texts if text.strip() and not kind_of_secret(text)}
    commands = [command for command in commands if command.text in usable]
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
    """`counts` says how many lines have each start. No two routines share a step."""
    stems = {line: _stem(line, words[line], counts) for line in words}
    lines = []
    for run in runs:
        steps = [stem for stem, _ in groupby(stems[line] for line in run)]  # a repeat is one step
        lines.append(Unit.COMMAND.join(steps))
    found = []
    for n in range(2, _LONGEST + 1):
        for ngram, count in Table.of(lines, Unit.COMMAND, n).rows():
            commands = list(Unit.COMMAND.symbols(ngram))
            if count >= _HABIT and len(set(commands)) == n:
                found.append(Routine(commands, count))
    chosen: list[Routine] = []
    shown: set[tuple[str, str]] = set()
    for routine in sorted(found, key=lambda routine: -routine.count * (len(routine.commands) - 1)):
        if len(chosen) < limit and shown.isdisjoint(pairwise(routine.commands)):
            chosen.append(routine)
            shown.update(pairwise(routine.commands))
    return sorted(chosen, key=lambda routine: -routine.count)


def _stem(line: str, words: list[str], counts: Counter[str]) -> str:
    """The words that most commands with this one's name start with, as the rest varies."""
    own = list(starts([words])) or [line]
    usual = [start for start in own if 2 * counts[start] > counts[own[0]]]
    return as_command_symbol((usual or own)[-1])


def _typos(runs: list[list[Command]], limit: int) -> list[Typo]:
    """A rejected line, and the near one that was accepted next."""
    found: Counter[tuple[str, str]] = Counter()
    for run in runs:
        for wrong, right in pairwise(run):
            if wrong.ok or not right.ok:
                continue
            typed, meant = _what_differs(wrong.text.strip(), right.text.strip())
            most_edits = 2 if len(meant) > _SHORT else 1
            if 0 < OSA.distance(typed, meant, score_cutoff=most_edits) <= most_edits:
                found[typed, meant] += 1
    return [Typo(typed, meant, count) for (typed, meant), count in found.most_common(limit)]


def _what_differs(typed: str, meant: str) -> tuple[str, str]:
    """The word that differs if there is just one, or else the lines."""
    if len(typed.split()) == len(meant.split()):
        pairs = zip(typed.split(), meant.split(), strict=True)
        changed = [(before, after) for before, after in pairs if before != after]
        if len(changed) == 1:
            return changed[0]
    return typed, meant
