"""How a program ends, or fails to start. Every new shell waits for this, so it imports nothing."""

SIGNALLED = 128  # a shell's status for a program that a signal has ended is this plus its number
_SIGINT = 2
_WINDOWS_CTRL_C = 0xC000013A  # the status of a program that Ctrl-C has ended there


class CannotStart(OSError):
    """The program could not be executed."""


def shell_status(returncode: int) -> int:
    """A `Popen`'s exit status, as a shell would give it."""
    if returncode == _WINDOWS_CTRL_C:
        return SIGNALLED + _SIGINT
    if returncode < 0:
        return SIGNALLED - returncode
    return returncode
