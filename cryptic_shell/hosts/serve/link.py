"""Ways to reach a server: the profile's socket, or the pipes of a child.

thread_link.py has a third.
"""

import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

from cryptic_shell.base.system.processes import detached
from cryptic_shell.base.system.sockets import connect_without_waiting, never_block
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.serve.address import socket_name
from cryptic_shell.hosts.serve.messages import CHUNK

if TYPE_CHECKING:
    import _socket

# -P, or a Python file in the working directory could be imported in place of one of ours.
SERVE = (sys.executable, "-P", "-m", "cryptic_shell", "serve")
_CHILD_EXIT = 2.0  # seconds for a child to end, once its input has closed


class Link(ABC):
    """A connection to a server. Reading and writing never wait, and raise OSError."""

    reading: int  # the descriptors to wait for, with `select`
    writing: int
    is_shared = False  # others use this server too, and one of them may have stopped it

    @staticmethod
    def to_shared(profile: str, start: bool) -> "Link":
        """With `start`, a server is started unless one answers. Raises OSError or CrypticError."""
        path = socket_name(profile)  # where there can be none, no server need be started
        return SocketLink(connect_without_waiting(_start_shared(profile) if start else path))

    @abstractmethod
    def read(self) -> bytes:
        """What has come. Nothing at the end."""

    @abstractmethod
    def write(self, data: bytearray) -> int:
        """Returns how many bytes were taken."""

    @abstractmethod
    def close(self) -> str:
        """Returns what a server of our own has said was wrong, if anything."""


class SocketLink(Link):
    is_shared = True

    def __init__(self, connected: "_socket.socket") -> None:
        connected.setblocking(False)
        self._socket = connected
        self.reading = self.writing = connected.fileno()

    def read(self) -> bytes:
        return self._socket.recv(CHUNK)

    def write(self, data: bytearray) -> int:
        return self._socket.send(data)

    def close(self) -> str:
        self._socket.close()
        return ""


class ChildLink(Link):
    """Starts `cryptic serve` with these arguments."""

    def __init__(self, arguments: Sequence[str]) -> None:
        from subprocess import PIPE, Popen  # mostly a server runs already, and a wrapper saves this

        child = Popen([*SERVE, *arguments], stdin=PIPE, stdout=PIPE, stderr=PIPE, **detached())
        assert child.stdin and child.stdout
        self._child = child
        self.reading, self.writing = child.stdout.fileno(), child.stdin.fileno()
        for descriptor in (self.reading, self.writing):
            never_block(descriptor)

    def read(self) -> bytes:
        return os.read(self.reading, CHUNK)

    def write(self, data: bytearray) -> int:
        return os.write(self.writing, data)

    def close(self) -> str:
        from subprocess import TimeoutExpired

        try:
            _, errors = self._child.communicate(timeout=_CHILD_EXIT)
        except (TimeoutExpired, OSError):
            return ""  # it ends by itself, when it has loaded
        return last_line(errors)


def _start_shared(profile: str) -> str:
    """By way of the command, so that the server is no child of ours, and is of today's release."""
    from subprocess import DEVNULL, run

    command = [*SERVE, f"--profile={profile}", "--listen"]
    done = run(command, stdin=DEVNULL, capture_output=True, **detached())
    if done.returncode:
        raise CrypticError(last_line(done.stderr))
    return os.fsdecode(done.stdout.rstrip(b"\n"))


def last_line(errors: bytes) -> str:
    """Of what one of our programs has printed: its complaint, or the end of a traceback."""
    return errors.decode(errors="replace").strip().rpartition("\n")[2].removeprefix("cryptic: ")
