"""A profile's shared server: one process and one engine for all terminals, on a Unix socket."""

import math
import os
import selectors
import socket
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

from cryptic_shell.base.debug import log_fault
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.serve.address import PACKAGE
from cryptic_shell.hosts.serve.connection import Connection, PipeConnection
from cryptic_shell.hosts.serve.protocol import IDLE_AFTER, IDLE_ROUND, NEWS_ROUND, Conversation
from cryptic_shell.hosts.serve.waker import Waker
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.session.source import EngineSource

# All in seconds.
LINGER = 60.0  # with no client: long enough to close the last terminal and open another
_CHECK_ROUND = 5.0  # between looks for an upgrade, and for clients that have gone
_LOADING_ROUND = 0.1  # between looks at a child that a request waits for


class Server:
    """It serves one request at a time, and fairness.py decides whose."""

    def __init__(
        self, listener: socket.socket, source: EngineSource, linger: float = LINGER
    ) -> None:
        listener.setblocking(False)
        self._listener, self._source, self._linger = listener, source, linger
        self._path = Path(listener.getsockname())
        self._waker = Waker()
        source.loader.on_loaded = self._waker.wake
        self._connections: list[Connection] = []
        self._installation = _fingerprint(self._path)
        now = time.monotonic()
        self._check_at = now + _CHECK_ROUND
        self._idle_work_at = now + IDLE_ROUND
        self._exit_at = now + linger

    def run(self) -> None:
        """Until it is unused or out of date. Clients that are still there start its successor."""
        try:
            while self._connections or time.monotonic() < self._exit_at:
                has_new_client = self._exchange()
                if has_new_client or time.monotonic() >= self._check_at:
                    if _fingerprint(self._path) != self._installation:
                        return
                    self._end_abandoned()
                if has_new_client:
                    self._accept()
                self._work()
                self._drop_finished()
        finally:
            self._listener.close()
            for connection in list(self._connections):
                self._drop(connection)

    def _exchange(self) -> bool:
        """Wait until there is something to do, and read and write. Says whether a client is new."""
        with selectors.PollSelector() as selector:
            selector.register(self._listener, selectors.EVENT_READ)
            selector.register(self._waker, selectors.EVENT_READ)
            for connection in self._connections:
                for descriptor, events in connection.awaited_events().items():
                    selector.register(descriptor, events, connection)
            ready = selector.select(max(0, self._next_work_at() - time.monotonic()))
        for key, events in ready:
            if key.fileobj is self._waker:
                self._waker.reset()
            elif key.data and events & selectors.EVENT_READ:
                key.data.read()
            elif key.data:
                key.data.write()
        return any(key.fileobj is self._listener for key, _ in ready)

    def _next_work_at(self) -> float:
        now = time.monotonic()
        times = [self._check_at, self._idle_work_at, *self._due_times().values()]
        if not self._connections:
            times.append(self._exit_at)
        if any(connection.needs_engine for connection in self._connections):
            times.append(now + _LOADING_ROUND)
        if any(connection.conversation.awaits_news for connection in self._connections):
            times.append(now + NEWS_ROUND)
        return min(times)

    def _due_times(self) -> dict[Connection, float]:
        """When each client that has a request may be served."""
        usages = [connection.usage for connection in self._connections]
        keys_until = max((usage.key_expected_until for usage in usages), default=-math.inf)
        return {
            connection: connection.usage.due_at(keys_until)
            for connection in self._connections
            if connection.can_be_served
        }

    def _work(self) -> None:
        """Answer one request, or else use the idle time."""
        self._release_if_loaded()
        now = time.monotonic()
        due = [connection for connection, due_at in self._due_times().items() if due_at <= now]
        if due:
            min(due, key=lambda connection: connection.usage.recent_work(now)).serve()
            self._idle_work_at = time.monotonic() + IDLE_AFTER
        elif now >= self._idle_work_at:
            self._source.use_idle_time()
            for connection in self._connections:
                connection.conversation.use_idle_time()
            self._idle_work_at = time.monotonic() + IDLE_ROUND
        for connection in self._connections:
            connection.send_news()

    def _release_if_loaded(self) -> None:
        """Let the clients that wait for the engine be served, if it has come."""
        waiting = [connection for connection in self._connections if connection.needs_engine]
        try:
            if not waiting or not self._source.engine():
                return
        except Exception as error:  # then they are told of the fault, rather than wait for ever
            log_fault("looking after the model", error)
        for connection in waiting:
            connection.needs_engine = False

    # Clients coming and going

    def _accept(self) -> None:
        try:
            client, _ = self._listener.accept()
        except (BlockingIOError, ConnectionError):
            return
        except OSError:
            # No descriptor is left. The client stays in the queue, and we must not spin.
            time.sleep(_LOADING_ROUND)
            return
        descriptor = client.detach()
        connection = Connection(descriptor, descriptor, self._new_conversation())
        connection.conversation.move_to_pipes = partial(self._move_to_pipes, connection)
        self._connections.append(connection)

    def _move_to_pipes(self, old: Connection) -> list[str]:
        try:
            new = PipeConnection(self._path.parent, self._new_conversation())
        except OSError as error:
            raise CrypticError(f"cannot make a pipe: {error.strerror}") from None
        new.conversation.client_pid = old.conversation.client_pid
        old.take_no_more()
        self._connections.append(new)
        return [str(path) for path in new.paths]

    def _new_conversation(self) -> Conversation:
        return Conversation(self._source, SessionOptions())

    def _end_abandoned(self) -> None:
        self._check_at = time.monotonic() + _CHECK_ROUND
        for connection in self._connections:
            connection.end_if_abandoned()

    def _drop_finished(self) -> None:
        for connection in list(self._connections):
            if connection.is_finished:
                self._drop(connection)

    def _drop(self, connection: Connection) -> None:
        self._connections.remove(connection)
        self._exit_at = time.monotonic() + self._linger
        try:
            connection.close()
        except Exception as error:
            log_fault("closing a session", error)


def _fingerprint(socket_path: Path) -> int:
    """Changes when the package is upgraded or removed, or nobody can find this server any more.

    It takes about a millisecond.
    """
    files = []
    folders = [PACKAGE]
    with suppress(OSError):
        files.append(("", socket_path.stat().st_ino, 0))
        while folders:
            for entry in os.scandir(folders.pop()):
                if not entry.is_dir():
                    files.append((entry.path, entry.inode(), entry.stat().st_mtime_ns))
                elif entry.name != "__pycache__":
                    folders.append(entry.path)
    return hash(frozenset(files))
