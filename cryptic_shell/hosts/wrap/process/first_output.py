"""Showing a new shell's first prompt while the rest of the wrapper is still being imported."""

import os
import select
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Thread

from cryptic_shell.hosts.wrap.hooks.reports import Output, ReportSplitter
from cryptic_shell.hosts.wrap.process.child import Child
from cryptic_shell.hosts.wrap.process.terminal import Terminal

# Seconds for which the importing thread may keep the other waiting, at each of its system calls.
# With Python's usual 5 ms, the prompt would come hardly sooner than the imports end.
_SWITCH_INTERVAL = 0.0001


@contextmanager
def passing_output(child: Child, terminal: Terminal, splitter: ReportSplitter) -> Iterator[Output]:
    """A thread shows what the child prints, and adds it to the list. Keys wait in the terminal."""
    shown: Output = []
    stopped, stop = os.pipe()

    def pass_on() -> None:
        while stopped not in select.select([child.fd, stopped], [], [])[0]:
            for piece in splitter.split(child.read()):
                shown.append(piece)
                if isinstance(piece, bytes):
                    terminal.write(piece)

    usual_interval = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    thread = Thread(target=pass_on)
    thread.start()
    try:
        yield shown
    finally:
        os.close(stop)
        thread.join()
        os.close(stopped)
        sys.setswitchinterval(usual_interval)
