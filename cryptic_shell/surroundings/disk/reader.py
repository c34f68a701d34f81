"""Reads run on worker threads and are kept, so the thread that answers keys never touches the disk.

A read is a function and its arguments. A mount that hangs costs the worker that met it, no more.
"""

import threading
import time
from collections import OrderedDict, deque
from collections.abc import Callable, Hashable, Sized
from contextlib import suppress
from typing import Any

from cryptic_shell.base.debug import log_fault

Read = tuple[Callable[..., Any], tuple[Hashable, ...]]

# All chosen, not measured.
FRESH_SECONDS = 2.0  # files also change with no command: in an editor, or from another terminal
REST_FACTOR = 100  # a read rests this many times its CPU time, so repeating it takes 1% of a core
SLOW_SECONDS = 0.05  # a read that has run for so long is not waited for, and holds up no other
IDLE_SECONDS = 60.0  # after which a worker with nothing to do ends
MOST_WORKERS = 64  # nearly all of them would be stuck on mounts
MOST_KEPT = 60_000  # names in all kept results, at some 200 bytes each
OVERHEAD = 50  # what a result counts as, in names, beside those that it holds


class CachedRead:
    """The latest result of one read. `value` stays the same object for as long as it is equal."""

    def __init__(self, read: Read) -> None:
        self.read = read
        self.value: Any = None  # until the first result, and after a failure
        self.as_of = float("-inf")  # when the read that gave `value` began
        self.cpu_seconds = 0.0  # what it cost
        self.expires = 0.0
        self.size = 0  # in names: the `size` of the value, or else its length
        self.is_due = False  # it is in the queue, or goes there when the run in progress ends
        self.running_since: float | None = None

    @property
    def is_under_way(self) -> bool:
        return self.is_due or self.running_since is not None

    def is_fresh(self, since: float, now: float) -> bool:
        return self.as_of >= since and now < self.expires

    def is_slow(self, now: float) -> bool:
        return self.running_since is not None and now - self.running_since > SLOW_SECONDS


class Reader:
    """The workers and their results. One serves all the terminals of a process."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._work_came = threading.Condition(self._lock)
        self._result_came = threading.Condition(self._lock)
        # The one that was least recently asked for is first.
        self._results: OrderedDict[Read, CachedRead] = OrderedDict()
        self._queue: deque[CachedRead] = deque()
        self._running: set[CachedRead] = set()
        self._workers = 0
        self._size = 0  # of all results, in names

    def wall_time(self) -> float:
        """What the times of files are compared with."""
        return time.time()

    def ask(self, read: Read, since: float, *, urgent: bool = False) -> CachedRead:
        """Have `read` done, unless it has been since the monotonic time `since`. Does not wait."""
        with self._lock:
            cached = self._entry_for(read)
            now = time.monotonic()
            if cached.is_fresh(since, now):
                return cached
            if cached.running_since is not None:
                if cached.running_since < since:  # it may miss what has happened since
                    cached.is_due = True
                return cached
            if urgent:
                if cached.is_due:
                    self._queue.remove(cached)
                self._queue.appendleft(cached)
            elif not cached.is_due:
                self._queue.append(cached)
            cached.is_due = True
            # Reads that nobody waits for go one at a time, to leave the interpreter to the keys.
            if urgent or all(other.is_slow(now) for other in self._running):
                self._wake_worker()
            return cached

    def wait(self, cached: CachedRead, since: float, seconds: float) -> None:
        """Wait so long for a fresh result, if one can be expected in that time."""
        if cached.cpu_seconds < seconds and not cached.is_slow(time.monotonic()):
            with self._lock:
                self._result_came.wait_for(
                    lambda: cached.is_fresh(since, time.monotonic()), seconds
                )

    def wait_until_idle(self, seconds: float) -> bool:
        """For tests and measurements: whether every read has ended within so long."""
        with self._lock:
            return self._result_came.wait_for(
                lambda: not self._queue and not self._running, seconds
            )

    def _entry_for(self, read: Read) -> CachedRead:
        if read not in self._results:
            self._results[read] = CachedRead(read)
        self._results.move_to_end(read)
        return self._results[read]

    def _wake_worker(self) -> None:
        if self._workers > len(self._running):
            self._work_came.notify()
        elif self._workers < MOST_WORKERS:
            # A daemon, unlike an executor's thread, does not keep the process alive when stuck.
            # If the system has no thread to give, the next key asks again.
            with suppress(RuntimeError):
                threading.Thread(target=self._work, name="cryptic-disk", daemon=True).start()
                self._workers += 1

    def _work(self) -> None:
        while cached := self._take():
            self._run(cached)

    def _take(self) -> CachedRead | None:
        with self._lock:
            if not self._work_came.wait_for(lambda: self._queue, IDLE_SECONDS):
                self._workers -= 1
                return None
            cached = self._queue.popleft()
            # In this order, `is_under_way` is never false in between.
            cached.running_since = time.monotonic()
            cached.is_due = False
            self._running.add(cached)
            return cached

    def _run(self, cached: CachedRead) -> None:
        function, arguments = cached.read
        began, cpu_before = time.monotonic(), time.thread_time()
        try:
            value = function(*arguments)
        except Exception as error:
            log_fault("reading the surroundings", error)
            value = None
        if value == cached.value:
            value = cached.value
        with self._lock:
            cached.value, cached.as_of = value, began
            cached.running_since = None
            cached.cpu_seconds = time.thread_time() - cpu_before
            rest = max(FRESH_SECONDS, REST_FACTOR * cached.cpu_seconds)
            cached.expires = time.monotonic() + rest
            self._running.discard(cached)
            if cached.is_due:
                self._queue.append(cached)
            self._make_room(cached)
            self._result_came.notify_all()

    def _make_room(self, newest: CachedRead) -> None:
        size = OVERHEAD + _names_in(newest.value)
        self._size += size - newest.size
        newest.size = size
        if self._size <= MOST_KEPT:
            return
        for old in list(self._results.values()):
            if self._size > MOST_KEPT and old is not newest and not old.is_under_way:
                self._size -= self._results.pop(old.read).size


def _names_in(value: object) -> int:
    if hasattr(value, "size"):
        return int(value.size)
    return len(value) if isinstance(value, Sized) else 0


class PatientReader(Reader):
    """Reads on the caller's thread, however long that takes: for answers that must repeat."""

    def __init__(self, wall_time: Callable[[], float] = time.time) -> None:
        super().__init__()
        self._wall_time = wall_time

    def wall_time(self) -> float:
        return self._wall_time()

    def ask(self, read: Read, since: float, *, urgent: bool = False) -> CachedRead:
        cached = self._entry_for(read)
        if urgent and cached.as_of < since:
            self._run(cached)
        return cached

    def wait(self, cached: CachedRead, since: float, seconds: float) -> None:
        pass
