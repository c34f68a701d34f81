"""Moving bytes between the user's terminal and the program. Everything else happens on the side."""

import os
import select
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from cryptic_shell.base.debug import log_fault
from cryptic_shell.base.text import printable
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.wrap.child import Child
from cryptic_shell.hosts.wrap.hooks import Hooks, Report
from cryptic_shell.hosts.wrap.overlay import Overlay
from cryptic_shell.hosts.wrap.terminal import Terminal
from cryptic_shell.hosts.wrap.watcher import Watcher

_ENDING_SIGNALS = (signal.SIGHUP, signal.SIGTERM, signal.SIGQUIT, signal.SIGINT)
_KEYS_READ = 65536  # bytes at a time
_LAST_READS = 256  # after the program's end, since its orphans may print for ever
_FLOOD_START = (
    4096  # bytes of output with no key or pause between; one read may be a single row of it
)
_FLOOD_TIME = 0.01  # seconds for which a flood is passed on before anything else is looked at
_FLOOD_GAP = 0.003  # seconds; a longer pause ends it, and so does a key


class Relay:
    """`wait` takes in keys and output. They stay in `keys` and `output` until `send` and `show` get them."""

    def __init__(self, child: Child, terminal: Terminal, hooks: Hooks, watcher: Watcher) -> None:
        self.child, self.terminal, self.watcher = child, terminal, watcher
        self.overlay = Overlay(terminal)
        self.keys = b""
        self.output: list[bytes | Report] = []
        self.status: int | None = None  # the program's, once it has ended
        self.is_stopped = False
        self._hooks = hooks
        self._unbroken = 0  # bytes shown since the last key or pause
        self._size = terminal.size
        child.resize()  # a new window often changes its size while we start
        self._fault: str | None = None
        self._has_told_fault = False
        self._signals, self._signalled = os.pipe()
        os.set_blocking(self._signalled, False)

    def listen_to_signals(self) -> None:
        """Again after our editor has run, since asyncio takes these over."""
        signal.set_wakeup_fd(self._signalled, warn_on_full_buffer=False)
        signal.signal(signal.SIGWINCH, lambda *_: None)  # it only has to end the wait
        for number in _ENDING_SIGNALS:
            signal.signal(number, lambda number, _: self._end(number))

    @property
    def sources(self) -> list[int]:
        servers = (advisor.fileno() for advisor in self.watcher.hosts.advisors)
        return [0, self.child.fd, self.child.reports, self._signals, *servers]

    def wait(self, seconds: float | None) -> None:
        """Until something happens or the time is up."""
        child = self.child
        ready, has_room, _ = select.select(
            self.sources, [child.fd] if child.unsent else [], [], seconds
        )
        if not ready or 0 in ready:
            self._unbroken = 0
        if has_room:
            child.write()
        if self._signals in ready:
            os.read(self._signals, _KEYS_READ)
        if 0 in ready or self._signals in ready:  # the signal may come later than the keys after it
            self.follow_size()
        if 0 in ready:
            self._read_keys()
        if child.reports in ready and self.status is None:
            self.status = child.change()
            self.is_stopped = self.status is None
            self.output += self._hooks.split(b"".join(child.read() for _ in range(_LAST_READS)))
        elif child.fd in ready:
            self.output += self._hooks.split(child.read())
        for advisor in self.watcher.hosts.advisors:
            if advisor.fileno() in ready:
                with self.guarded("reading the server's answer"):
                    advisor.receive()

    def show(self) -> None:
        pieces, self.output = self.output, []
        self.overlay.erase()
        output = b"".join(piece for piece in pieces if isinstance(piece, bytes))
        self.terminal.write(output)
        self._follow(output, pieces)
        self._unbroken += len(output)
        if self._unbroken >= _FLOOD_START and self.status is None:
            self._pass_flood()

    def _pass_flood(self) -> None:
        """Write what comes at once, so that both ptys stay busy, and follow it all afterwards in one go."""
        child, written, deadline = self.child, [], time.monotonic() + _FLOOD_TIME
        while time.monotonic() < deadline:
            if not (read := child.read()):
                if select.select([0, child.fd], [], [], _FLOOD_GAP)[0] == [child.fd]:
                    continue
                break
            pieces = self._hooks.split(read)
            if pieces != [read]:  # a report, or the start of one
                self.output = pieces
                break
            self.terminal.write(read)
            written.append(read)
        if output := b"".join(written):
            self._follow(output, [output])

    def _follow(self, output: bytes, pieces: list[bytes | Report]) -> None:
        self.terminal.follow(output)
        with self.guarded("following the output"):
            for piece in pieces:
                if isinstance(piece, bytes):
                    self.watcher.printed(piece)
                else:
                    self.watcher.reported(piece)

    def send(self, keys: bytes) -> None:
        self.overlay.erase()
        with self.guarded("following the keys"):
            self.watcher.pressed(keys)
        self.child.write(keys)

    def draw(self, output: bytes) -> None:
        """Write something of ours that stays on the screen."""
        self.overlay.erase()
        self.terminal.write(output)
        self.watcher.mirror.add(output)
        self.watcher.mirror.catch_up()

    def warnings(self) -> list[str]:
        """Those not yet shown."""
        warnings = [
            warning for advisor in self.watcher.hosts.advisors for warning in advisor.warnings()
        ]
        if self._fault and not self._has_told_fault:
            self._has_told_fault = True
            warnings.append(self._fault)
        return warnings

    def say(self, message: str) -> None:
        """A line of our own, above the cursor's row."""
        row = self.watcher.mirror.redrawing()
        self.draw(f"\r\x1b[0m\x1b[Kcryptic: {printable(message)}\r\n".encode() + row)

    def suspend(self) -> None:
        """Stop as the program has, and go on with it when the user's shell says so."""
        self.is_stopped = False
        self.overlay.erase()
        self.terminal.release()
        os.killpg(0, signal.SIGTSTP)
        self.terminal.take()
        with self.guarded("coming back from a stop"):
            self.watcher.lose_sight()
        self.follow_size()
        self.child.resume()

    def follow_size(self) -> None:
        if (size := self.terminal.size) != self._size:
            self.overlay.erase(has_narrowed=size.columns < self._size.columns)
            self._size = size
            with self.guarded("resizing"):
                self.watcher.resized(size)
            self.child.resize()

    @contextmanager
    def guarded(self, doing: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # whatever it is, the user's program must go on
            log_fault(doing, error)
            why = (
                error
                if isinstance(error, CrypticError)
                else f"{doing} failed ({type(error).__name__})"
            )
            self._fault = self._fault or f"{why}; the program goes on"

    def _read_keys(self) -> None:
        keys = b""
        with suppress(OSError):
            keys = os.read(0, _KEYS_READ)
        self.keys += keys
        if not keys:  # the terminal has gone
            self._end(signal.SIGHUP)

    def _end(self, signal_number: int) -> None:
        if self.status is None:
            self.status = 128 + signal_number
