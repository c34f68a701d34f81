"""One client of the shared server: its descriptors, and the bounded queues on both sides."""

import os
import time
from collections import deque
from pathlib import Path
from selectors import EVENT_READ, EVENT_WRITE

from cryptic_shell.base.system.processes import is_running
from cryptic_shell.hosts.serve.fairness import ClientUsage
from cryptic_shell.hosts.serve.messages import CHUNK, Lines
from cryptic_shell.hosts.serve.protocol import GREETING, Conversation

_MOST_UNSENT = 2**18  # bytes of replies; a client that lets more pile up waits until it reads


class Connection:
    """Nothing here waits. More is read only when all that was read has been answered."""

    def __init__(self, reading: int, writing: int, conversation: Conversation) -> None:
        """It owns the two descriptors. For a socket they are the same."""
        os.set_blocking(reading, False)
        os.set_blocking(writing, False)
        self.conversation = conversation
        self.needs_engine = False  # its next request must wait for the model to load
        self.usage = ClientUsage()
        self._reading, self._writing = reading, writing
        self._lines = Lines()
        self._requests: deque[bytes] = deque()
        self._unsent = bytearray(GREETING.encode() + b"\n")
        self._has_ended = False  # no more requests will come

    def awaited_events(self) -> dict[int, int]:
        """What to wake for, by descriptor."""
        events = {}
        if not self._requests and not self._has_ended:
            events[self._reading] = EVENT_READ
        if self._unsent:
            events[self._writing] = events.get(self._writing, 0) | EVENT_WRITE
        return events

    @property
    def can_be_served(self) -> bool:
        return bool(self._requests) and not self.needs_engine and len(self._unsent) < _MOST_UNSENT

    @property
    def is_finished(self) -> bool:
        return self._has_ended and not self._requests and not self._unsent

    def end_if_abandoned(self) -> None:
        """A client's forked children keep its descriptors open after it has gone."""
        pid = self.conversation.client_pid
        if pid and not is_running(pid):
            self._unsent.clear()
            if not self._requests:
                self.read()  # its last commands may be there still
                self._has_ended |= not self._requests

    def take_no_more(self) -> None:
        """Hang up after the reply that is being made."""
        self._has_ended = True
        while len(self._requests) > 1:
            self._requests.pop()

    def read(self) -> None:
        try:
            piece = os.read(self._reading, CHUNK)
        except BlockingIOError:
            return
        except OSError:
            piece = b""
        self.usage.on_input(time.monotonic())
        self._has_ended = not piece
        self._requests += self._lines.feed(piece)

    def write(self) -> None:
        try:
            del self._unsent[: os.write(self._writing, self._unsent)]
        except BlockingIOError:
            pass
        except OSError:
            self._unsent.clear()  # the client has gone, but its last commands may be in the queue

    def serve(self) -> None:
        """Answer one request."""
        start = time.monotonic()
        reply = self.conversation.answer(self._requests[0])
        if reply is None:
            self.needs_engine = True
            return
        self._requests.popleft()
        self._send(reply)
        self.usage.on_served(start, time.monotonic())

    def send_news(self) -> None:
        if not self._requests and (news := self.conversation.news()):
            self._send(news)

    def close(self) -> None:
        try:
            self.conversation.close()
        finally:
            for descriptor in {self._reading, self._writing}:
                os.close(descriptor)

    def _send(self, line: str) -> None:
        self._unsent += line.encode() + b"\n"
        self.write()


class PipeConnection(Connection):
    """On two named pipes, for zsh, which can keep a pipe from its commands but not a socket."""

    def __init__(self, folder: Path, conversation: Conversation) -> None:
        """Raises OSError. The client opens `paths`: one for its requests, one for the replies."""
        name = os.urandom(8).hex()
        self.paths = [folder / f"{name}.requests", folder / f"{name}.replies"]
        try:
            for path in self.paths:
                os.mkfifo(path, 0o600)
            reading = os.open(self.paths[0], os.O_RDONLY | os.O_NONBLOCK)
            # For reading too, or it could not be opened until the client has opened its end.
            writing = os.open(self.paths[1], os.O_RDWR)
        except OSError:
            self._remove_paths()
            raise
        super().__init__(reading, writing, conversation)

    def read(self) -> None:
        self._remove_paths()  # the client has opened them, and nobody else should
        super().read()

    def close(self) -> None:
        self._remove_paths()
        super().close()

    def _remove_paths(self) -> None:
        while self.paths:
            self.paths.pop().unlink(missing_ok=True)
