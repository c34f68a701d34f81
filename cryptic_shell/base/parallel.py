"""Running a function over many items on all cores."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextvars import ContextVar
from functools import partial
from typing import TYPE_CHECKING, Protocol, TypeVar

from cryptic_shell.base.system.processes import usable_cores
from cryptic_shell.errors import CrypticError

if TYPE_CHECKING:
    from multiprocessing.sharedctypes import Synchronized

Item = TypeVar("Item")
Result = TypeVar("Result")

_POLL_SECONDS = 0.1  # between looks at the workers' steps; as often as a progress bar is drawn
_step_listener: ContextVar[Callable[[], None]] = ContextVar("step listener", default=lambda: None)


class Mapper(Protocol):
    """A way to run a function over items, which gives the results in order."""

    def __call__(
        self, function: Callable[[Item], Result], items: Sequence[Item]
    ) -> Iterator[Result]: ...


def step_done() -> None:
    """For a function that `in_processes` runs: calls its `on_step`, in the caller's process."""
    _step_listener.get()()


def in_processes(
    function: Callable[[Item], Result],
    items: Sequence[Item],
    on_step: Callable[[], None] = lambda: None,
) -> Iterator[Result]:
    """The results in order. Workers ignore Ctrl-C: the caller gets it, and they are ended."""
    workers = min(len(items), usable_cores())
    if workers < 2:
        return _in_this_process(function, items, on_step)
    return _in_workers(function, items, on_step, workers)


def _in_this_process(
    function: Callable[[Item], Result], items: Sequence[Item], on_step: Callable[[], None]
) -> Iterator[Result]:
    for item in items:
        earlier = _step_listener.set(on_step)
        try:
            result = function(item)
        finally:
            _step_listener.reset(earlier)
        yield result


def _in_workers(
    function: Callable[[Item], Result],
    items: Sequence[Item],
    on_step: Callable[[], None],
    workers: int,
) -> Iterator[Result]:
    context = multiprocessing.get_context("spawn")
    steps, reported = context.Value("q", 0), 0
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(workers, context, _start_worker, (steps,))
    try:
        # Workers inherit this, which covers the moment in which they start.
        usual = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            futures = [pool.submit(function, item) for item in items]
        finally:
            signal.signal(signal.SIGINT, usual)
        while futures:
            is_done = bool(wait(futures[:1], _POLL_SECONDS).done)
            # Read without the lock, which a killed worker may have left taken.
            while reported < steps.get_obj().value:
                reported += 1
                on_step()
            if is_done:
                yield futures.pop(0).result()
    except BrokenProcessPool:
        raise CrypticError("a worker process was killed, perhaps for lack of memory") from None
    except KeyboardInterrupt:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()  # or Ctrl-C would wait for the items that are under way
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(steps: "Synchronized[int]") -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _step_listener.set(partial(_count_step, steps))


def _count_step(steps: "Synchronized[int]") -> None:
    with steps.get_lock():
        steps.value += 1
