"""One client of the shared server: its socket, and the bounded queues on both sides of it."""

import selectors
import socket
import time
from collections import deque
from contextlib import suppress

from cryptic_shell.hosts.serve.messages import CHUNK, Lines
from cryptic_shell.hosts.serve.protocol import GREETING, Conversation, is_running
from cryptic_shell.hosts.serve.share import Share

_MOST_UNSENT = (
    2**18
)  # bytes of replies; a client that lets more pile up is not served until it reads


class Connection:
    """Nothing here waits. More is read only when all that was read has been answered."""

    def __init__(self, client: socket.socket, conversation: Conversation) -> None:
        client.setblocking(False)
        self.socket = client
        self.conversation = conversation
        self.needs_engine = False  # its next request must wait for the model to load
        self.share = Share()
        self._lines = Lines()
        self._requests: deque[bytes] = deque()
        self._unsent = bytearray(GREETING.encode() + b"\n")
        self._has_ended = False  # no more requests will come

    @property
    def events(self) -> int:
        """What to wake for."""
        wants_more = not self._requests and not self._has_ended
        return selectors.EVENT_READ * wants_more | selectors.EVENT_WRITE * bool(self._unsent)

    @property
    def can_be_served(self) -> bool:
        return bool(self._requests) and not self.needs_engine and len(self._unsent) < _MOST_UNSENT

    @property
    def is_finished(self) -> bool:
        return self._has_ended and not self._requests and not self._unsent

    def end_if_abandoned(self) -> None:
        """A shell's background jobs inherit its socket, and keep that open after the shell has gone."""
        if (pid := self.conversation.client_pid) and not is_running(pid):
            with suppress(OSError):
                self.socket.shutdown(socket.SHUT_RDWR)

    def read(self) -> None:
        try:
            piece = self.socket.recv(CHUNK)
        except BlockingIOError:
            return
        except OSError:
            piece = b""
        self.share.on_input(time.monotonic())
        self._has_ended = not piece
        self._requests += self._lines.feed(piece)

    def write(self) -> None:
        try:
            del self._unsent[: self.socket.send(self._unsent)]
        except BlockingIOError:
            pass
        except OSError:
            self._unsent.clear()  # the client has gone, but its last commands may still be in the queue

    def serve(self) -> None:
        """Answer one request."""
        start = time.monotonic()
        reply = self.conversation.answer(self._requests[0])
        if reply is None:
            self.needs_engine = True
            return
        self._requests.popleft()
        self._unsent += reply.encode() + b"\n"
        self.write()
        self.share.spend(start, time.monotonic())
