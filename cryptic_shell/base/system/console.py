"""The user's terminal, which Windows calls a console."""

import os
import sys
from contextlib import suppress

# Whether keys are shown as they are typed, although no program is reading them yet.
ECHOES_UNREAD_KEYS = sys.platform != "win32"

_KEYBOARD, _SCREEN, _ERRORS = 0, 1, 2  # descriptors


def has_terminal() -> bool:
    """Whether our input and our output are both a terminal."""
    if sys.platform == "win32":  # where NUL too passes for a tty
        return all(_console_mode(standard) is not None for standard in (_KEYBOARD, _SCREEN))
    return os.isatty(_KEYBOARD) and os.isatty(_SCREEN)


def can_edit() -> bool:
    """Whether there is a terminal, and one that can draw suggestions."""
    return has_terminal() and os.environ.get("TERM") != "dumb"


def terminal_name() -> str | None:
    """The path of the tty on any of our standard streams. Windows has none."""
    if sys.platform != "win32":
        for standard in (_KEYBOARD, _SCREEN, _ERRORS):
            with suppress(OSError):
                return os.ttyname(standard)
    return None


class SharedKeyboard:
    """Our terminal's keyboard, which a child can read too, as ssh does for a password."""

    def __init__(self) -> None:
        self._usual_mode = _keyboard_mode()

    @property
    def is_borrowed(self) -> bool:
        """Whether another program has changed its mode, as one does to read without an echo."""
        return _keyboard_mode() != self._usual_mode

    @property
    def has_keys(self) -> bool:
        """Whether some wait to be read. In its usual mode, a Unix terminal waits for Enter."""
        if sys.platform == "win32":
            import msvcrt

            return msvcrt.kbhit()
        import select

        readable, _, _ = select.select([_KEYBOARD], [], [], 0)
        return bool(readable)


def _keyboard_mode() -> int | None:
    """The flags that say how keys are echoed and edited. None if there is no terminal."""
    if sys.platform == "win32":
        return _console_mode(_KEYBOARD)
    import termios
    import tty

    try:
        flags: int = termios.tcgetattr(_KEYBOARD)[tty.LFLAG]
    except termios.error:
        return None
    return flags & (termios.ECHO | termios.ICANON)


if sys.platform == "win32":

    def _console_mode(descriptor: int) -> int | None:
        import msvcrt
        from ctypes import byref, windll
        from ctypes.wintypes import DWORD, HANDLE

        try:
            handle = HANDLE(msvcrt.get_osfhandle(descriptor))
        except OSError:
            return None
        mode = DWORD()
        return mode.value if windll.kernel32.GetConsoleMode(handle, byref(mode)) else None
