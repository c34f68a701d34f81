"""Changing what `ps`, tmux and terminals call this process. Only Linux lets that be done.

setproctitle does the same, but brings `logging` with it: 0.6 MB more for every terminal.
"""
# ruff: noqa: PTH123 (pathlib would delay every new shell)

import os

_ARGUMENTS_SPAN = slice(45, 47)  # arg_start and arg_end, among the fields of `stat` after the name


def set_title(command_line: str, name: str) -> None:
    """tmux and `pkill -f` read the command line; `ps -o comm`, `pkill` and `killall` the name.

    The line is cut to the length of the one that this process was started with.
    """
    try:
        with open("/proc/self/comm", "wb") as file:
            file.write(os.fsencode(name))
        with open("/proc/self/stat", "rb") as file:
            fields = file.read().rpartition(b")")[2].split()
        start, end = map(int, fields[_ARGUMENTS_SPAN])
        size = end - start
        # Python has its own copy of the arguments, and never looks at these again.
        with open("/proc/self/mem", "r+b", buffering=0) as memory:
            memory.seek(start)
            memory.write(os.fsencode(command_line)[: size - 1].ljust(size, b"\0"))
    except (OSError, ValueError):
        pass  # the process keeps Python's name, which does no harm
