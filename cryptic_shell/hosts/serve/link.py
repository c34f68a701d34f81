"""The two ways to reach a server: the profile's socket, or the pipes of a child."""

import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from cryptic_shell.base.system.processes import detached
from cryptic_shell.base.system.sockets import connect_without_waiting
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.serve.address import socket_name

if TYPE_CHECKING:  # mostly the server runs already, and a wrapper saves this module's memory
    import subprocess

# -P, or a Python file in the working directory could be imported in place of one of ours.
SERVE = (sys.executable, "-P", "-m", "cryptic_shell", "serve")
_CHILD_EXIT = 2.0  # seconds for a child to end, once its input has closed


class Link:
    """Two descriptors that never block. For a socket they are the same."""

    def __init__(
        self, reading: int, writing: int, child: "subprocess.Popen[bytes] | None" = None
    ) -> None:
        self.reading, self.writing, self.child = reading, writing, child
        for descriptor in (reading, writing):
            os.set_blocking(descriptor, False)

    @classmethod
    def to_shared(cls, profile: str, start: bool) -> "Link":
        """With `start`, a server is started unless one answers. Raises OSError or CrypticError."""
        path = socket_name(profile)  # where there can be none, no server need be started
        descriptor = connect_without_waiting(_start_shared(profile) if start else path)
        return cls(descriptor, descriptor)

    @classmethod
    def to_child(cls, arguments: Sequence[str]) -> "Link":
        from subprocess import PIPE, Popen

        child = Popen([*SERVE, *arguments], stdin=PIPE, stdout=PIPE, stderr=PIPE, **detached())
        assert child.stdin and child.stdout
        return cls(child.stdout.fileno(), child.stdin.fileno(), child)

    def close(self) -> str:
        """Returns what a child has said was wrong, if anything."""
        if not self.child:
            os.close(self.reading)
            return ""
        from subprocess import TimeoutExpired

        try:
            _, errors = self.child.communicate(timeout=_CHILD_EXIT)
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
