"""What a program on pipes has printed and been sent, and so what it wants next."""

import codecs
import os
from enum import Enum, auto

from cryptic_shell.base.system.other_processes import folder_of
from cryptic_shell.base.text import printable
from cryptic_shell.hosts.wrap.programs.running import WrappedProgram
from cryptic_shell.hosts.wrap.reading.line import PASSWORD_MASK, reads_the_same
from cryptic_shell.hosts.wrap.reading.prompts import is_question
from cryptic_shell.hosts.wrap.reading.recorder import EnteredLines
from cryptic_shell.hosts.wrap.reading.replies import ReplyReader
from cryptic_shell.hosts.wrap.screen.mirror import Mirror
from cryptic_shell.terminal.emulator import drawing, unstyled

CLEAR_ROW = "\r\x1b[K"
_OWN_PROMPT = "cryptic› "  # for a program that shows none on a pipe
_PAGE = os.terminal_size((500, 24))  # the program does not know the screen, so no row need wrap


class Wanted(Enum):
    COMMAND = auto()  # gets suggestions, and is recorded
    ANSWER = auto()  # is shown, and not recorded
    SECRET = auto()  # is neither


class Transcript:
    def __init__(self, host: WrappedProgram, pid: int) -> None:
        self.has_prompts = False  # the program has been seen to show one
        self._host, self._pid = host, pid
        self._mirror = Mirror(_PAGE)
        self._replies = ReplyReader(self._mirror)
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._reply_row = self._mirror.row  # under the last line that was sent
        self._is_replying = True  # since the last prompt there has been output to forward
        self._last_sent: str | None = None  # until it is clear whether the program echoes it
        self._was_secret = False  # then its echo may be stars, or only the Enter
        self._held = ""  # what may be the start of that echo
        self._was_sent_unasked = False  # the last line went to an empty row
        self._needs_no_prompt = False  # and such a line has had a reply

    # What happens

    def add(self, output: bytes) -> str:
        """Returns what to show of it."""
        text = self._without_echo(self._decoder.decode(output)).replace("\n", "\r\n")
        if text:
            self._is_replying = True
            self._needs_no_prompt |= self._was_sent_unasked
            self.draw(text)
        return text

    def draw(self, text: str) -> None:
        mirror = self._mirror
        mirror.add(text.encode())
        if not mirror.catch_up_while_in_sight():
            mirror.skip()
            mirror.catch_up()

    def end_reply(self) -> None:
        """A command is wanted, so the server may judge the last one."""
        if self._is_replying:
            self._is_replying = False
            self._replies.end(self._host, self._mirror.row)
        if self._host.program.is_local_shell:
            self._host.advisor.cwd = folder_of(self._pid) or None

    def sent(self, line: str, wanted: Wanted, is_early: bool) -> str:
        """Returns what to show after the prompt. `is_early`: it was begun before that came."""
        prompt, host = self._mirror.before_cursor(), self._host
        shown = "" if wanted is Wanted.SECRET else "\r\n".join(map(printable, line.split("\n")))
        self.draw(shown + "\r\n")
        self._reply_row = self._mirror.row
        self._was_secret = wanted is Wanted.SECRET
        # Only a terminal at the far end of a link echoes, and then there are prompts.
        may_be_echoed = self._was_secret or self.has_prompts or prompt.strip()
        self._last_sent = line if may_be_echoed else None
        self._was_sent_unasked = wanted is Wanted.ANSWER and bool(line) and not prompt
        if wanted is Wanted.COMMAND:
            host.prompts.use(prompt)
            # Of several pasted lines, any may be the answer to a request for a password.
            is_kept = line.strip() and "\n" not in line
            host.recorder.ran(EnteredLines([line], is_early, self._reply_row) if is_kept else None)
        else:
            self._replies.stray_keys += len(line)
            if wanted is Wanted.ANSWER and not is_question(prompt):
                host.prompts.answered = prompt
        return shown + "\r\n"

    def close(self) -> None:
        if self._host.recorder.pending:
            self._replies.end(self._host, self._mirror.row + 1)

    # What is asked

    @property
    def is_row_empty(self) -> bool:
        return not self._mirror.before_cursor().strip()

    @property
    def row(self) -> str:
        """What draws the cursor's row."""
        return drawing(self._mirror.cells_before_cursor()) + "\x1b[0m"

    def prompt_for(self, wanted: Wanted) -> str:
        return _OWN_PROMPT if wanted is Wanted.COMMAND and self.is_row_empty else self.row

    def wanted(self) -> Wanted | None:
        """None if the program does not seem to be waiting for a line."""
        row, prompts = self._mirror.before_cursor(), self._host.prompts
        if self.is_row_empty:
            is_promptless = self._needs_no_prompt and not self.has_prompts
            if is_promptless or prompts.is_prompt(""):
                return self._unless_secret(Wanted.COMMAND)
            has_asked_above = any(map(is_question, self._rows_above()[-1:]))
            return self._unless_secret(None) if has_asked_above else None
        if self._is_continuation(row):
            return self._unless_secret(Wanted.ANSWER)
        if prompts.is_prompt(row):
            self.has_prompts = True
            return self._unless_secret(Wanted.COMMAND)
        return self._unless_secret(Wanted.ANSWER if is_question(row) else None)

    def wanted_unasked(self) -> Wanted:
        """What to take a line for, if the user types one all the same."""
        return self._unless_secret(None) or Wanted.ANSWER

    def _unless_secret(self, otherwise: Wanted | None) -> Wanted | None:
        row = self._mirror.before_cursor()
        is_secret = self._host.prompts.wants_secret(row, self._rows_above())
        return Wanted.SECRET if is_secret else otherwise

    def _rows_above(self) -> list[str]:
        """Since the last line was sent: an earlier request for a password has its answer."""
        return self._mirror.rows(self._reply_row, self._mirror.row)

    def _is_continuation(self, row: str) -> bool:
        pattern, usual = self._host.program.continuation, self._host.prompts.last
        return bool(pattern and usual and row != usual and pattern.fullmatch(row))

    def _without_echo(self, text: str) -> str:
        """The line that was sent is on the screen already, or must never be."""
        if self._last_sent is None:
            return text
        text, self._held = self._held + text, ""
        first_row, newline, rest = text.partition("\n")
        echo = unstyled(first_row).strip()
        is_mask = self._was_secret and (not echo or PASSWORD_MASK.fullmatch(echo))
        if not newline and (is_mask or self._last_sent.lstrip().startswith(echo)):
            self._held = text
            return ""
        is_echo = newline and (is_mask or reads_the_same(echo, self._last_sent))
        self._last_sent = None
        return rest if is_echo else text
