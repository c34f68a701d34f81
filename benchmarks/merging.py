"""The CPU time of merging, for each command typed, in a small and a large history.

A cycle is one merge that grows the trees afresh, and the merges that extend them until the next
such one. At a million commands those are 125, so a few are timed, halfway through the cycle.
"""

import os
from collections.abc import Iterator, Sequence
from itertools import islice
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.terminals import varied
from cryptic_shell import Command
from cryptic_shell.language.language import Language
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.session.merge import Merge
from cryptic_shell.storage.profile import Profile
from cryptic_shell.storage.snapshot import MOST_LAG, REGROWTH

SMALL, LARGE = 10_000, 1_000_000
TIMED = 5  # extending merges, if a cycle has so many


def run(log: Sequence[Command]) -> None:
    with TemporaryDirectory() as home:
        os.environ["CRYPTIC_HOME"] = home
        small, large = (seconds_a_command(log, size) for size in (SMALL, LARGE))
    print(f"merging, for each command: {large / small:.2f}x at {LARGE:,} of that at {SMALL:,}")


def seconds_a_command(log: Sequence[Command], size: int) -> float:
    extensions = int(size * REGROWTH) // MOST_LAG
    timed = min(TIMED, extensions)
    with Profile(str(size)) as profile:
        profile.language = language = Language.named("shell")
        commands = Gate(language).passed(varied(list(log)))
        growing = merge(profile, commands, size)
        merge(profile, commands, (extensions - timed) // 2 * MOST_LAG)
        extending = median(merge(profile, commands, MOST_LAG) for _ in range(timed))
    seconds = (growing + extensions * extending) / ((1 + extensions) * MOST_LAG)
    print(
        f"merging at {size:,} commands: {1000 * seconds:.1f} ms a command;"
        f" one merge of {growing:.1f} s, then {extensions} of {extending:.2f} s",
        flush=True,
    )
    return seconds


def merge(profile: Profile, commands: Iterator[Command], count: int) -> float:
    """Add so many commands, and return the CPU seconds of the child that merges them."""
    with profile.store.locked():
        profile.store.database.insert("commands", islice(commands, count))
    before = os.times()
    child = Merge(profile.name)
    child.start()
    child.wait()
    child.collect()
    after = os.times()
    assert profile.snapshot.covered() == profile.store.position()
    return (
        after.children_user + after.children_system - before.children_user - before.children_system
    )
