"""Keys saved and typos fixed, beside other tools' rules: `python -m benchmarks.accuracy DATA`.

Names after DATA choose parts: unix, agents, pruning.
"""

import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from cryptic_shell import Command, Engine
from cryptic_shell.language.language import Language
from cryptic_shell.logs.reader import LogReader
from cryptic_shell.replay.contest import Contestants, contest
from cryptic_shell.replay.measures import MEASURES
from cryptic_shell.replay.methods import Ours
from cryptic_shell.replay.peers import PEERS
from cryptic_shell.replay.protocol import Protocol
from cryptic_shell.storage.model import Model
from tools.fit.corpus import halves
from tools.simulate.log import commands

Logs = Sequence[Sequence[Command]]
AGENTS = range(1, 9)  # seeds that the weights were not fitted on
PRUNED_TYPED = 60  # last commands of each pruned log


def run(data: Path, only: Sequence[str]) -> None:
    people = [list(LogReader(path)) for path in halves(data / "unix-logs")[1]]
    parts = {
        "unix": lambda: unix(people),
        "agents": agents,
        "pruning": lambda: pruning(people[::4]),
    }
    for name in only or parts:
        parts[name]()


def unix(people: Logs) -> None:
    ours = {"cryptic-shell": Ours, "thesis method": partial(Ours, method="thesis")}
    table("Unix logs of people whom the weights were not fitted on", people, ours | PEERS)


def agents() -> None:
    ours = {"cryptic-shell": partial(Ours, language=Language.named("amadeus"))}
    table("Simulated agents", [commands(seed, 2000) for seed in AGENTS], ours | PEERS)


def table(
    title: str, logs: Logs, contestants: Contestants, protocol: Protocol | None = None
) -> None:
    results = contest(logs, contestants, protocol or Protocol())
    counts = "{commands:,} commands, {typos:,} typos".format_map(next(iter(results.values())))
    print(f"\n{title}: {len(logs)} logs, {counts}")
    print("| | " + " | ".join(MEASURES) + " |")
    for name, figures in results.items():
        cells = [f"{figures[measure]:.2f}" for measure in MEASURES]
        print(f"| {name} | " + " | ".join(cells) + " |", flush=True)


def pruned(log: Sequence[Command], least: int) -> Model:
    model = Model(list(log), segmented=len(log), prune=least)
    model.drop_rare_lines()
    return model


class Pruned(Ours):
    def __init__(self, least: int, commands: Sequence[Command]) -> None:
        super().__init__([])
        self.engine = Engine(pruned(commands, least))


def pruning(logs: Logs) -> None:
    """Each log but its end is pruned; the end is learnt as it comes."""
    levels = (1, 2, 5)
    contestants = {f"--prune {least}": partial(Pruned, least) for least in levels}
    table("Pruned", logs, contestants, Protocol(last=PRUNED_TYPED, size=sys.maxsize))
    cells = []
    for least in levels:
        forests = [pruned(log, least).grow() for log in logs]
        cells.append(sum(len(family.tree.stored) for f in forests for family in f.families))
    print("Size of the trees:", ", ".join(f"{count / cells[0]:.0%}" for count in cells))


if __name__ == "__main__":
    run(Path(sys.argv[1]), sys.argv[2:])
