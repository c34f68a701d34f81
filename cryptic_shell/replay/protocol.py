"""Which commands of a log a contestant trains on, and which it is scored on."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.logs.typos import is_typo
from cryptic_shell.replay.mistype import mistype


class Turn(NamedTuple):
    """A command to replay. `typed` is how it is typed if it is scored; `meant` is the fix of a real typo."""

    command: Command
    typed: str | None
    meant: str | None


@dataclass(frozen=True)
class Protocol:
    split: str = "time"  # half and half in order, or "random" for 9:1
    last: int = 100  # how many commands at the end are scored; 0 for all that were held out
    frozen: bool = False
    typos: float = 0.0  # the share of scored commands that get a simulated typo
    seed: int = 0
    size: int | None = None  # train on only so many commands, from just before the scored ones

    def plan(self, log: Sequence[Command]) -> tuple[list[Command], list[Turn]]:
        random = Random(self.seed)
        held = list(range(len(log) // 2, len(log)))
        if self.split == "random":
            held = sorted(random.sample(range(len(log)), -(-len(log) // 10)))
        scored = held[-self.last :]
        if self.size is not None and self.split == "time":
            held = scored
        training = [log[i] for i in sorted(set(range(len(log))) - set(held))]
        turns = []
        for i in held:
            command = log[i]
            typed = command.text if command.ok and i >= scored[0] else None
            if typed and random.random() < self.typos:
                typed = mistype(typed, random)
            meant = log[i + 1].text if i + 1 < len(log) and is_typo(command, log[i + 1]) else None
            turns.append(Turn(command, typed, meant))
        return training[
            max(len(training) - self.size, 0) :
        ] if self.size is not None else training, turns
