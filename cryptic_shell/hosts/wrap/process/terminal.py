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
_USUALLY_SET = {_CURSOR}
_SIGNS_OF_FULL_SCREEN = {_CURSOR, *_OTHER_SCREEN, *_MOUSE}

_SET, _RESET = b"h", b"l"
_SWITCH_START, _FULL_RESET = b"\x1b[?", b"\x1bc"
_SWITCH = re.compile(rb"\x1b(?:\[\?([\d;]{1,64})([hl])|c)")  # of some modes, or the full reset
_LONGEST_SWITCH = 70  # bytes
_RESET_WITHIN = 1024  # bytes of the output's end; to look for it in all of a flood would be slow
_USUAL_SIZE = os.terminal_size((80, 24))  # for a terminal that does not know its own


def takes_screen(output: bytes) -> bool:
    """Whether it holds the start of a full-screen program."""
    return any(_switch(mode, _SET) in output for mode in _OTHER_SCREEN)


class Terminal:
    def __init__(self) -> None:
        self._usual_settings = termios.tcgetattr(0)
        self._unusual: set[int] = set()  # the modes that are not as they usually are
        self._left_over: set[int] = set()  # those of them that a program left so when it ended
        self._last_output = b""  # since a read may cut a switch in two

    def __enter__(self) -> Self:
        self.take()
        return self

    def __exit__(self, *_: object) -> None:
        self.release()

    def take(self) -> None:
        """From now on only the program's own pty edits, echoes and sends signals."""
        with suppress(termios.error):
            tty.setraw(0, termios.TCSADRAIN)
        self._make_unusual(self._unusual)

    def release(self) -> None:
        """Leave it as we found it."""
        for mode in sorted(self._unusual):
            self.write(_switch(mode, _SET if mode in _USUALLY_SET else _RESET))
        with suppress(termios.error):
            termios.tcsetattr(0, termios.TCSADRAIN, self._usual_settings)

    def restore_key_modes(self) -> None:
        """Set again what our editor resets when it ends."""
        self._make_unusual(self._unusual & {_ARROWS, _PASTE})

    def _make_unusual(self, modes: set[int]) -> None:
        for mode in sorted(modes):
            self.write(_switch(mode, _RESET if mode in _USUALLY_SET else _SET))

    def write(self, output: bytes) -> None:
        while output:
            try:
                output = output[os.write(1, output) :]
            except BlockingIOError:
                select.select([], [1], [])
            except OSError:
                return  # a terminal that has gone is noticed when it is read

    def follow(self, output: bytes) -> None:
        """Take note of the modes that the program's output switches."""
        seen = self._last_output + output
        self._last_output = seen[-_LONGEST_SWITCH:]
        # These tests are far quicker than the pattern, which matters in a flood.
        if b"\x1b" not in seen:
            return
        if _SWITCH_START not in seen and _FULL_RESET not in seen[-_RESET_WITHIN:]:
            return
        for numbers, action in _SWITCH.findall(seen):
            if not action:  # the full reset
                self._unusual.clear()
            modes = {int(number) for number in numbers.split(b";") if number}
            for mode in modes & _FOLLOWED:
                self._note_switch(mode, action)

    def _note_switch(self, mode: int, action: bytes) -> None:
        usual_action = _SET if mode in _USUALLY_SET else _RESET
        if action == usual_action:
            self._unusual.discard(mode)
            self._left_over.discard(mode)
        else:
            self._unusual.add(mode)

    def discount_modes(self) -> None:
        """A shell's prompt has come, so no mode that is unusual now means a full-screen program."""
        self._left_over = set(self._unusual)

    @property
    def size(self) -> os.terminal_size:
        with suppress(OSError):
            size = os.get_terminal_size(1)
            if size.columns and size.lines:
                return size
        return _USUAL_SIZE

    @property
    def is_full_screen(self) -> bool:
        return bool((self._unusual - self._left_over) & _SIGNS_OF_FULL_SCREEN)

    @property
    def marks_pastes(self) -> bool:
        """Whether the program has asked for bracketed pastes, which only a line editor does."""
        return _PASTE in self._unusual


def _switch(mode: int, action: bytes) -> bytes:
    return _SWITCH_START + str(mode).encode() + action
