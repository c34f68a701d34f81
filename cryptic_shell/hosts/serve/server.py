"""A profile's shared server: one process and one engine for all terminals, on a Unix socket."""

import os
import selectors
import socket
import time
from contextlib import suppress
from pathlib import Path

from cryptic_shell.base.debug import log_fault
from cryptic_shell.hosts.serve.address import PACKAGE
from cryptic_shell.hosts.serve.bell import Bell
from cryptic_shell.hosts.serve.connection import Connection
from cryptic_shell.hosts.serve.protocol import Conversation
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.session.source import PAUSE, ROUNDS, EngineSource

# Both in seconds.
IDLE = (
    60.0  # with no client, before it exits: long enough to close the last terminal and open another
)
_GLANCE = (
    0.1  # between looks at a child that a request waits for; more would take turns from the loading
)


class Server:
    """It serves one request at a time, and each client's Share decides whose."""

    def __init__(self, listener: socket.socket, source: EngineSource, idle: float = IDLE) -> None:
        listener.setblocking(False)
        self._listener, self._source, self._idle = listener, source, idle
        self._path = Path(listener.getsockname())
        self._selector = selectors.DefaultSelector()
        self._selector.register(listener, selectors.EVENT_READ)
        self._bell = Bell()
        self._selector.register(self._bell.reading, selectors.EVENT_READ, self._bell)
        source.wake = self._bell.ring
        self._connections: dict[
            Connection, int
        ] = {}  # with the events that the selector has for each
        self._identity = _identity(self._path)
        self._checked = self._last_client = time.monotonic()
        self._has_worked = False  # since the last pause
        self._is_over = False

    def run(self) -> None:
        """Until it is idle or out of date. Clients that are still there then start its successor."""
        try:
            while not self._is_over:
                self._turn()
        finally:
            self._listener.close()
            for connection in list(self._connections):
                self._drop(connection)
            self._selector.close()

    def _turn(self) -> None:
        timeout = self._timeout()
        ready = self._selector.select(timeout)
        now = time.monotonic()
        if now - self._checked >= ROUNDS or any(key.data is None for key, _ in ready):
            self._checked = now
            if _identity(self._path) != self._identity:
                self._is_over = True
                return
            for connection in self._connections:
                connection.end_if_abandoned()
        for key, events in ready:
            if key.data is None:
                self._accept()
            elif key.data is self._bell:
                self._bell.quieten()
            elif events & selectors.EVENT_READ:
                key.data.read()
            else:
                key.data.write()
        self._work(now, is_pause=not ready and timeout > _GLANCE)
        for connection in list(self._connections):
            self._watch(connection)
            self._last_client = now
        self._is_over = not self._connections and now - self._last_client >= self._idle

    def _timeout(self) -> float:
        if due := self._due().values():
            return min(max(0, min(due) - time.monotonic()), _GLANCE)
        if any(connection.needs_engine for connection in self._connections):
            return _GLANCE
        if self._connections:
            return PAUSE if self._has_worked else ROUNDS
        return min(ROUNDS, max(0, self._last_client + self._idle - time.monotonic()))

    def _due(self) -> dict[Connection, float]:
        """When each client that has a request may be served."""
        until = max(
            (connection.share.expected_until for connection in self._connections), default=0
        )
        return {each: each.share.due_at(until) for each in self._connections if each.can_be_served}

    def _work(self, now: float, is_pause: bool) -> None:
        waiting = [connection for connection in self._connections if connection.needs_engine]
        if is_pause:
            self._has_worked = False
            self._source.use_pause()
        try:
            may_ask = not waiting or self._source.engine() is not None
        except Exception as error:
            log_fault("looking after the model", error)
            may_ask = True  # and so be told of the fault, rather than wait for ever
        for connection in waiting if may_ask else ():
            connection.needs_engine = False
        if queued := [connection for connection, due in self._due().items() if due <= now]:
            min(queued, key=lambda connection: connection.share.load(now)).serve()
            self._has_worked = True

    def _accept(self) -> None:
        try:
            client, _ = self._listener.accept()
        except (BlockingIOError, ConnectionError):
            return
        except (
            OSError
        ):  # no descriptor is left: the client stays in the queue, and we must not spin
            time.sleep(_GLANCE)
            return
        self._connections[Connection(client, Conversation(self._source, SessionOptions()))] = 0

    def _watch(self, connection: Connection) -> None:
        old, new = self._connections[connection], connection.events
        if old != new:
            self._connections[connection] = new
            if old:
                self._selector.unregister(connection.socket)
            if new:
                self._selector.register(connection.socket, new, connection)
        if connection.is_finished:
            self._drop(connection)

    def _drop(self, connection: Connection) -> None:
        if self._connections.pop(connection):
            self._selector.unregister(connection.socket)
        try:
            connection.conversation.close()
        except Exception as error:
            log_fault("closing a session", error)
        connection.socket.close()


def _identity(socket_path: Path) -> int:
    """Changes when the package is upgraded or removed, or when nobody can find this server any more.

    It takes about a millisecond.
    """
    files = []
    folders = [str(PACKAGE)]
    with suppress(OSError):
        files.append(("", socket_path.stat().st_ino, 0))
        while folders:
            for entry in os.scandir(folders.pop()):
                if not entry.is_dir():
                    files.append((entry.path, entry.inode(), entry.stat().st_mtime_ns))
                elif entry.name != "__pycache__":
                    folders.append(entry.path)
    return hash(frozenset(files))
