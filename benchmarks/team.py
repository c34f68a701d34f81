"""What a team's model gives a newcomer, and what it costs: `python -m benchmarks.team DATA`."""

import subprocess
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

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
COMPANY = 15_000


def run(data: Path) -> None:
    newcomers(data)
    scaling()


def newcomers(data: Path) -> None:
    novices = [list(LogReader(path)) for path in sorted((data / "unix-logs").glob("novice-*"))]
    folds = [
        ([n for i, n in enumerate(novices) if i % FOLDS != k], novices[k::FOLDS])
        for k in range(FOLDS)
    ]
    print(f"{len(novices)} novices, a quarter left out at a time: {gain(folds)}", flush=True)
    agents = [commands(AGENTS + i, LATER + FIRST) for i in range(120)]
    for size in (10, 100):
        found = gain([([log[:ENTRIES] for log in agents[:size]], agents[100:])])
        print(f"20 simulated agents who join {size} others: {found}", flush=True)


def gain(folds: Sequence[tuple[Sequence[Log], Sequence[Log]]]) -> str:
    """Each fold is a team and the people who join it."""
    totals: Counter[tuple[int, str]] = Counter()
    for members, joiners in folds:
        with TemporaryDirectory() as scratch:
            logs, output = Path(scratch, "logs"), Path(scratch, "out")
            write(logs, members)
            Team(logs, output, TeamOptions()).build(print)
            team = Sources.read([output / TEAM_MODEL], None, None, None, lambda: None)
        for log in joiners:
            for start in (0, LATER) if len(log) >= LATER + FIRST else (0,):
                alone, helped = (saved(sources, log, start) for sources in (Sources(), team))
                characters = sum(len(c.text) for c in log[start : start + FIRST] if c.ok)
                found = {"alone": alone, "helped": helped, "characters": characters}
                found |= {"people": 1, "gainers": helped > alone}
                totals.update({(start, name): amount for name, amount in found.items()})
    rows = []
    for start in (0, LATER):
        alone, helped = (
            100 * totals[start, k] / max(totals[start, "characters"], 1)
            for k in ("alone", "helped")
        )
        rows.append(
            f"\n  keys saved in commands {start + 1} to {start + FIRST}: {alone:.1f} alone, {helped:.1f} with"
            f" the team, {helped - alone:+.1f}; {totals[start, 'gainers']} of {totals[start, 'people']} gain"
        )
    return "".join(rows)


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
    for size in (100, 1000):
        with TemporaryDirectory() as scratch:
            logs, output = Path(scratch, "logs"), Path(scratch, "out")
            write(logs, [commands(AGENTS + i, ENTRIES) for i in range(size)])
            seconds, memory = costs[size] = cost("team", logs, "-l", "amadeus", "-o", output)
            (logs / "0.jsonl").write_text(rows(commands(AGENTS, 2 * ENTRIES)))
            again, _ = cost("team", logs, "-l", "amadeus", "-o", output)
            single, _ = cost("train", logs / "1.jsonl", "-l", "amadeus", "-o", output / "one.model")
        print(
            f"{size:,} simulated agents of {ENTRIES} entries: {seconds:.1f} CPU s,"
            f" {seconds / (size * single):.2f} of a `cryptic train` each; largest process {memory:.0f} MB;"
            f" again with one log changed {again:.1f} s",
            flush=True,
        )
    seconds, memory = (
        b + (b - a) * (COMPANY - 1000) / 900 for a, b in zip(*costs.values(), strict=True)
    )
    print(
        f"projected along that line to {COMPANY:,}: {seconds / 60:.0f} CPU minutes, {memory:.0f} MB"
    )


def cost(*arguments: object) -> tuple[float, float]:
    """A command's CPU seconds, its workers' included, and the peak megabytes of its largest process."""
    # A child starts with its parent's peak, so it is measured from a small process in between.
    script = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "u = resource.getrusage(resource.RUSAGE_CHILDREN); print(u.ru_utime + u.ru_stime, u.ru_maxrss)"
    )
    command = [
        sys.executable,
        "-c",
        script,
        sys.executable,
        "-m",
        "cryptic_shell",
        *map(str, arguments),
    ]
    seconds, peak = map(float, subprocess.check_output(command).split())
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def write(folder: Path, logs: Sequence[Log]) -> None:
    folder.mkdir()
    for i, log in enumerate(logs):
        (folder / f"{i}.jsonl").write_text(rows(log))


def rows(log: Log) -> str:
    return "".join(json_row(command) + "\n" for command in log)


if __name__ == "__main__":
    run(Path(sys.argv[1]))
