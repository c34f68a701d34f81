"""Work on another thread, whose result is the only thing that crosses over."""

import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from cryptic_shell.base.debug import log_fault
from cryptic_shell.errors import CrypticError

Result = TypeVar("Result")


class Background(Generic[Result]):
    """`work` must change nothing that another thread reads. Then neither needs a lock.

    This is a small `concurrent.futures.Future`, whose import would slow every start.
    """

    def __init__(
        self, doing: str, work: Callable[[], Result], then: Callable[[], None] = lambda: None
    ) -> None:
        """`then` is called on the other thread, once `is_done`."""
        self.is_done = False
        self._value: Result
        self._error: Exception | None = None
        self._thread = threading.Thread(target=self._run, args=(doing, work, then), daemon=True)
        try:
            self._thread.start()
        except RuntimeError:  # a limit on memory or on processes leaves no room for a thread
            self._run(doing, work, then)

    def _run(self, doing: str, work: Callable[[], Result], then: Callable[[], None]) -> None:
        try:
            self._value = work()
        except Exception as error:
            log_fault(doing, error)
            self._error = error
        self.is_done = True
        then()

    def wait(self, seconds: float | None = None) -> None:
        if self._thread.is_alive():
            self._thread.join(seconds)

    def result(self) -> Result:
        """What `work` returned. Raises what it raised."""
        self.wait()
        if self._error:
            raise self._error
        return self._value


def reason(error: Exception) -> str:
    """For a warning. The message of a fault that was not foreseen could quote a command."""
    if isinstance(error, CrypticError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    return f"internal error ({type(error).__name__})"
