"""Starting processes, and asking about them."""

import os
import sys
from typing import Any

_NICENESS = 10  # the usual one for work that nobody is waiting for


def detached() -> dict[str, Any]:
    """Options of `Popen` for a child that neither Ctrl-C nor the terminal's closing should end."""
    if sys.platform == "win32":
        import subprocess

        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
    return {"start_new_session": True}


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
    return os.cpu_count() or 1
