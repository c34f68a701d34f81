"""Replaying logs to several contestants, on all cores."""

import sys
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.base.parallel import in_processes
from cryptic_shell.replay.contestant import Contestant
from cryptic_shell.replay.measures import Figures, Tally, figures
from cryptic_shell.replay.play import FullScorer, RatioScorer, play
from cryptic_shell.replay.protocol import Plan, Protocol
from cryptic_shell.segment.segmenter import Segmenter

Contestants = Mapping[str, Callable[[Sequence[Command]], Contestant]]  # each takes its training
Results = dict[str, Figures]  # by contestant

_LEAST_GROWTH = 1.5  # from one size of a curve to the next; closer points would look far apart


class Replay(NamedTuple):
    """One log, for one process to play to each contestant."""

    log: Sequence[Command]
    plan: Plan
    contestants: Contestants
    scoring: type[RatioScorer] = FullScorer


def contest(
    logs: Sequence[Sequence[Command]], contestants: Contestants, protocol: Protocol
) -> Results:
    """Each contestant's figures over all the logs."""
    [results] = contests([[Replay(log, protocol.plan(log), contestants) for log in logs]])
    return results


def contests(
    groups: Sequence[Sequence[Replay]], on_step: Callable[[], None] = lambda: None
) -> list[Results]:
    """The figures of each group of replays. `on_step` is called as often as `steps` says."""
    replays = list(chain.from_iterable(groups))
    played = deque(in_processes(_play, replays, on_step))
    results = []
    for group in groups:
        tallies = [played.popleft() for _ in group]
        names = group[0].contestants
        results.append({name: figures(tally[name] for tally in tallies) for name in names})
    return results


def steps(groups: Sequence[Sequence[Replay]]) -> int:
    return sum(replay.plan.scored for group in groups for replay in group)


def curve_sizes(
    logs: Sequence[Sequence[Command]],
    protocol: Protocol,
    trained_on: Sequence[Command] | None = None,
) -> list[int]:
    """Numbers of commands, up to all that the middle log has to train on."""
    middle = sorted(logs, key=len)[len(logs) // 2]
    most = len(replace(protocol, size=sys.maxsize).plan(middle, trained_on).training)
    return growing_sizes(most)


def growing_sizes(most: int, least: int = 10) -> list[int]:
    """Those of 10, 30, 100, 300 and so on that lie from `least` up to `most`, and `most`."""
    sizes = [factor * 10**power for power in range(1, 7) for factor in (1, 3)]
    return [*(size for size in sizes if least <= size <= most / _LEAST_GROWTH), most]


def _play(replay: Replay) -> dict[str, Tally]:
    segmenter = Segmenter.learn([command.text for command in replay.log if command.ok])
    training = replay.plan.training
    players = {name: train(training) for name, train in replay.contestants.items()}
    return play(players, replay.plan, segmenter, replay.scoring)
