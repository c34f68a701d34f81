"""A program on pipes. Threads tend them, since Windows cannot wait for a pipe and a key at once."""

import asyncio
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import Queue, SimpleQueue
from subprocess import PIPE, STDOUT, Popen, TimeoutExpired

from cryptic_shell.base.system.processes import interrupt, with_full_path
from cryptic_shell.base.system.statuses import shell_status

_READ_SIZE = 2**16  # bytes at a time
_MOST_UNREAD = 16  # pieces; a program that prints faster than the screen shows has to wait
# In seconds.
_QUIET = 0.02  # without output, after which the program has said what it had to say
_LONGEST_GATHERING = 0.1  # so that a flood is shown as it comes
_ENDING_PATIENCE = 1.0  # for the program to end by itself, once its input is closed


class PipedProcess:
    """Its errors come with its output. It shares our terminal, and so gets Ctrl-C from there."""

    def __init__(self, arguments: Sequence[str]) -> None:
        """Call it in a running event loop. Raises OSError."""
        self._child = Popen(with_full_path(arguments), 0, stdin=PIPE, stdout=PIPE, stderr=STDOUT)
        self.pid = self._child.pid
        self.takes_input = True
        self.status: int | None = None  # as a shell gives it, once the program has ended
        self._unread: Queue[bytes] = Queue(_MOST_UNREAD)
        self._unsent: SimpleQueue[bytes | None] = SimpleQueue()  # None closes the pipe
        self._loop, self._changed = asyncio.get_running_loop(), asyncio.Event()
        jobs: list[Callable[[], None]] = [self._read_all, self._write_all, self._await_end]
        for job in jobs:
            threading.Thread(target=job, daemon=True).start()

    async def wait_for_news(self) -> None:
        """Until there is output to read, or the program has ended."""
        while self._unread.empty() and self.status is None:
            await self._change(None)

    async def read(self, patience: float) -> bytes:
        """What it prints up to its next pause. Nothing, if it is silent for `patience` seconds."""
        output, deadline = b"", time.monotonic() + patience + _LONGEST_GATHERING
        while time.monotonic() < deadline:
            if self._unread.empty():
                await self._change(_QUIET if output else patience)
            if self._unread.empty():
                break
            output += self._unread.get()
        return output

    def send(self, line: str) -> None:
        self._unsent.put(line.encode(errors="replace") + b"\n")

    def close_input(self) -> None:
        self.takes_input = False
        self._unsent.put(None)

    def interrupt(self) -> None:
        interrupt(self._child)

    def close(self) -> None:
        """End the program, if it has not ended."""
        self.close_input()
        try:
            self._child.wait(_ENDING_PATIENCE)
        except TimeoutExpired:
            self._child.terminate()

    async def _change(self, patience: float | None) -> None:
        self._changed.clear()
        with suppress(TimeoutError):
            async with asyncio.timeout(patience):
                await self._changed.wait()

    # The rest runs on the threads.

    def _read_all(self) -> None:
        assert self._child.stdout
        with suppress(OSError), self._child.stdout as pipe:
            while piece := pipe.read(_READ_SIZE):
                self._unread.put(piece)
                self._tell_of_change()

    def _write_all(self) -> None:
        assert self._child.stdin
        with suppress(OSError), self._child.stdin as pipe:  # the program may have closed it
            while unsent := self._unsent.get():
                while unsent:
                    unsent = unsent[pipe.write(unsent) :]

    def _await_end(self) -> None:
        """The output's end would not tell: a process that the program started may keep it open."""
        self.status = shell_status(self._child.wait())
        self._tell_of_change()

    def _tell_of_change(self) -> None:
        with suppress(RuntimeError):  # the loop is closed
            self._loop.call_soon_threadsafe(self._changed.set)
