"""Which commands of a log a contestant trains on, and which it is scored on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.logs.typos import is_typo
from cryptic_shell.replay.mistype import mistype


class Turn(NamedTuple):
    """A command to replay."""

    command: Command
    typed: str | None = None  # how it is typed, if it is scored
    meant: str | None = None  # its fix, if it is a real typo
    is_learnt: bool = False  # if not, it is only seen, as the context of the next one


class Plan(NamedTuple):
    training: Sequence[Command]
    turns: Sequence[Turn]

    @property
    def scored(self) -> int:
        return sum(1 for turn in self.turns if turn.typed)


@dataclass(frozen=True)
class Protocol:
    split: str = "time"  # half and half in order, or "random" for 9:1
    last: int = 100  # how many commands at the end are scored; 0 for all that were held out
    frozen: bool = False  # nothing is learnt after the training
    typos: float = 0.0  # the share of scored commands that get a simulated typo
    seed: int = 0
    size: int | None = None  # train on only so many commands, from just before the scored ones

    def plan(self, log: Sequence[Command], trained_on: Sequence[Command] | None = None) -> Plan:
        """Give `trained_on` to validate a model of those commands: all of `log` is then held out.

        Its commands before the scored ones are not learnt, or they would hide what the model knew.
        """
        random = Random(self.seed)
        if trained_on is None:
            held_out = self._held_out(len(log), random)
            taken = set(held_out)
            training: Sequence[Command] = [c for i, c in enumerate(log) if i not in taken]
        else:
            held_out = range(len(log))[-self.last :]
            training = trained_on
        if self.size is not None:
            training = training[max(len(training) - self.size, 0) :]
        turns = self._turns(log, held_out, random)
        # What came before a held-out command is its context, unless the training ends with that.
        is_continued = trained_on is None and self.split == "time"
        first = min(turns, default=0) if is_continued else 0
        return Plan(training, [turns.get(i) or Turn(log[i]) for i in range(first, len(log))])

    def _held_out(self, length: int, random: Random) -> Sequence[int]:
        if self.split == "random":
            return sorted(random.sample(range(length), math.ceil(length / 10)))
        later_half = range(length // 2, length)
        return later_half if self.size is None else later_half[-self.last :]

    def _turns(
        self, log: Sequence[Command], held_out: Sequence[int], random: Random
    ) -> dict[int, Turn]:
        """By their index in the log."""
        scored = set(held_out[-self.last :])
        turns = {}
        for i in held_out:
            command = log[i]
            typed = command.text if command.ok and i in scored else None
            if typed and random.random() < self.typos:
                typed = mistype(typed, random)
            is_retyped = i + 1 < len(log) and is_typo(command, log[i + 1])
            meant = log[i + 1].text if is_retyped else None
            turns[i] = Turn(command, typed, meant, is_learnt=not self.frozen)
        return turns
