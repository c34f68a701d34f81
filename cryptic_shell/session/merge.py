"""The child process that merges new commands into a profile's snapshot, and finishes forgetting.

Building the trees takes far more memory than using them, and a process gives all of it back when it
ends. The child outlives its parent if need be, and can be killed at any moment without harm.
"""

import gc
import os
import sys
import time
from typing import TYPE_CHECKING

from cryptic_shell.base.files import data_folder
from cryptic_shell.base.system.processes import detached, lower_priority
from cryptic_shell.errors import CrypticError

if TYPE_CHECKING:
    from subprocess import Popen

_REST = 300  # seconds after a failure, so that a full disk does not keep a core busy


class Merge:
    def __init__(self, name: str) -> None:
        self._name = name
        self._children: list[Popen[bytes]] = []
        self._failure: str | None = None  # for `collect` to raise
        self._not_before = 0.0

    @property
    def is_running(self) -> bool:
        """True until `collect` has seen it end."""
        return bool(self._children)

    def start_if_rested(self) -> None:
        """Unless one runs, or has failed lately."""
        if not self._children and time.monotonic() >= self._not_before:
            self.start()

    def start(self, urgent: bool = False) -> None:
        """`urgent`: somebody is waiting for it. If one runs already, this one follows it."""
        import subprocess

        priority = "normal" if urgent else "low"
        try:
            # -P, or a file in the working directory could be imported in place of one of ours.
            child = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, self._name, priority],
                env={**os.environ, "CRYPTIC_HOME": str(data_folder()), "OPENBLAS_NUM_THREADS": "1"},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                **detached(),
            )
            self._children.append(child)
        except OSError as error:
            self._failure = f"cannot start a process: {error.strerror}"

    def collect(self) -> None:
        """Note which children have ended. Raises CrypticError, once, if one has failed."""
        for child in [child for child in self._children if child.poll() is not None]:
            self._children.remove(child)
            said = child.communicate()[0].decode(errors="replace").strip()
            if child.returncode:
                self._failure = said or "it was cut short"
        if failure := self._failure:
            self._failure = None
            self._not_before = time.monotonic() + _REST
            raise CrypticError(
                f"profile {self._name}: its model was not brought up to date: {failure}"
            )

    def wait(self) -> None:
        for child in self._children:
            child.wait()


def _main(name: str, priority: str) -> int:
    if priority == "low":
        lower_priority()
    gc.disable()  # it would walk the whole history again and again, and find nothing
    from cryptic_shell.base.debug import log_fault
    from cryptic_shell.session.background import reason
    from cryptic_shell.storage.profile import Profile

    try:
        with Profile.existing(name) as profile:
            profile.tidy()
    except Exception as error:
        log_fault("updating a snapshot", error)
        sys.stdout.buffer.write(reason(error).encode(errors="replace"))
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(_main(*sys.argv[1:]))
