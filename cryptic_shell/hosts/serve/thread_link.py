"""A server on a thread of the host's own process, for systems that have no Unix sockets.

It speaks the same protocol as any other, so a key never waits for it. Each prompt then has an
engine of its own, and those on one profile learn from each other through its history.
"""

import socket
import threading
from contextlib import suppress
from pathlib import Path

from cryptic_shell.base.debug import log_fault
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.serve.link import SocketLink
from cryptic_shell.hosts.serve.messages import CHUNK
from cryptic_shell.hosts.serve.stdio import replies
from cryptic_shell.session.background import reason
from cryptic_shell.session.opening import source_for
from cryptic_shell.session.options import SessionOptions


class ThreadLink(SocketLink):
    is_shared = False

    def __init__(self, model: Path | None, profile: str | None, private: bool) -> None:
        clients_end, self._servers_end = socket.socketpair()
        super().__init__(clients_end)
        self._complaint = ""
        self._thread = threading.Thread(
            target=self._serve, args=(model, profile, SessionOptions(private)), daemon=True
        )
        self._thread.start()

    def close(self) -> str:
        """Waits until all that was sent is recorded, since the thread ends with the process."""
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_WR)
            self._socket.setblocking(True)
            while self._socket.recv(CHUNK):  # or the server might wait for room for a reply
                pass
        self._thread.join()
        super().close()
        return self._complaint

    def _serve(self, model: Path | None, profile: str | None, options: SessionOptions) -> None:
        with self._servers_end as connection:
            try:
                for reply in replies(source_for(model, profile), options, connection.recv):
                    connection.sendall(reply.encode() + b"\n")
            except CrypticError as error:
                self._complaint = str(error)
            except Exception as error:
                log_fault("serving", error)
                self._complaint = reason(error)
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)  # closing would not end a read under way
