"""The wrapped program, on a pty of its own."""

import errno
import fcntl
import os
import signal
import sys
import termios
import tty
from collections.abc import Mapping, Sequence
from contextlib import suppress
from enum import Enum, auto

from cryptic_shell.base import system
from cryptic_shell.base.system.statuses import SIGNALLED, CannotStart
from cryptic_shell.hosts.wrap.process import leader

# The kernel drops what does not fit in its line buffer: 4,096 bytes on Linux, 1,024 on macOS.
_LINE_ROOM = 700 if system.IS_MACOS else 3800
_WRITE_SIZE = 256  # bytes at a time, so that _LINE_ROOM is never overshot by much
_READ_SIZE = 16000  # bytes gathered at most: about what a pty takes without blocking
_LINE_ENDS = b"\r\n\x03\x04\x15"  # Enter, Ctrl-C, Ctrl-D and Ctrl-U empty that buffer
_UNKNOWN_WINDOW = bytes(8)


def window_size() -> bytes:
    """Our terminal's rows and columns, and its size in pixels, as the kernel holds them."""
    try:
        return fcntl.ioctl(1, termios.TIOCGWINSZ, _UNKNOWN_WINDOW)
    except OSError:
        return _UNKNOWN_WINDOW


class InputMode(Enum):
    """What the pty's settings tell of how the program reads."""

    LINES = auto()  # the kernel edits and echoes
    SECRET = auto()  # the kernel edits, and shows nothing
    KEYS = auto()  # the program takes each key: a line editor, a pager or a link to another machine


class Child:
    """The pty is made at once, so that its name is known before the program is started."""

    def __init__(self) -> None:
        self.fd, self._tty = os.openpty()
        self.tty_name = os.ttyname(self._tty)
        self.statuses, self._report_to = os.pipe()  # readable when the program stops or ends
        self.unsent = bytearray()
        self.pid = 0
        self._line_size = 0  # bytes in the kernel's line buffer, at most
        termios.tcsetattr(self._tty, termios.TCSANOW, termios.tcgetattr(0))
        os.set_blocking(self.fd, False)
        self.resize(window_size())

    def start(self, arguments: Sequence[str], variables: Mapping[str, str]) -> None:
        """Start any program, under a leader. Raises CannotStart."""
        for handed_over in (self._tty, self._report_to):
            os.set_inheritable(handed_over, True)
        script = [sys.executable, "-I", "-S", leader.__file__, str(self._tty), str(self._report_to)]
        os.posix_spawn(sys.executable, [*script, *arguments], variables)
        os.set_inheritable(self._tty, False)
        os.close(self._report_to)
        self.pid = self._read_report()
        if self.pid < 0:
            raise CannotStart(-self.pid, os.strerror(-self.pid))

    def start_shell(self, arguments: Sequence[str], variables: Mapping[str, str]) -> None:
        """Start an interactive shell, which leads its session by itself. Raises OSError.

        That saves a process, but must be done before any thread is started.
        """
        self.pid = leader.spawn(arguments, variables, lambda: leader.open_session(self._tty))
        from threading import Thread  # only now, while the shell starts up

        Thread(target=self._report_statuses, daemon=True).start()

    def _report_statuses(self) -> None:
        with suppress(OSError):  # the pipe is closed if we end first
            leader.report_statuses(self.pid, self._report_to)
        os.close(self._report_to)

    def close(self) -> None:
        """Hang up, as a closed terminal window does."""
        for fd in (self.fd, self._tty, self.statuses):
            os.close(fd)

    def read_status(self) -> int | None:
        """Once `statuses` is readable: the exit status as a shell gives it, or None for a stop."""
        status = self._read_report()
        if status < 0:  # the leader was killed, which hangs up on the program
            return SIGNALLED + signal.SIGHUP
        if os.WIFSTOPPED(status):
            return None
        if os.WIFSIGNALED(status):
            return SIGNALLED + os.WTERMSIG(status)
        return os.WEXITSTATUS(status)

    def _read_report(self) -> int:
        report = os.read(self.statuses, leader.REPORT_SIZE)
        return int.from_bytes(report, signed=True) if report else -errno.ECHILD

    def resume(self) -> None:
        with suppress(OSError):
            os.killpg(self.pid, signal.SIGCONT)

    def resize(self, window: bytes) -> None:
        """Take a `window_size`. The kernel tells the program only if that is a change."""
        with suppress(OSError):
            fcntl.ioctl(self.fd, termios.TIOCSWINSZ, window)

    @property
    def mode(self) -> InputMode:
        try:
            flags = termios.tcgetattr(self._tty)[tty.LFLAG]
        except termios.error:
            return InputMode.SECRET
        if not flags & termios.ICANON:
            return InputMode.KEYS
        return InputMode.LINES if flags & termios.ECHO else InputMode.SECRET

    @property
    def foreground(self) -> int:
        """The process group that has the terminal."""
        try:
            return os.tcgetpgrp(self.fd)
        except OSError:
            return self.pid

    def key_for(self, function: int) -> bytes:
        """The byte for a function of the kernel's editor, such as termios.VERASE."""
        with suppress(termios.error):
            key = termios.tcgetattr(self._tty)[tty.CC][function]
            if isinstance(key, bytes):
                return key
        return b""

    def read(self) -> bytes:
        """What it has printed, without waiting. The kernel often hands over one row at a time."""
        output = b""
        with suppress(OSError):
            while len(output) < _READ_SIZE and (more := os.read(self.fd, _READ_SIZE)):
                output += more
        return output

    def write(self, keys: bytes = b"") -> None:
        """Send as much as it takes now. The rest stays in `unsent`, for the next call."""
        self.unsent += keys
        with suppress(OSError):
            while self.unsent:
                size = os.write(self.fd, self.unsent[:_WRITE_SIZE])
                written = bytes(self.unsent[:size])
                del self.unsent[:size]
                self._keep_room_in_line(written)

    def _keep_room_in_line(self, written: bytes) -> None:
        """After text, the end-of-file key hands the reader the line so far, and ends nothing."""
        last_end = max(written.rfind(end) for end in _LINE_ENDS)
        if last_end >= 0:
            self._line_size = 0
        text = written[last_end + 1 :]
        self._line_size += len(text)
        ends_in_text = text[-1:] >= b" " and text[-1:] != b"\x7f"
        if self._line_size > _LINE_ROOM and ends_in_text:
            self._line_size = 0
            if self.mode is not InputMode.KEYS:
                self.unsent[:0] = self.key_for(termios.VEOF)
