"""Leads the pty's session: `python leader.py REPORT_FD PROGRAM [ARGS]...`, with the pty as stdin.

The program cannot be the leader itself, because the kernel does not let Ctrl-Z stop a leader's group. This
script reports the program's id (or minus an errno), and then each of its wait statuses. It stays for as
long as the terminal does, so it runs in a bare interpreter and imports nothing of ours.
"""

import fcntl
import os
import signal
import sys
import termios

REPORT_SIZE = 4  # bytes of each number


def lead(reports: int, arguments: list[str]) -> None:
    def report(number: int) -> None:
        os.write(reports, number.to_bytes(REPORT_SIZE, signed=True))

    def hang_up(*_: object) -> None:
        os.killpg(pid, signal.SIGHUP)
        os.killpg(pid, signal.SIGCONT)

    os.set_inheritable(reports, False)
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)
    failure, failed = os.pipe()  # a successful exec closes it with nothing written
    if not (pid := os.fork()):
        _become(arguments, failed)
    os.close(failed)
    if error := os.read(failure, 1):
        return report(-error[0])
    signal.signal(signal.SIGHUP, hang_up)
    report(pid)
    while True:
        status = os.waitpid(pid, os.WUNTRACED)[1]
        report(status)
        if not os.WIFSTOPPED(status):
            return None


def _become(arguments: list[str], failed: int) -> None:
    try:
        os.setpgid(0, 0)
        usual = signal.signal(
            signal.SIGTTOU, signal.SIG_IGN
        )  # or taking the terminal would stop us
        os.tcsetpgrp(0, os.getpid())
        signal.signal(signal.SIGTTOU, usual)
        for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
            signal.signal(ignored_by_python, signal.SIG_DFL)
        os.execvp(arguments[0], arguments)
    except OSError as error:
        os.write(failed, bytes([error.errno or 1]))
    finally:
        os._exit(1)


if __name__ == "__main__":
    try:
        lead(int(sys.argv[1]), sys.argv[2:])
    finally:
        os._exit(0)  # if the wrapper has gone, there is nobody to show an error to
