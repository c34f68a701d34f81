"""Starting a profile's shared server in the background, once, however many ask at the same moment.

`ensure_running` runs this file as a program. That says it is ready, or what is wrong, then
closes its output and serves. It is a new program and not a fork, which is unsafe on macOS.
"""

import gc
import math
import os
import signal
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cryptic_shell.base.debug import log_fault
from cryptic_shell.base.files import data_folder
from cryptic_shell.base.system.daemons import LifelongLock, close_standard_streams
from cryptic_shell.base.system.processes import detached
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.serve.address import socket_path
from cryptic_shell.hosts.serve.link import last_line
from cryptic_shell.surroundings.setting import SETTING

LINGER_VARIABLE = "CRYPTIC_IDLE_SECONDS"
_PATIENCE = 10.0  # seconds for a server to greet; one that takes longer has been stopped, or hangs
_RETRY = 0.02  # seconds between tries while another process is starting or ending the server
# Objects made between two collections of garbage. With Python's 700, a start stops for a hundred.
YOUNG_OBJECTS = 100_000
_READY = "ready"
_BACKLOG = 128  # connections that the system queues


def ensure_running(profile: str) -> Path:
    """The socket of a server that accepts. Raises CrypticError if there can be none."""
    path = socket_path(profile)
    with _explained(path, profile):
        if _greets(path):
            return path
        import subprocess

        # The server holds on to nothing of the terminal that happened to start it.
        environment = {**os.environ, "CRYPTIC_HOME": str(data_folder())}  # it may be relative
        environment["OPENBLAS_NUM_THREADS"] = "1"  # nothing gains from a pool of them
        environment.pop(SETTING, None)  # each terminal says for itself, in its `hello`
        server = subprocess.Popen(
            # -P, or a Python file in the working directory could be imported in place of ours.
            [sys.executable, "-P", "-m", __name__, profile, path],
            cwd="/",
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            **detached(),
        )
        assert server.stdout
        with server.stdout:
            said = last_line(server.stdout.read())
    if said != _READY:
        raise CrypticError(said or f"the server of profile {profile} has stopped")
    server.returncode = 0  # it outlives us, and Popen need not warn of that
    return path


def _greets(path: Path) -> bool:
    """A server that is out of date notices so now, and hangs up instead."""
    with socket.socket(socket.AF_UNIX) as probe:
        probe.settimeout(_PATIENCE)
        try:
            probe.connect(str(path))
            return bool(probe.recv(1))
        except (FileNotFoundError, ConnectionError, BlockingIOError):
            return False


@contextmanager
def _explained(path: Path, profile: str) -> Iterator[None]:
    try:
        yield
    except TimeoutError:
        raise CrypticError(f"{path}: the server of profile {profile} does not answer") from None
    except OSError as error:
        raise CrypticError(f"{path}: cannot make a socket: {error.strerror or error}") from None


# The rest runs in the new program.


def _serve_unless_served(profile: str, path: Path) -> None:
    # A server holds this all its life, so whoever gets it knows that the socket is stale.
    lock = LifelongLock(path.with_suffix(".lock"))
    deadline = time.monotonic() + _PATIENCE
    while not _greets(path):
        if lock.try_to_take():
            try:
                _serve(profile, path, lock)
            finally:
                lock.release()
            return
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(_RETRY)
    print(_READY)


def _serve(profile: str, path: Path, lock: LifelongLock) -> None:
    from cryptic_shell.hosts.serve.server import LINGER, Server
    from cryptic_shell.session.profile_source import ProfileSource

    source, linger = ProfileSource(profile), _linger(LINGER)
    with socket.socket(socket.AF_UNIX) as listener:
        path.unlink(missing_ok=True)
        listener.bind(str(path))
        path.chmod(0o600)
        listener.listen(_BACKLOG)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        try:
            server = Server(listener, source, linger)
            with suppress(BrokenPipeError):  # whoever started us has gone, but others may come
                os.write(1, f"{_READY}\n".encode())
            close_standard_streams()
            server.run()
        except Exception as error:
            log_fault("serving", error)
        finally:
            if lock.is_held():  # or the socket is a successor's
                path.unlink(missing_ok=True)


def _linger(usual: float) -> float:
    try:
        seconds = float(os.environ.get(LINGER_VARIABLE) or usual)
    except ValueError:
        seconds = math.nan
    if not seconds > 0:
        raise CrypticError(f"${LINGER_VARIABLE} must be a number of seconds above 0")
    return seconds


def _main(profile: str, socket_name: str) -> None:
    gc.set_threshold(YOUNG_OBJECTS)
    path = Path(socket_name)
    try:
        with _explained(path, profile):
            _serve_unless_served(profile, path)
    except CrypticError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    _main(*sys.argv[1:])
