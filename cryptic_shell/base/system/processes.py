"""Starting processes, and asking about them."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NoReturn

if TYPE_CHECKING:
    from subprocess import Popen

_MOST_WORKERS_ON_WINDOWS = 61  # Python refuses a larger pool there
_NICENESS = 10  # the usual one for work that nobody is waiting for


def detached() -> dict[str, Any]:
    """Options of `Popen` for a child that neither Ctrl-C nor the terminal's closing should end."""
    if sys.platform == "win32":
        import subprocess

        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
    return {"start_new_session": True}


def with_full_path(arguments: Sequence[str]) -> list[str]:
    """For `Popen`, which on Windows would not find a .cmd or a .bat by its bare name."""
    if sys.platform == "win32":
        from shutil import which

        return [which(arguments[0]) or arguments[0], *arguments[1:]]
    return list(arguments)


def become(arguments: Sequence[str]) -> NoReturn:
    """Let a program take this process's place. Raises OSError."""
    import signal

    if sys.platform == "win32":  # where `exec` would end at once, and lose the exit status
        import subprocess

        signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for the program
        sys.exit(subprocess.call(with_full_path(arguments)))
    else:
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        os.execvp(arguments[0], list(arguments))


def interrupt(child: "Popen[bytes]") -> None:
    """As Ctrl-C does. Windows tells every process of the console, and so this one too."""
    import signal

    with suppress(OSError):
        if sys.platform == "win32":
            os.kill(0, signal.CTRL_C_EVENT)
        else:
            child.send_signal(signal.SIGINT)


def lower_priority() -> None:
    """From now on, let other programs go before this process."""
    if sys.platform == "win32":
        import psutil

        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(_NICENESS)


def is_running(pid: int) -> bool:
    """Whether there is such a process, whoever owns it."""
    if sys.platform == "win32":  # where `os.kill` would interrupt it
        import psutil

        return bool(psutil.pid_exists(pid))
    try:
        os.kill(pid, 0)  # sends nothing
    except PermissionError:
        return True
    except (ProcessLookupError, OverflowError):
        return False
    return True


def usable_cores() -> int:
    """Those that this process may run on, which `taskset` or a container can limit."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    cores = os.cpu_count() or 1
    return min(cores, _MOST_WORKERS_ON_WINDOWS) if sys.platform == "win32" else cores
