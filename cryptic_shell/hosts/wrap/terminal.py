"""The user's terminal: its settings, and the modes that the program has switched on it."""

import os
import re
import select
import termios
import tty
from contextlib import suppress
from typing import Self

# The numbers of xterm's private modes.
_ARROWS, _CURSOR, _FOCUS, _MOUSE_FORMAT, _PASTE = 1, 25, 1004, 1006, 2004
_OTHER_SCREEN = {47, 1047, 1049}
_MOUSE = {1000, 1002, 1003}
_FOLLOWED = {_ARROWS, _CURSOR, _FOCUS, _MOUSE_FORMAT, _PASTE, *_OTHER_SCREEN, *_MOUSE}
_SWITCH = re.compile(rb"\x1b(?:\[\?([\d;]{1,64})([hl])|c)")  # a switch, or a full reset
_LONGEST_SWITCH = 70  # bytes
_AFTER_RESET = (
    1024  # bytes; a full reset is not looked for in the midst of a flood, where that is slow
)
_USUAL_SIZE = os.terminal_size((80, 24))  # for a terminal that does not know its own


def takes_screen(output: bytes) -> bool:
    """Whether it holds the start of a full-screen program."""
    return any(b"\x1b[?%dh" % mode in output for mode in _OTHER_SCREEN)


class Terminal:
    def __init__(self) -> None:
        self._usual = termios.tcgetattr(0)
        self._switched: set[int] = set()  # the modes that the program has left in an unusual state
        self._left_on: set[int] = (
            set()
        )  # those of them that a program that has ended is to blame for
        self._last = b""  # the end of the output so far, since a read may cut a switch in two

    def __enter__(self) -> Self:
        self.take()
        return self

    def __exit__(self, *_: object) -> None:
        self.release()

    def take(self) -> None:
        """From now on only the program's own pty edits, echoes and sends signals."""
        with suppress(termios.error):
            tty.setraw(0, termios.TCSADRAIN)
        self.write(_switches(self._switched, unusual=True))

    def release(self) -> None:
        self.write(_switches(self._switched, unusual=False))
        with suppress(termios.error):
            termios.tcsetattr(0, termios.TCSADRAIN, self._usual)

    def restore_key_modes(self) -> None:
        """Switch on again what our editor switches off when it ends."""
        self.write(_switches(self._switched & {_ARROWS, _PASTE}, unusual=True))

    def write(self, output: bytes) -> None:
        while output:
            try:
                output = output[os.write(1, output) :]
            except BlockingIOError:
                select.select([], [1], [])
            except OSError:
                return  # a terminal that has gone is noticed when it is read

    def follow(self, output: bytes) -> None:
        """Take note of the program's output."""
        seen = self._last + output
        self._last = seen[-_LONGEST_SWITCH:]
        if b"\x1b" not in seen or (b"\x1b[?" not in seen and b"\x1bc" not in seen[-_AFTER_RESET:]):
            return  # far quicker than the pattern, which matters in a flood
        for numbers, state in _SWITCH.findall(seen):
            if not state:
                self._switched.clear()
            for mode in _FOLLOWED.intersection(map(int, filter(None, numbers.split(b";")))):
                is_unusual = (state == b"h") != (mode == _CURSOR)
                if not is_unusual:
                    self._left_on.discard(mode)
                (self._switched.add if is_unusual else self._switched.discard)(mode)

    def discount_modes(self) -> None:
        """A shell's prompt has come, so whatever is still switched on is no sign of a full-screen program."""
        self._left_on = set(self._switched)

    @property
    def size(self) -> os.terminal_size:
        with suppress(OSError):
            if all(size := os.get_terminal_size(1)):
                return size
        return _USUAL_SIZE

    @property
    def is_full_screen(self) -> bool:
        return not (self._switched - self._left_on).isdisjoint({_CURSOR, *_OTHER_SCREEN, *_MOUSE})

    @property
    def marks_pastes(self) -> bool:
        """Whether the program has asked for bracketed pastes, which only a line editor does."""
        return _PASTE in self._switched


def _switches(modes: set[int], unusual: bool) -> bytes:
    return b"".join(
        b"\x1b[?%d%c" % (mode, b"lh"[unusual != (mode == _CURSOR)]) for mode in sorted(modes)
    )
