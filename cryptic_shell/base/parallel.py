"""Running a function over many items on all cores."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Protocol, TypeVar

from cryptic_shell.base.system.processes import usable_cores
from cryptic_shell.errors import CrypticError

Item = TypeVar("Item")
Result = TypeVar("Result")


class Mapper(Protocol):
    """A way to run a function over items, which gives the results in order."""

    def __call__(
        self, function: Callable[[Item], Result], items: Sequence[Item]
    ) -> Iterator[Result]: ...


def in_processes(function: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
    """The results in order. Workers ignore Ctrl-C, so only the caller has to deal with it."""
    workers = min(len(items), usable_cores())
    if workers < 2:
        yield from map(function, items)
        return
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(workers, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        # Workers inherit this, which covers the moment in which they start.
        usual = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            results = pool.map(function, items)
        finally:
            signal.signal(signal.SIGINT, usual)
        yield from results
    except BrokenProcessPool:
        raise CrypticError("a worker process was killed, perhaps for lack of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)
