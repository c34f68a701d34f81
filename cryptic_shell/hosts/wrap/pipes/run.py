"""Taking turns with a program on pipes, from its start to its exit status.

The keyboard is read only while the program seems to want a line. At other times the terminal is
left as it was, because ssh asks for a password there and not through its pipes. A prompt of ours
would take those keys, and show them.
"""

import signal
import time
from collections.abc import Sequence
from contextlib import closing

from prompt_toolkit.application import get_app_session
from prompt_toolkit.document import Document
from prompt_toolkit.input.typeahead import get_typeahead, store_typeahead

from cryptic_shell.base.patterns import SlowPatternError
from cryptic_shell.base.system.console import ECHOES_UNREAD_KEYS, SharedKeyboard
from cryptic_shell.base.system.statuses import CannotStart
from cryptic_shell.base.text import printable
from cryptic_shell.hosts.prompt.editor import run_advised
from cryptic_shell.hosts.serve import pause
from cryptic_shell.hosts.wrap.options import WrapOptions
from cryptic_shell.hosts.wrap.pipes.editors import CutShort, Editors
from cryptic_shell.hosts.wrap.pipes.process import PipedProcess
from cryptic_shell.hosts.wrap.pipes.transcript import CLEAR_ROW, Transcript, Wanted
from cryptic_shell.hosts.wrap.programs.running import WrappedProgram, WrappedPrograms

# In seconds, all chosen and not measured.
_LOOK_INTERVAL = 0.1  # between looks at the keyboard, while the program is silent
_UNCLAIMED = 0.3  # keys that have waited so long are not being read by the program itself
_SLOW_REPLY = 2.0  # for so long a silence, keys that are typed ahead wait for the next prompt
_LAST_WORDS = 1.0  # for the output that follows the program's end; its orphans may never stop


def run_piped(arguments: Sequence[str], options: WrapOptions) -> int:
    """The program's exit status. Needs a terminal. Raises CrypticError or CannotStart."""
    with pause.pausable(), closing(WrappedPrograms(arguments, options)) as programs:
        # Ctrl-C is for the program to obey or not. Unlike SIG_IGN, a handler is not inherited.
        usual_handler = signal.signal(signal.SIGINT, lambda *_: None)
        try:
            return run_advised(programs.main.advisor, _run(arguments, programs.main, options.vi))
        finally:
            signal.signal(signal.SIGINT, usual_handler)


async def _run(arguments: Sequence[str], host: WrappedProgram, vi: bool) -> int:
    keyboard = SharedKeyboard()  # before the program can change its mode
    try:
        process = PipedProcess(arguments)
    except OSError as error:
        raise CannotStart(error.errno, error.strerror) from None
    with closing(process):
        return await _Turns(process, host, keyboard, vi).run()


