"""Moving bytes between the user's terminal and the program. All else happens on the side."""

import os
import select
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from cryptic_shell.base.debug import log_fault
from cryptic_shell.base.system.statuses import SIGNALLED
from cryptic_shell.base.text import printable
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.wrap.hooks.reports import Output, ReportSplitter, printed
from cryptic_shell.hosts.wrap.process.child import Child, window_size
from cryptic_shell.hosts.wrap.process.disguise import Disguise
from cryptic_shell.hosts.wrap.process.terminal import Terminal
from cryptic_shell.hosts.wrap.programs.running import WrappedPrograms
from cryptic_shell.hosts.wrap.reading.watcher import Watcher
from cryptic_shell.hosts.wrap.screen.overlay import Overlay

_KEYBOARD = 0  # our standard input
_ENDING_SIGNALS = (signal.SIGHUP, signal.SIGTERM, signal.SIGQUIT, signal.SIGINT, signal.SIGUSR1)
_READ_SIZE = 65536  # bytes of keys at a time
_LAST_READS = 256  # after the program's end, since its orphans may print for ever
_FLOOD_START = 4096  # bytes of output with no key or pause between
_FLOOD_TIME = 0.01  # seconds for which a flood is passed on before anything else is looked at
_FLOOD_GAP = 0.003  # seconds; a longer pause ends a flood, and so does a key


