"""Pausing the recording in one terminal.

The first of our hosts in a terminal picks a file's name, and hands it down in $CRYPTIC_TERMINAL.
`cryptic pause` makes that file, and every host there looks for it before it sends a line. So a
pause holds in nested shells and on any profile, and outlasts a server. hosts/zsh/pause.zsh does
the same for zsh.

The variable is "TTY:FILE". It counts only on that tty, since a tmux or a new window that is
started from here inherits it too.
"""
# pathlib would cost each terminal time and memory.
# ruff: noqa: PTH108, PTH110, PTH120

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from cryptic_shell.base import system
from cryptic_shell.base.system.console import terminal_name
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.serve.address import is_made_private, private_folders

VARIABLE = "CRYPTIC_TERMINAL"


@contextmanager
def pausable() -> Iterator[None]:
    """For a host's whole run. It joins the terminal's pause, or else owns a new one."""
    tty = terminal_name()
    folder = next(private_folders(), None) if tty and not _marker() else None
    if not folder:
        yield
        return
    marker = f"{folder}/paused-{os.urandom(8).hex()}"
    os.environ[VARIABLE] = f"{tty}:{marker}"
    try:
        yield
    finally:
        del os.environ[VARIABLE]
        with suppress(OSError):
            os.unlink(marker)


def variables_for(tty: str) -> dict[str, str]:
    """For a child on a pty of ours, which to the user is the same terminal."""
    marker = _marker()
    return {VARIABLE: f"{tty}:{marker}"} if marker else {}


def is_paused() -> bool:
    marker = _marker()
    return marker is not None and os.path.exists(marker)


def pause() -> str:
    """Returns a line for the user. Raises CrypticError where no host of ours would obey."""
    marker = _required_marker("pause")
    folder = os.path.dirname(marker)
    if not is_made_private(folder):
        raise CrypticError(f"{folder}: cannot pause, so recording goes on: not a private folder")
    try:
        os.close(os.open(marker, os.O_WRONLY | os.O_CREAT, 0o600))
    except OSError as error:
        raise CrypticError(
            f"{marker}: cannot pause, so recording goes on: {error.strerror}"
        ) from None
    return "Paused: nothing typed in this terminal is recorded until `cryptic resume`."


def resume() -> str:
    """As `pause`."""
    marker = _required_marker("resume")
    try:
        os.unlink(marker)
    except FileNotFoundError:
        return "This terminal was not paused."
    except OSError as error:
        raise CrypticError(f"{marker}: cannot resume: {error.strerror}") from None
    return "Resumed: this terminal records again."


def _required_marker(action: str) -> str:
    if marker := _marker():
        return marker
    if not system.HAS_PTY:
        raise CrypticError(
            f"{action} is not offered on Windows: start a line with a space, or use --private"
        )
    raise CrypticError(
        f"nothing to {action}: type this in a terminal that shows cryptic's suggestions"
    )


def _marker() -> str | None:
    """The file that exists while this terminal is paused."""
    tty, _, marker = os.environ.get(VARIABLE, "").partition(":")
    return marker if marker and tty == terminal_name() else None
