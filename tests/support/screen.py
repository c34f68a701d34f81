"""A real terminal for tests: a program on a pty, whose output pyte draws."""

import os
import subprocess
import sys
import time

import pexpect
import pyte

CRYPTIC = [sys.executable, "-m", "cryptic_shell"]
RIGHT, UP, DOWN, END, F1 = "\x1b[C", "\x1b[A", "\x1b[B", "\x1b[F", "\x1bOP"
CTRL_RIGHT, ALT_RIGHT, SHIFT_DELETE = "\x1b[1;5C", "\x1b[1;3C", "\x1b[3;2~"
LEFT, SHIFT_TAB = "\x1b[D", "\x1b[Z"
# In seconds; only a failing test waits so long.
PATIENCE = float(os.environ.get("CRYPTIC_TEST_PATIENCE", 40))


def state(pid):
    """A process's state as `ps` spells it: R runs, S waits, Z has ended. Empty if there is none."""
    return subprocess.run(
        ["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True
    ).stdout[:1]


class Screen:
    """Answers cursor requests as a terminal does. Use it in a `with`, which ends the program."""

    def __init__(self, *command, columns=80, rows=24, cwd=None, **variables):
        environment = {**os.environ, "TERM": "xterm-256color", "LANG": "C.UTF-8", **variables}
        program, *arguments = map(str, command)
        self.child = pexpect.spawn(
            program, arguments, cwd=cwd, env=environment, dimensions=(rows, columns)
        )
        self.child.delaybeforesend = None
        self.cells = pyte.Screen(columns, rows)
        self.cells.write_process_input = self.child.send
        self.raw = b""
        self._stream = pyte.ByteStream(self.cells)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.child.close(force=True)

    @property
    def text(self):
        used = [y for y, cells in self.cells.buffer.items() if cells and y < self.cells.lines]
        return "\n".join(map(self.row, range(max(used, default=-1) + 1))).rstrip()

    def row(self, y):
        """Unlike pyte's `display`, it costs only as much as there is text."""
        cells = self.cells.buffer[y]
        end = min(max(cells, default=-1) + 1, self.cells.columns)
        return "".join(cells[x].data for x in range(end)).rstrip()

    @property
    def line(self):
        """The cursor's row, ghost included."""
        return self.row(self.cells.cursor.y)

    @property
    def typed(self):
        """The cursor's row, up to the cursor."""
        return "".join(
            self.cells.buffer[self.cells.cursor.y][x].data for x in range(self.cells.cursor.x)
        )

    def send(self, keys):
        self.child.send(keys)

    def interrupt(self):
        """Ctrl-C, once the program waits: Python misses a signal that comes just before."""
        self.wait(lambda: state(self.child.pid) == "S")
        self.send("\x03")

    def resize(self, columns, rows):
        self.cells.resize(rows, columns)
        self.child.setwinsize(rows, columns)

    def wait(self, wanted, seconds=PATIENCE):
        """Until the screen has this text, or this function returns something true."""
        done = wanted if callable(wanted) else lambda: wanted in self.text
        deadline = time.monotonic() + seconds
        while not done():
            alive = self.read()
            assert (alive and time.monotonic() < deadline) or done(), (
                f"never saw {wanted!r}:\n{self.text}"
            )

    def read(self, seconds=0.05):
        """Draw what has come. False once the program has ended."""
        try:
            output = self.child.read_nonblocking(65536, seconds)
        except pexpect.TIMEOUT:
            return True
        except pexpect.EOF:
            return False
        self.raw += output
        self._stream.feed(output)
        return True

    def status(self):
        """Wait for the end, and return the exit status."""
        self.wait(lambda: not self.read())
        self.child.close()
        assert b"Traceback" not in self.raw, self.text
        assert self.child.exitstatus is not None, (
            f"signal {self.child.signalstatus}: {self.raw[-300:]}"
        )
        return self.child.exitstatus