class Relay:
    """`wait` takes in keys and output. They stay in `keys` and `output` until `send` and `show`.

    `is_a_shell`: we have taken an interactive shell's place, so `pkill bash` must not end us.
    """

    def __init__(
        self,
        child: Child,
        terminal: Terminal,
        splitter: ReportSplitter,
        programs: WrappedPrograms,
        disguise: Disguise,
        is_a_shell: bool = False,
    ) -> None:
        self.child, self.terminal, self.disguise = child, terminal, disguise
        self.watcher = Watcher(child, terminal, programs)
        self.overlay = Overlay(terminal)
        self.keys = b""
        self.output: Output = []
        self.status: int | None = None  # the program's, once it has ended
        self.is_stopped = False
        self._splitter, self._programs, self._is_a_shell = splitter, programs, is_a_shell
        self._flood_size = 0  # bytes shown since the last key or pause
        self._size, self._window = terminal.size, window_size()
        child.resize(self._window)  # a new window often changes its size while we start
        self._fault: str | None = None
        self._has_told_fault = False
        self._signals, self._signalled = os.pipe()
        os.set_blocking(self._signalled, False)

    def listen_to_signals(self) -> None:
        """Again after our editor has run, since asyncio takes these over."""
        signal.set_wakeup_fd(self._signalled, warn_on_full_buffer=False)
        signal.signal(signal.SIGWINCH, lambda *_: None)  # it only has to end the wait
        for number in _ENDING_SIGNALS:
            signal.signal(number, self._on_ending_signal)

    def _on_ending_signal(self, number: int, _frame: object) -> None:
        if self.disguise.gets_others_signals:
            return  # a terminal that closes meanwhile is noticed when it is read
        if number == signal.SIGHUP or not self._is_a_shell:
            self._end(number)

    def _end(self, signal_number: int) -> None:
        if self.status is None:
            self.status = SIGNALLED + signal_number

    # Taking in

    @property
    def sources(self) -> list[int]:
        servers = [advisor.fileno() for advisor in self._programs.advisors]
        return [_KEYBOARD, self.child.fd, self.child.statuses, self._signals, *servers]

    def wait(self, seconds: float | None) -> None:
        """Until something happens or the time is up."""
        child = self.child
        waiting_for_room = [child.fd] if child.unsent else []
        ready, has_room, _ = select.select(self.sources, waiting_for_room, [], seconds)
        if not ready or _KEYBOARD in ready:
            self._flood_size = 0
        if has_room:
            child.write()
        if self._signals in ready:
            os.read(self._signals, _READ_SIZE)
        # The signal of a resize may come later than the keys that were pressed after it.
        if _KEYBOARD in ready or self._signals in ready:
            self.follow_size()
        if _KEYBOARD in ready:
            self._read_keys()
        if child.statuses in ready and self.status is None:
            self._read_status()
        elif child.fd in ready:
            self.output += self._splitter.split(child.read())
        for advisor in self._programs.advisors:
            if advisor.fileno() in ready:
                with self.guarded("reading the server's answer"):
                    advisor.receive()

    def _read_keys(self) -> None:
        keys = b""
        with suppress(OSError):
            keys = os.read(_KEYBOARD, _READ_SIZE)
        self.keys += keys
        if not keys:  # the terminal has gone
            self._end(signal.SIGHUP)

    def _read_status(self) -> None:
        self.status = self.child.read_status()
        self.is_stopped = self.status is None
        last_words = b"".join(self.child.read() for _ in range(_LAST_READS))
        self.output += self._splitter.split(last_words)

    def follow_size(self) -> None:
        window, size = window_size(), self.terminal.size
        if size != self._size:
            self.overlay.erase(has_narrowed=size.columns < self._size.columns)
            self._size = size
            with self.guarded("resizing"):
                self.watcher.resized(size)
        if window != self._window:  # a new font may change only the pixels
            self._window = window
            self.child.resize(window)

    # Passing on

    def send(self, keys: bytes) -> None:
        self.overlay.erase()
        with self.guarded("following the keys"):
            self.watcher.pressed(keys)
        self.child.write(keys)

    def show(self) -> None:
        output, self.output = self.output, []
        self.overlay.erase()
        self.disguise.note_activity()
        text = printed(output)
        self.terminal.write(text)
        self.follow(output)
        self._flood_size += len(text)
        if self._flood_size >= _FLOOD_START and self.status is None:
            self._pass_flood()

    def _pass_flood(self) -> None:
        """Write what comes at once, so that both ptys stay busy, and follow it all afterwards."""
        written, deadline = [], time.monotonic() + _FLOOD_TIME
        while time.monotonic() < deadline:
            read = self.child.read()
            if not read:
                ready, _, _ = select.select([_KEYBOARD, self.child.fd], [], [], _FLOOD_GAP)
                if ready == [self.child.fd]:
                    continue
                break
            output = self._splitter.split(read)
            if output != [read]:  # a report, or the start of one
                self.output = output
                break
            self.terminal.write(read)
            written.append(read)
        if written:
            self.follow([b"".join(written)])

    def follow(self, shown: Output) -> None:
        """Take note of output that the terminal has been given."""
        self.terminal.follow(printed(shown))
        with self.guarded("following the output"):
            for piece in shown:
                if isinstance(piece, bytes):
                    self.watcher.printed(piece)
                else:
                    self.watcher.reported(piece)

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

    # Words of our own

    def draw(self, output: bytes) -> None:
        """Write something that stays on the screen."""
        self.overlay.erase()
        self.terminal.write(output)
        self.watcher.mirror.add(output)
        self.watcher.mirror.catch_up()

    def say(self, message: str) -> None:
        """Write a line above the cursor's row."""
        row = self.watcher.mirror.redrawing()
        self.draw(f"\r\x1b[0m\x1b[Kcryptic: {printable(message)}\r\n".encode() + row)

    def warnings(self) -> list[str]:
        """Those not yet shown."""
        warnings = []
        for advisor in self._programs.advisors:
            warnings += advisor.warnings()
        if self._fault and not self._has_told_fault:
            self._has_told_fault = True
            warnings.append(self._fault)
        return warnings

    @contextmanager
    def guarded(self, doing: str) -> Iterator[None]:
        """Whatever goes wrong on the side, the user's program must go on."""
        try:
            yield
        except Exception as error:
            log_fault(doing, error)
            cause = f"{doing} failed ({type(error).__name__})"
            if isinstance(error, CrypticError):
                cause = str(error)
            self._fault = self._fault or f"{cause}; the program goes on"
