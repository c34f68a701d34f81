"""How well secrets are told from the rest, and at what cost.

    python -m benchmarks.secrets DATA [--peer PYTHON] [--lines FILE...]

PYTHON has version 1.0.0 installed, and is measured in the same way.
Each FILE lists more ordinary commands.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from benchmarks.secret_lines import labelled
from cryptic_shell.workbench import read_commands

SETS = ("built", "second", "third", "fourth", "fifth", "sixth", "unseen")
RUNS = 5  # of each timing, in turns; the quickest counts
# Runs in either version: which of the lines on stdin are left out, and the CPU time that takes.
SCREEN = """
import json, sys, time
try:
    from cryptic_shell.privacy.gate import Gate
    from cryptic_shell.base.command import Command
    from cryptic_shell.language.language import Language
except ImportError:
    from cryptic_shell.screening import Screening as Gate, Command, Language
commands = [Command(line) for line in json.load(sys.stdin)]
language = Language.named("shell")
start = time.process_time()
list(Gate(language).passed([Command("mysql -pswordfish")]))  # the rules are loaded on first use
loaded = time.process_time()
kept = {command.text for command in Gate(language).passed(commands)}
seconds = time.process_time() - loaded
left_out = [command.text not in kept for command in commands]
json.dump([left_out, loaded - start, seconds], sys.stdout)
"""


def run(data: Path, pythons: dict[str, str], further: list[Path]) -> None:
    for who, python in pythons.items():
        judge(who, python)
    logs = sorted((data / "unix-logs").glob("*.gz"))
    histories = {"unix-logs": [command.text for log in logs for command in read_commands(log)]}
    histories |= {path.name: path.read_text(encoding="utf-8").splitlines() for path in further}
    for name, lines in histories.items():
        typable = [line for line in lines if line.strip() and line.isprintable()]
        runs = [
            {who: screened(python, typable) for who, python in pythons.items()} for _ in range(RUNS)
        ]
        for who in pythons:
            loading, screening = (min(run[who][part] for run in runs) for part in (1, 2))
            print(
                f"{name}, {who}: dropped {share(runs[0][who][0])}, screened in {screening:.2f} s, "
                f"after {loading:.2f} s for the first line"
            )


def judge(who: str, python: str) -> None:
    cases = [(name, case) for name in SETS for case in labelled(name)]
    verdicts: dict[tuple[str, str], list[bool]] = defaultdict(list)
    for (name, case), is_left_out in zip(
        cases, screened(python, [c.line for _, c in cases])[0], strict=True
    ):
        verdicts[name, "secrets" if case.secret else "look-alikes"].append(is_left_out)
        if name == "unseen" and case.secret:
            verdicts[name, f"secrets, {case.style}"].append(is_left_out)
    for (name, kind), left_out in sorted(verdicts.items()):
        print(f"{who}, {name} {kind}: left out {share(left_out)}")


def screened(python: str, lines: list[str]) -> tuple[list[bool], float, float]:
    """Which lines are left out, and the CPU seconds for loading the rules and for screening."""
    with tempfile.TemporaryDirectory() as home:
        done = subprocess.run(
            [python, "-P", "-c", SCREEN],
            input=json.dumps(lines),
            env={**os.environ, "CRYPTIC_HOME": home},
            capture_output=True,
            text=True,
            check=True,
        )
    verdicts, loading, screening = json.loads(done.stdout)
    return verdicts, loading, screening


def share(verdicts: list[bool]) -> str:
    return f"{sum(verdicts):,} of {len(verdicts):,} ({sum(verdicts) / len(verdicts):.2%})"


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("data", type=Path)
    parser.add_argument("--peer")
    parser.add_argument("--lines", type=Path, nargs="*", default=[])
    given = parser.parse_args()
    run(
        given.data,
        {"this version": sys.executable} | ({"1.0.0": given.peer} if given.peer else {}),
        given.lines,
    )
