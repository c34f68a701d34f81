"""Killing work at each of its steps in turn."""

import os
import signal
import sqlite3
import sys
import traceback

_ON_FILES = (os.replace, os.unlink, os.fsync)


def _is_step(frame, called):
    """Whether this call of a C function can change a file that is not a draft."""
    if isinstance(getattr(called, "__self__", None), sqlite3.Connection):
        return not str(frame.f_locals.get("query")).startswith("SELECT")
    return called in _ON_FILES


def is_killed(work, step):
    """Run `work` in a fork, and SIGKILL it before its `step`-th change. False if it finished."""
    if child := os.fork():
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        assert status in (0, -signal.SIGKILL)
        return status != 0

    def count(frame, event, called):
        nonlocal step
        if event == "c_call" and _is_step(frame, called):
            step -= 1
            if step < 0:
                os.kill(os.getpid(), signal.SIGKILL)

    try:
        sys.setprofile(count)
        work()
    except BaseException:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)
