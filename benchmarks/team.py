"""What a team's model gives a newcomer: `python -m benchmarks.team DATA`.

With `cost` in place of DATA, it measures what building one costs.
"""

import subprocess
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.cli.common.reading import json_row
from cryptic_shell.cli.common.sources import Sources
from cryptic_shell.engine import Engine
from cryptic_shell.logs.reader import LogReader
from cryptic_shell.replay.keys import keys_needed
from cryptic_shell.storage.model import Model
from cryptic_shell.team.build import TEAM_MODEL, Team, TeamOptions
from tools.simulate.log import commands

Log = Sequence[Command]

FIRST = 50  # commands of a newcomer that are scored
LATER = 500  # where 50 more are scored, to see whether the team's habits get in the way
FOLDS = 4
ENTRIES = 500  # in a simulated agent's log
AGENTS = 2000  # the first seed; the mixer was fitted on others
COMPANY = 15_000  # people, to whom the cost is projected
SMALL, LARGE = 100, 1000  # the teams whose cost is measured
# A child starts with its parent's peak memory, so it is measured from this small process.
MEASURING = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


class Newcomer(NamedTuple):
    """Keys saved alone and with the team's model, of so many characters."""

    alone: int
    helped: int
    characters: int


def newcomers(data: Path) -> None:
    novices = [list(LogReader(path)) for path in sorted((data / "unix-logs").glob("novice-*"))]
    folds = []
    for fold in range(FOLDS):
        members = [log for i, log in enumerate(novices) if i % FOLDS != fold]
        folds.append((members, novices[fold::FOLDS]))
    print(f"{len(novices)} novices, a quarter left out at a time: {gain(folds)}", flush=True)
    agents = [commands(AGENTS + i, LATER + FIRST) for i in range(30)]
    found = gain([([log[:ENTRIES] for log in agents[:20]], agents[20:])])
    print(f"10 simulated agents who join 20 others: {found}", flush=True)


def gain(folds: Sequence[tuple[Sequence[Log], Sequence[Log]]]) -> str:
    """Each fold is a team and the people who join it."""
    by_start: dict[int, list[Newcomer]] = {0: [], LATER: []}
    for members, joiners in folds:
        team = team_of(members)
        for log in joiners:
            by_start[0].append(newcomer(team, log, 0))
            if len(log) >= LATER + FIRST:
                by_start[LATER].append(newcomer(team, log, LATER))
    return "".join(described(start, people) for start, people in by_start.items())


def team_of(members: Sequence[Log]) -> Sources:
    with TemporaryDirectory() as scratch:
        logs, output = Path(scratch, "logs"), Path(scratch, "out")
        write(logs, members)
        Team(logs, output, TeamOptions()).build(print)
        return Sources.read([output / TEAM_MODEL])


def newcomer(team: Sources, log: Log, start: int) -> Newcomer:
    characters = sum(len(command.text) for command in log[start : start + FIRST] if command.ok)
    return Newcomer(saved(Sources(), log, start), saved(team, log, start), characters)


def described(start: int, people: Sequence[Newcomer]) -> str:
    characters = max(sum(person.characters for person in people), 1)
    alone = 100 * sum(person.alone for person in people) / characters
    helped = 100 * sum(person.helped for person in people) / characters
    gainers = [person for person in people if person.helped > person.alone]
    return (
        f"\n  keys saved in commands {start + 1} to {start + FIRST}: {alone:.1f} alone,"
        f" {helped:.1f} with the team, {helped - alone:+.1f}; {len(gainers)} of {len(people)} gain"
    )


def saved(team: Sources, log: Log, start: int) -> int:
    """Keys saved in a profile that was started as `cryptic train` does."""
    model = Model([*team.lent, *log[:start]], vocabulary=dict(team.words))
    model.learn_words()
    engine, keys = Engine(model), 0
    for command in log[start : start + FIRST]:
        line, command = command.text, replace(command, session=command.session or "own")
        if command.ok:
            ghosts = [
                engine.suggest(line[:n], command.cwd, session=command.session)
                for n in range(len(line))
            ]
            keys += len(line) - keys_needed(line, ghosts)
        engine.learn(command)
    return keys


def scaling() -> None:
    costs = {}
    for size in (SMALL, LARGE):
        with TemporaryDirectory() as scratch:
            logs, output = Path(scratch, "logs"), Path(scratch, "out")
            write(logs, [commands(AGENTS + i, ENTRIES) for i in range(size)])
            seconds, memory = costs[size] = cost("team", logs, "-l", "amadeus", "-o", output)
            (logs / "0.jsonl").write_text(rows(commands(AGENTS, 2 * ENTRIES)))
            again, _ = cost("team", logs, "-l", "amadeus", "-o", output)
            single, _ = cost("train", logs / "1.jsonl", "-l", "amadeus", "-o", output / "one.model")
        print(
            f"{size:,} simulated agents of {ENTRIES} entries: {seconds:.1f} CPU s,"
            f" {seconds / (size * single):.2f} of a `cryptic train` each;"
            f" largest process {memory:.0f} MB; again with one log changed {again:.1f} s",
            flush=True,
        )
    onward = (COMPANY - LARGE) / (LARGE - SMALL)
    pairs = zip(costs[SMALL], costs[LARGE], strict=True)
    seconds, memory = (large + onward * (large - small) for small, large in pairs)
    minutes = seconds / 60
    print(f"projected along that line to {COMPANY:,}: {minutes:.0f} CPU minutes, {memory:.0f} MB")


def cost(*arguments: object) -> tuple[float, float]:
    """A command's CPU seconds with its workers', and the peak megabytes of its largest process."""
    cryptic = [sys.executable, "-m", "cryptic_shell", *map(str, arguments)]
    command = [sys.executable, "-c", MEASURING, *cryptic]
    seconds, peak = map(float, subprocess.check_output(command).split())
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def write(folder: Path, logs: Sequence[Log]) -> None:
    folder.mkdir()
    for i, log in enumerate(logs):
        (folder / f"{i}.jsonl").write_text(rows(log))


def rows(log: Log) -> str:
    return "".join(json_row(command) + "\n" for command in log)


if __name__ == "__main__":
    if sys.argv[1] == "cost":
        scaling()
    else:
        newcomers(Path(sys.argv[1]))
