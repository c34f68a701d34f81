"""Keys saved and typos fixed, beside other tools' rules: `python -m benchmarks.accuracy DATA [PART...]`."""

import sys
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from cryptic_shell import Command, Engine
from cryptic_shell.base.parallel import in_processes
from cryptic_shell.logs.reader import LogReader
from cryptic_shell.replay.contest import Contestants, contest
from cryptic_shell.replay.measures import MEASURES
from cryptic_shell.replay.methods import Ours
from cryptic_shell.replay.peers import PEERS
from cryptic_shell.replay.protocol import Protocol
from cryptic_shell.storage.model import Model
from tools.fit.corpus import halves, stretched
from tools.simulate.log import commands

Logs = Sequence[Sequence[Command]]
OURS: Contestants = {"cryptic-shell": Ours}
BOTH: Contestants = {**OURS, "thesis method": partial(Ours, method="thesis")}
LAST = 60  # commands of each log that are typed for calibration and pruning


def run(data: Path, only: Sequence[str]) -> None:
    people = [list(LogReader(path)) for path in halves(data / "unix-logs")[1]]
    bare = [[Command(command.text) for command in log[-1000:]] for log in people[::4]]
    long = [stretched(log, seed) for seed, log in enumerate(bare, 500)]
    agents = [commands(seed, 2000) for seed in range(1, 9)]
    parts = {
        "unix": lambda: table(
            "Unix logs of people whom the weights were not fitted on", people, BOTH | PEERS
        ),
        "stretched": lambda: table(
            "Those logs, stretched and bare (simulated)", long, OURS | PEERS
        ),
        "agents": lambda: table("Simulated agents", agents, OURS | PEERS),
        "thesis": lambda: table(
            "Simulated agents, as in the thesis", agents[:4], BOTH, Protocol("random", frozen=True)
        ),
        "calibration": lambda: calibration(people[::2]),
        "pruning": lambda: pruning(people[::4]),
    }
    for name in only or parts:
        parts[name]()


def table(
    title: str, logs: Logs, contestants: Contestants, protocol: Protocol | None = None
) -> None:
    results = contest(logs, contestants, protocol or Protocol())
    lines = [command.text for log in logs for command in log]
    counts = "{commands:,} commands, {typos:,} typos".format_map(next(iter(results.values())))
    print(
        f"\n{title}: {len(logs)} logs, {counts}, {sum(map(len, lines)) / len(lines):.1f} characters a line"
    )
    print("| | " + " | ".join(MEASURES) + " |")
    for name, figures in results.items():
        print(f"| {name} | " + " | ".join(f"{figures[m]:.2f}" for m in MEASURES) + " |", flush=True)


def calibration(logs: Logs) -> None:
    """How often ghosts are right, by their confidence to the nearest fifth."""
    outcomes = defaultdict(list)
    for claims in in_processes(_claims, logs):
        for confidence, right in claims:
            outcomes[round(5 * confidence) / 5].append(right)
    shares = (
        f"{level:.1f}: {sum(found) / len(found):.0%}" for level, found in sorted(outcomes.items())
    )
    print("\nRight at each confidence:", ", ".join(shares), flush=True)


def _claims(log: Sequence[Command]) -> list[tuple[float, bool]]:
    engine, claims = Engine.train(log[:-LAST]), []
    for command in log[-LAST:]:
        for typed in range(len(command.text) if command.ok else 0):
            if found := engine.suggest(command.text[:typed], command.cwd):
                claims.append((found.confidence, command.text.startswith(found.text)))
        engine.learn(command)
    return claims


class Pruned(Ours):
    def __init__(self, least: int, commands: Sequence[Command]) -> None:
        super().__init__([])
        self.engine = Engine(Model(list(commands), segmented=len(commands), prune=least))


def pruning(logs: Logs) -> None:
    """Each log but its end is pruned; the end is learnt as it comes."""
    levels = (1, 2, 5)
    contestants = {f"--prune {least}": partial(Pruned, least) for least in levels}
    table("Pruned", logs, contestants, Protocol(last=LAST, size=sys.maxsize))
    forests = ([Model(list(log), prune=least).grow() for log in logs] for least in levels)
    cells = [
        sum(len(family.tree.stored) for forest in found for family in forest.families)
        for found in forests
    ]
    print("Cells left:", ", ".join(f"{count / cells[0]:.0%}" for count in cells))


if __name__ == "__main__":
    run(Path(sys.argv[1]), sys.argv[2:])
