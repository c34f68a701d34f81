"""Starting a program on a pty, and reporting its stops and its end.

The kernel does not let Ctrl-Z stop the group that leads a session. An interactive shell may lead,
as it gives each command a group of its own. Any other program needs a leader above it, which is
this file run as a script:

    python leader.py TTY_FD REPORT_FD PROGRAM [ARGS]...

It reports the program's id (or minus an errno), and then each of its wait statuses. It stays for as
long as the program does, so it runs in a bare interpreter and imports nothing of ours.
"""

import fcntl
import os
import signal
import sys
import termios
from collections.abc import Callable, Mapping, Sequence

REPORT_SIZE = 4  # bytes of each number


def spawn(arguments: Sequence[str], variables: Mapping[str, str], first: Callable[[], None]) -> int:
    """The id of a new process that does `first`, and then becomes the program. Raises OSError.

    Call it while there is only one thread: the copy of Python is safe only because it does next to
    nothing before its `exec`.
    """
    failure, failed = os.pipe()  # a successful exec closes it with nothing written
    pid = os.fork()
    if pid == 0:
        try:
            first()
            become(arguments, variables)
        except OSError as error:
            os.write(failed, bytes([error.errno or 1]))
        finally:
            os._exit(1)
    os.close(failed)
    error_number = os.read(failure, 1)
    os.close(failure)
    if error_number:
        raise OSError(error_number[0], os.strerror(error_number[0]))
    return pid


def become(arguments: Sequence[str], variables: Mapping[str, str]) -> None:
    """Replace this process with the program. It returns only by raising OSError."""
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execvpe(arguments[0], list(arguments), variables)


def open_session(tty: int) -> None:
    """Lead a new session on this terminal. Errors that were redirected stay so."""
    os.setsid()
    fcntl.ioctl(tty, termios.TIOCSCTTY, 0)
    for stream in (0, 1, 2):
        if os.isatty(stream):
            os.dup2(tty, stream)
    os.close(tty)


def take_foreground() -> None:
    """Have the terminal's keys and signals go to this process's group."""
    usual = signal.signal(signal.SIGTTOU, signal.SIG_IGN)  # or asking would stop us
    try:
        os.tcsetpgrp(0, os.getpgrp())
    finally:
        signal.signal(signal.SIGTTOU, usual)


def report_statuses(pid: int, reports: int) -> None:
    """Until the child has ended."""
    while True:
        _, status = os.waitpid(pid, os.WUNTRACED)
        _report(status, reports)
        if not os.WIFSTOPPED(status):
            return


def _report(number: int, reports: int) -> None:
    os.write(reports, number.to_bytes(REPORT_SIZE, signed=True))


def _lead(tty: int, reports: int, arguments: list[str]) -> None:
    def start_job() -> None:
        os.setpgid(0, 0)
        take_foreground()

    def hang_up(*_: object) -> None:
        os.killpg(pid, signal.SIGHUP)
        os.killpg(pid, signal.SIGCONT)

    os.set_inheritable(reports, False)
    open_session(tty)
    try:
        pid = spawn(arguments, os.environ, start_job)
    except OSError as error:
        _report(-(error.errno or 1), reports)
        return
    signal.signal(signal.SIGHUP, hang_up)
    _report(pid, reports)
    report_statuses(pid, reports)


if __name__ == "__main__":
    try:
        _lead(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3:])
    finally:
        os._exit(0)  # if the wrapper has gone, there is nobody to show an error to
