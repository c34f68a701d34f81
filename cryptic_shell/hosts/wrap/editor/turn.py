"""One turn of our editor at the prompt of a host that has none.

It only composes keys. When it ends, the screen is put back as the host left it, and the line is
sent as if it had been typed, to be echoed and recorded like any other.
"""

import asyncio
import re
import sys

from prompt_toolkit.application import create_app_session, in_terminal
from prompt_toolkit.application.current import set_app
from prompt_toolkit.formatted_text import ANSI
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.output import create_output
from prompt_toolkit.output.vt100 import Vt100_Output
from prompt_toolkit.utils import get_cwidth

from cryptic_shell.hosts.prompt.advisor import Advisor
from cryptic_shell.hosts.prompt.editor import Editor
from cryptic_shell.hosts.wrap.editor.keyboard import EditorInput
from cryptic_shell.hosts.wrap.editor.sending import TurnEnding, send_to_host
from cryptic_shell.hosts.wrap.hooks.reports import printed
from cryptic_shell.hosts.wrap.process.child import InputMode
from cryptic_shell.hosts.wrap.process.terminal import takes_screen
from cryptic_shell.hosts.wrap.relay import Relay
from cryptic_shell.terminal.emulator import drawing
from cryptic_shell.terminal.keys import CTRL_C, CTRL_D, ENTER, NO_KEY, keystrokes

_QUIET = 0.02  # seconds without output, after which the host has said what it had to say
_LOOK_INTERVAL = 0.1  # seconds between looks at the pty's settings and the terminal's size
_UP_TO_AN_END = re.compile(rb"[^\r\n\x03\x04~]*.?", re.DOTALL)  # of the line, or of a paste
_CLEAR_ROW = b"\r\x1b[0m\x1b[K"


