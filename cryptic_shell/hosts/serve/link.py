"""The two ways to reach a server: the profile's socket, or the pipes of a child."""

import os
import socket
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.serve.address import socket_path

if TYPE_CHECKING:  # mostly the server runs already, and a wrapper saves this module's memory
    import subprocess

# -P, or a Python file in the working directory could be imported in place of one of ours.
SERVE = (sys.executable, "-P", "-m", "cryptic_shell", "serve")
_LAST_WORDS = 2.0  # seconds for a child to end, once its input has closed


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
        path = socket_path(profile)
        if start:
            import subprocess

            # In a session of its own, or Ctrl-C at our terminal would reach it.
            command = [*SERVE, f"--profile={profile}", "--listen"]
            done = subprocess.run(
                command, stdin=subprocess.DEVNULL, capture_output=True, start_new_session=True
            )
            if done.returncode:
                raise CrypticError(_last_line(done.stderr))
            path = Path(os.fsdecode(done.stdout.rstrip(b"\n")))
        with socket.socket(socket.AF_UNIX) as client:
            client.setblocking(False)  # or a full queue would be waited for
            client.connect(str(path))
            descriptor = client.detach()
        return cls(descriptor, descriptor)

    @classmethod
    def to_child(cls, arguments: Sequence[str]) -> "Link":
        import subprocess

        pipe = subprocess.PIPE
        child = subprocess.Popen(
            [*SERVE, *arguments], stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        assert child.stdin and child.stdout
        return cls(child.stdout.fileno(), child.stdin.fileno(), child)

    def close(self) -> str:
        """Returns what a child has said was wrong, if anything."""
        if not self.child:
            os.close(self.reading)
            return ""
        import subprocess

        with suppress(
            subprocess.TimeoutExpired, OSError
        ):  # it then ends by itself, when it has loaded
            return _last_line(self.child.communicate(timeout=_LAST_WORDS)[1])
        return ""


def _last_line(errors: bytes) -> str:
    return errors.decode(errors="replace").strip().rpartition("\n")[2].removeprefix("cryptic: ")
