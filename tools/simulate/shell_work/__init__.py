"""Simulated shell work in a real folder, with what the prompt saw before each command.

It is made up from general knowledge of how people work, and is no record of anybody.
"""

import random
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from cryptic_shell.base.command import Command
from cryptic_shell.base.names import Surroundings
from cryptic_shell.surroundings.disk.reader import PatientReader
from cryptic_shell.surroundings.machine import Machine
from tools.simulate.shell_work.activities import Step, steps
from tools.simulate.shell_work.person import Person
from tools.simulate.shell_work.workspace import Workspace

MEAN_PAUSE_SECONDS = 40
BREAK_CHANCE = 0.015  # that a session ends after a command
MEAN_BREAK_SECONDS = 8 * 3600


def lay_out(seed: int, tree: Path, scratch: Path) -> Workspace:
    """The folder that `work` starts from. To type the work into a real shell, lay out a second.

    That shell needs `.home` as its HOME, `.path` as its PATH and `.person.aliases` defined, and
    starts in `.root`.
    """
    rng = random.Random(seed)
    return Workspace(Person(rng), Path(tree), Path(scratch), rng)


def work(
    seed: int, tree: Path, scratch: Path, size: int, *, harmless: bool = False
) -> Iterator[tuple[Command, Surroundings]]:
    """`size` commands of one person, on empty files in `scratch` with the names of those in `tree`.

    A command takes effect when the next is drawn, and its surroundings hold until then.
    With `harmless`, no command removes a file, asks for input, or reaches outside `scratch`.
    """
    space = lay_out(seed, tree, scratch)
    rng = space.rng
    machine = Machine(reader=PatientReader(lambda: space.now))
    machine.tell(
        path=space.path,
        home=str(space.home),
        aliases=space.person.aliases,
        functions=(),
        variables=space.person.variables,
        cdpath=(),
    )
    session = 0
    for step in islice(_with_typos(steps(space, harmless), space, harmless), size):
        cwd = str(space.cwd)
        command = Command(step.text, not step.is_typo, cwd, f"{seed}-{session}", space.now)
        yield command, machine.at(cwd)
        machine.note(step.text, cwd)
        space.now += 2 + rng.expovariate(1 / MEAN_PAUSE_SECONDS)
        if step.effect:
            step.effect()
        machine.refresh(ok=not step.is_typo)
        if not step.is_typo and rng.random() < BREAK_CHANCE:
            session += 1
            space.now += rng.expovariate(1 / MEAN_BREAK_SECONDS)


def _with_typos(meant: Iterator[Step], space: Workspace, harmless: bool) -> Iterator[Step]:
    for step in meant:
        # A mistyped line might be any command, so harmless work has none.
        if not harmless and space.rng.random() < space.person.typo_rate:
            typo = _mistyped(step.text, space.rng)
            if typo != step.text and typo.split()[0] not in space.person.aliases:
                yield Step(typo, is_typo=True)
        yield step


def _mistyped(line: str, rng: random.Random) -> str:
    """One slip of the fingers. It is not in free text, where no program would object."""
    end = len(line.partition('"')[0])
    places = [k for k in range(end - 1) if line[k : k + 2].isalpha()]
    if not places:
        return line
    k = rng.choice(places)
    first, second = line[k], line[k + 1]
    slips = [
        second + first,
        second + first,
        first,
        first + second + second,
        first + rng.choice("asdertoinl"),
    ]
    return line[:k] + rng.choice(slips) + line[k + 2 :]
