"""The sockets that a client needs. The module `socket` would cost each terminal half a megabyte."""

import _socket
import os
import sys


def connected_pair() -> tuple[_socket.socket, _socket.socket]:
    if sys.platform == "win32":  # where only that module can make one
        import socket

        return socket.socketpair()
    return _socket.socketpair()


def connect_without_waiting(path: str) -> _socket.socket:
    """A connection to a Unix socket. Raises OSError, even if it is only busy."""
    if sys.platform == "win32":
        raise NotImplementedError
    client = _socket.socket(_socket.AF_UNIX)
    try:
        client.setblocking(False)
        client.connect(path)
    except OSError:
        client.close()
        raise
    return client


def never_block(pipe: int) -> None:
    """Let a pipe be used as a socket is. Windows cannot."""
    if sys.platform == "win32":
        raise NotImplementedError
    os.set_blocking(pipe, False)