class _Turns:
    def __init__(
        self, process: PipedProcess, host: WrappedProgram, keyboard: SharedKeyboard, vi: bool
    ) -> None:
        self._process, self._advisor, self._keyboard = process, host.advisor, keyboard
        self._transcript = Transcript(host, process.pid)
        self._editors = Editors(host.advisor, vi, process.wait_for_news)
        self._input, self._screen = get_app_session().input, get_app_session().output
        self._active_at = time.monotonic()  # when the program last printed, or got a line
        self._no_keys_at = time.monotonic()  # when last no key was waiting
        self._fault: str | None = None
        self._has_told_fault = False

    async def run(self) -> int:
        while self._process.status is None:
            output = await self._listen()
            if not self._keyboard.is_borrowed and (wanted := self._wanted()):
                await self._take_turn(wanted, output)
                continue
            self._show(output)
            if self._has_unclaimed_keys():
                await self._take_unasked_turn()
        deadline = time.monotonic() + _LAST_WORDS
        while time.monotonic() < deadline and (output := await self._listen()):
            self._show(output)
        self._transcript.close()
        if not self._transcript.is_row_empty:
            self._show("\r\n")
        self._show_warnings()
        return self._process.status

    # Whose turn it is

    async def _listen(self) -> str:
        output = await self._process.read(_LOOK_INTERVAL)
        if output:
            self._active_at = time.monotonic()
        return self._transcript.add(output)

    def _wanted(self) -> Wanted | None:
        if self._process.status is not None or not self._process.takes_input:
            return None
        try:
            return self._transcript.wanted()
        except SlowPatternError as error:
            self._fault = str(error)
            return None

    def _has_unclaimed_keys(self) -> bool:
        """Whether the user has typed something, and neither a prompt nor a reader has come."""
        now = time.monotonic()
        if not self._has_keys or not self._process.takes_input:
            self._no_keys_at = now
        if self._transcript.has_prompts and now - self._active_at < _SLOW_REPLY:
            return False
        return now - self._no_keys_at > _UNCLAIMED

    @property
    def _has_keys(self) -> bool:
        return self._has_keys_read_ahead or self._keyboard.has_keys

    @property
    def _has_keys_read_ahead(self) -> bool:
        """prompt_toolkit keeps those that came after the last line's Enter."""
        keys = get_typeahead(self._input)
        store_typeahead(self._input, keys)
        return bool(keys)

    # Our turn

    async def _take_unasked_turn(self) -> None:
        wanted = Wanted.SECRET if self._keyboard.is_borrowed else self._transcript.wanted_unasked()
        if ECHOES_UNREAD_KEYS and not (self._keyboard.is_borrowed or self._has_keys_read_ahead):
            self._screen.cursor_up(1)  # to draw over the terminal's echo of the line
        await self._take_turn(wanted)

    async def _take_turn(self, wanted: Wanted, unshown: str = "") -> None:
        """The echo is off before the prompt is shown, and back before the program gets its line."""
        with self._input.raw_mode():
            is_early = self._has_keys
            self._show(unshown)
            line = await self._edit(wanted, is_early)
        if line is not None:
            self._process.send(line)
        self._active_at = self._no_keys_at = time.monotonic()

    async def _edit(self, wanted: Wanted, is_early: bool) -> str | None:
        """A line to send. `is_early`: it was begun before its prompt came."""
        draft = Document()
        while self._process.status is None:
            try:
                return await self._read(wanted, draft, is_early)
            except CutShort as cut:
                draft = cut.draft
            await self._let_it_print()
            was_wanted, now_wanted = wanted, self._wanted()
            if not now_wanted and not draft.text:
                break
            wanted = now_wanted or self._transcript.wanted_unasked()
            if wanted is not was_wanted and draft.text:
                is_early = True
                if Wanted.SECRET in (wanted, was_wanted):
                    draft = Document()
        return None

    async def _read(self, wanted: Wanted, draft: Document, is_early: bool) -> str | None:
        """None after Ctrl-C or Ctrl-D. Raises CutShort."""
        transcript, prompt = self._transcript, self._transcript.prompt_for(wanted)
        self._show(CLEAR_ROW)
        if wanted is Wanted.COMMAND:
            transcript.end_reply()
            self._show_warnings()
        try:
            line = await self._editors.read(wanted, prompt, draft)
        except KeyboardInterrupt:
            self._show(transcript.row)
            # At a prompt it only drops the line: it would end an ssh, and the booking with it.
            if wanted is not Wanted.COMMAND:
                self._show(transcript.sent("", wanted, is_early))
                self._process.interrupt()
            return None
        except EOFError:
            self._show(transcript.row)
            self._process.close_input()
            return None
        self._show(prompt + transcript.sent(line, wanted, is_early))
        return line

    async def _let_it_print(self) -> None:
        """Show output that has come during typing, in the prompt's place."""
        transcript, row = self._transcript, self._transcript.row
        transcript.draw(CLEAR_ROW)
        self._show(await self._listen())
        if transcript.is_row_empty and self._process.status is None:
            transcript.draw(row)  # it was only news, so the prompt still holds
            self._show(row)

    # The screen

    def _show(self, text: str) -> None:
        self._screen.write_raw(text)
        self._screen.flush()

    def _show_warnings(self) -> None:
        warnings = self._advisor.warnings()
        if (fault := self._fault or self._editors.fault) and not self._has_told_fault:
            self._has_told_fault = True
            warnings.append(fault)
        for warning in warnings:
            self._show(f"cryptic: {printable(warning)}\r\n")
