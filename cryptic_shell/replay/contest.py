"""Replaying logs to several contestants, on all cores."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from cryptic_shell.base.command import Command
from cryptic_shell.base.parallel import in_processes
from cryptic_shell.replay.measures import Figures, Tally, figures, play
from cryptic_shell.replay.peers import Nothing
from cryptic_shell.replay.protocol import Protocol
from cryptic_shell.segment.segmenter import Segmenter

Contestants = Mapping[str, Callable[[Sequence[Command]], Nothing]]


def contest(
    logs: Sequence[Sequence[Command]],
    contestants: Contestants,
    protocol: Protocol,
    advance: Callable[[], None] = lambda: None,
) -> dict[str, Figures]:
    """Each contestant's figures over all the logs. `advance` is called as each log is done."""
    totals: dict[str, Tally] = {name: defaultdict(float) for name in contestants}
    for tallies in in_processes(partial(_one_log, contestants, protocol), logs):
        for name, tally in tallies.items():
            for measure, amount in tally.items():
                totals[name][measure] += amount
        advance()
    return {name: figures(tally) for name, tally in totals.items()}


def curve_sizes(logs: Sequence[Sequence[Command]]) -> Iterator[int]:
    """10, 30, 100, 300 and so on, as far as the middle log can give."""
    longest = sorted(map(len, logs))[len(logs) // 2]
    sizes = (factor * 10**power for power in range(1, 7) for factor in (1, 3))
    return (size for size in sizes if size <= max(0.9 * longest, 10))


def _one_log(
    contestants: Contestants, protocol: Protocol, log: Sequence[Command]
) -> dict[str, Tally]:
    training, turns = protocol.plan(log)
    words = Segmenter.learn([command.text for command in log if command.ok])  # for RACSR alone
    return {
        name: play(make(training), training, turns, protocol.frozen, words)
        for name, make in contestants.items()
    }
