"""A key's time, beside an earlier release's in the same run: `python -m benchmarks.speed DATA`.

Times are CPU time. The two take turns, command by command, so a busy machine slows both alike.
Then comes the cost of merging. Names after DATA choose parts: Unix, agents, merging.
"""

import json
import os
import pickle
import subprocess
import sys
from collections import defaultdict
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from statistics import quantiles
from tempfile import TemporaryDirectory

from benchmarks import merging
from cryptic_shell import Command
from cryptic_shell.logs.reader import LogReader, log_paths
from tools.simulate.log import commands

ROOT = Path(__file__).parents[1]
BASELINE = "9af14ec"  # the release before this one, taken from this clone's history
SIZE = 100_000
TYPED = 300  # commands after those, typed key by key


def run(data: Path, only: Sequence[str]) -> None:
    log = joined(data)
    logs = {
        "Unix": lambda: log,
        "agents": lambda: [command for seed in range(6) for command in commands(seed, 2000)],
    }
    with TemporaryDirectory() as scratch:
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", BASELINE])
        subprocess.run(["tar", "-x", "-C", scratch], input=archive, check=True)
        for title in only or [*logs, "merging"]:
            if title == "merging":
                merging.run(log)
            else:
                compare(title, logs[title](), Path(scratch))


def joined(data: Path) -> list[Command]:
    return [command for path in log_paths([data / "unix-logs"]) for command in LogReader(path)]


def compare(title: str, log: Sequence[Command], baseline: Path) -> None:
    size = min(SIZE, len(log) - TYPED)
    file = baseline / "log.pickle"
    file.write_bytes(pickle.dumps([(c.text, c.ok, c.cwd, c.session) for c in log[: size + TYPED]]))
    with ExitStack() as stack:
        typists = [stack.enter_context(_typist(code, file, size)) for code in (ROOT, baseline)]
        ours, theirs = (_answer(typist) for typist in typists)
        times: list[dict[str, list[float]]] = [defaultdict(list) for _ in typists]
        for _ in range(TYPED):
            for typist, own in zip(typists, times, strict=True):
                print(file=typist.stdin, flush=True)
                for call, seconds in _answer(typist).items():
                    own[call] += seconds
    print(
        f"{title}, {size:,} commands:"
        f" training and saving {ours['training']:.1f} s against {theirs['training']:.1f} s;"
        f" {ours['bytes'] / size:.0f} bytes a command against {theirs['bytes'] / size:.0f}"
    )
    for call in times[0]:
        for name, rank in (("p50", 49), ("p99", 98)):
            now, then = (1000 * quantiles(own[call], n=100)[rank] for own in times)
            print(
                f"  {call}, {name}: {now:.2f} ms against {then:.2f} ms ({now / then:.2f}x)",
                flush=True,
            )


def _typist(code: Path, log: Path, size: int) -> subprocess.Popen[str]:
    command = [sys.executable, "-P", ROOT / "benchmarks" / "keys.py", log, str(size)]
    variables = {**os.environ, "PYTHONPATH": str(code), "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=variables
    )


def _answer(typist: subprocess.Popen[str]) -> dict:
    assert typist.stdout
    return json.loads(typist.stdout.readline())


if __name__ == "__main__":
    run(Path(sys.argv[1]), sys.argv[2:])