class OwnEditor:
    def __init__(self, relay: Relay, advisor: Advisor, vi: bool) -> None:
        self._relay = relay
        self._input = EditorInput()
        output = create_output(sys.stdout)
        if isinstance(output, Vt100_Output):
            # The terminal's answer could not be told from one that the host is waiting for.
            output.enable_cpr = False
        with create_app_session(self._input, output):
            self._editor = Editor(advisor, vi)
        self._editor.bind(self._keys())
        self._app, self._buffer = self._editor.prompt.app, self._editor.prompt.default_buffer
        self._app.erase_when_done = True
        self._held = ""  # the start of the line, which the host has already
        self._prompt = ""  # as it is drawn
        self._row = b""  # what draws the host's own row again
        self._ending: TurnEnding | None = None
        self._fault: BaseException | None = None

    def take_turn(self, held: str) -> None:
        """Edit until a key or the host ends it. If the editor fails, the host gets the text."""
        relay = self._relay
        self._ending = None
        self._adopt_row(held)
        try:
            ending = asyncio.run(self._edit())
        finally:
            relay.listen_to_signals()
            relay.keys = self._input.take_back() + relay.keys
            relay.terminal.write(_CLEAR_ROW + self._row)
            relay.terminal.restore_key_modes()
        if relay.status is None:
            send_to_host(relay, self._held, ending)
        if self._fault:
            raise self._fault

    def _adopt_row(self, held: str) -> None:
        """Take the cursor's row from the host, to draw it ourselves."""
        mirror = self._relay.watcher.mirror
        self._held, self._row = held, mirror.redrawing()
        prompt_width = mirror.column - get_cwidth(held)
        self._prompt = drawing(mirror.cells_before_cursor()[:prompt_width]) + "\x1b[0m"
        self._relay.overlay.erase()
        self._relay.terminal.write(_CLEAR_ROW)

    async def _edit(self) -> TurnEnding:
        asyncio.get_running_loop().set_exception_handler(self._note_fault)
        started = asyncio.Event()
        reading = asyncio.create_task(self._read(started))
        reading.add_done_callback(lambda _: started.set())
        await started.wait()
        try:
            await self._feed()
        except Exception as error:  # take_turn raises it, and it is logged there
            self._fault = error
        self._leave(TurnEnding(self._buffer.text))
        return await reading

    async def _read(self, started: asyncio.Event) -> TurnEnding:
        try:
            line = await self._editor.read(lambda: ANSI(self._prompt), self._held, started.set)
        except KeyboardInterrupt:
            return TurnEnding(self._buffer.text, CTRL_C)
        except EOFError:
            return TurnEnding("", CTRL_D)
        except Exception as error:  # take_turn raises it, and it is logged there
            self._fault = error
            return self._ending or TurnEnding(self._buffer.text)
        return self._ending or TurnEnding(line, ENTER)

    def _note_fault(self, loop: asyncio.AbstractEventLoop, context: dict[str, object]) -> None:
        """The editor draws in callbacks, whose errors end up here."""
        if isinstance(error := context.get("exception"), Exception):
            self._fault = error

    @property
    def _is_open(self) -> bool:
        return self._input.is_read and not self._app.is_done and not self._fault

    def _leave(self, ending: TurnEnding) -> None:
        if self._input.is_read and not self._app.is_done:
            self._ending = ending
            self._app.exit(result="")

    async def _feed(self) -> None:
        """Hand the editor its keys, for as long as the host is waiting for a line."""
        relay, mode = self._relay, self._relay.child.mode
        while self._is_open and relay.status is None:
            relay.follow_size()  # prompt_toolkit has the signal for now
            if relay.output or relay.is_stopped:
                if not (self._buffer.text or relay.keys):
                    return  # nothing is lost by opening anew, if there is still a prompt
                if not await self._step_aside(mode):
                    return
            if relay.child.mode is not mode:
                return
            self._hand_over_keys()
            if self._is_open:
                await self._wait(_LOOK_INTERVAL)

    def _hand_over_keys(self) -> None:
        """In their standard spelling, and only up to the line's end. The host gets its answers."""
        relay, keys, answers = self._relay, "", ""
        for stroke in keystrokes(relay.keys.decode(errors="surrogateescape")):
            if stroke.key == NO_KEY:
                answers += stroke.sent
            else:
                keys += stroke.key
        relay.child.write(answers.encode(errors="surrogateescape"))
        relay.keys = keys.encode(errors="surrogateescape")
        while relay.keys and self._is_open and (piece := _UP_TO_AN_END.match(relay.keys)):
            relay.keys = relay.keys[piece.end() :]
            self._input.give(piece[0])

    async def _step_aside(self, mode: InputMode) -> bool:
        """Let the host print. Says whether it still wants the line; if not, the turn is over."""
        with set_app(self._app):
            async with in_terminal():
                if await self._show_output(mode):
                    return True
                self._leave(TurnEnding(self._buffer.text))
                self._buffer.reset()  # it is drawn once more, perhaps at a password prompt
                return False

    async def _wait(self, seconds: float) -> None:
        """As `Relay.wait`, while the editor goes on drawing."""
        loop, woken = asyncio.get_running_loop(), asyncio.Event()
        sources = self._relay.sources
        for source in sources:
            loop.add_reader(source, woken.set)
        timer = loop.call_later(seconds, woken.set)
        await woken.wait()
        timer.cancel()
        for source in sources:
            loop.remove_reader(source)
        self._relay.wait(0)

    async def _show_output(self, mode: InputMode) -> bool:
        """Show output that has come during typing. Says whether the host still wants the line."""
        relay, watcher, row = self._relay, self._relay.watcher, self._row
        if takes_screen(printed(relay.output)):
            return False  # before it is shown, since the editor's last act is to erase
        relay.draw(_CLEAR_ROW)
        while relay.output or relay.is_stopped:
            relay.show()
            if relay.is_stopped:
                relay.suspend()
            if not relay.keys and relay.status is None:
                await self._wait(_QUIET)
        line = watcher.look()
        if not line and relay.child.mode is mode and watcher.may_still_want_line():
            if watcher.mirror.row_cells():
                relay.draw(b"\r\n")
            relay.draw(row)
            line = watcher.look()
        if line and line.takes_text:
            self._adopt_row(line.typed)
            return True
        self._buffer.text = self._buffer.text.removeprefix(self._held)
        self._adopt_row("")
        return False

    def _keys(self) -> KeyBindings:
        keys = KeyBindings()

        @keys.add("c-z")
        @keys.add("c-\\")
        def pass_to_host(event: KeyPressEvent) -> None:
            """Stop or quit the host, if it lets that happen."""
            self._relay.child.write(event.data.encode())

        @keys.add(Keys.BracketedPaste)
        def take_paste(event: KeyPressEvent) -> None:
            """Insert one line. What several lines mean is for the host to say."""
            if "\r" in event.data or "\n" in event.data:
                line = self._buffer.document
                paste = event.data + line.text_after_cursor
                self._leave(TurnEnding(line.text_before_cursor, paste=paste))
            else:
                event.current_buffer.insert_text(event.data)

        return keys
