"""Following the line that is being typed, from its prompt until the program has taken it.

The line is whatever stands after the prompt on the mirror, so it is right after completion, recall
or any other key of the program's editor. The keys are a second witness: where the two disagree,
there is no line.
"""

from typing import NamedTuple

from cryptic_shell.hosts.wrap.process.child import InputMode
from cryptic_shell.hosts.wrap.programs.shipped import UNLISTED, Program
from cryptic_shell.hosts.wrap.reading.line import (
    PASSWORD_MASK,
    UNSURE_WIDTH,
    TypedLine,
    reads_the_same,
)
from cryptic_shell.hosts.wrap.reading.prompts import Prompts
from cryptic_shell.hosts.wrap.reading.recorder import EnteredLines
from cryptic_shell.hosts.wrap.reading.typed import TypedKeys
from cryptic_shell.hosts.wrap.screen.mirror import DOUBT, Mirror
from cryptic_shell.terminal.keys import CTRL_BACKSLASH, CTRL_C, CTRL_D, CTRL_Z, ENTER

_MOST_AHEAD = 512  # characters typed ahead that are looked for after a prompt
_ROWS_SEARCHED = 8  # above a prompt, for a request for a password
_ENDING_A_COMMAND = (CTRL_Z, CTRL_BACKSLASH, CTRL_D)


class CursorLine(NamedTuple):
    """The line at the cursor."""

    typed: str  # before the cursor
    takes_text: bool  # text that is sent now is surely inserted, and shown
    is_plain: bool  # `typed` is all of it, and is just what the keys say


class Tracker:
    """Its methods expect a mirror that has caught up."""

    def __init__(self, mirror: Mirror) -> None:
        self.line: TypedLine | None = None
        self.typed = TypedKeys()
        self.prompts = Prompts(UNLISTED, None)
        self._program = UNLISTED
        self._mirror = mirror
        self._enter_row = -1  # the cursor's row at the last Enter
        self._answered_unseen: str | None = None  # what stood there, if the keys had no echo

    def follow(self, program: Program, prompts: Prompts) -> None:
        self.drop()
        self._program, self.prompts = program, prompts
        self._mirror.wrap_mark = program.wrap_mark

    def drop(self) -> None:
        """The line is over. Keys that came after its Enter belong to the next."""
        if self.line and not self.line.entered:
            self.typed = TypedKeys()
        self.line = None

    # Keys

    def press(self, key: str, mode: InputMode) -> None:
        if key == ENTER:
            self._enter_row, self._answered_unseen = self._mirror.row, None
            if self.line:
                self._enter(self.line)
            else:
                self._enter_at_no_prompt()
            self.typed = TypedKeys(may_not_insert=True)
        elif key == CTRL_C:
            self.line, self.typed = None, TypedKeys()
        elif key in _ENDING_A_COMMAND and (not self.line or self.line.entered):
            self.typed = TypedKeys()  # the key is used up, and no start of the next line
        else:
            self.typed.press(key)
            self.typed.is_in_kernel = mode is not InputMode.KEYS

    def _enter(self, line: TypedLine) -> None:
        typed, mirror = self.typed, self._mirror
        if not line.entered:
            # A search of the history has another prompt, but the line comes back in its place.
            is_in_place = self._find(line) is not None or mirror.line_start(mirror.row) == line.row
            line.is_spoilt = typed.may_move or not is_in_place
            _, below = mirror.line(line.row)
            line.under = mirror.line(below)[0] if mirror.has_text(below) else None
        is_exact = not typed.is_edited and (line.entered or not line.ahead)
        line.entered.append(typed.text if is_exact else None)

    def _enter_at_no_prompt(self) -> None:
        """The text that was answered may be a prompt of an odd shape, if it comes back."""
        text, keys = self._mirror.before_cursor(), self.typed.text
        echoed = keys[: len(text)]
        while not text.endswith(echoed):
            echoed = echoed[:-1]
        self.prompts.answered = text.removesuffix(echoed) if keys else None
        if not echoed:
            self._answered_unseen = text

    # The line at the cursor

    def view(self, mode: InputMode, is_at_prompt: bool, may_open: bool) -> CursorLine | None:
        """`is_at_prompt`: a shell has said so. `may_open`: a line may start at a guessed prompt."""
        typed = self.typed
        shown = self._find(self.line) if self.line else None
        if may_open and self._needs_prompt(shown):
            shown = self._open(mode, is_at_prompt)
        line = self.line
        if not line or shown is None or not typed.is_echoed_by(shown):
            return None
        is_doubtful = DOUBT in shown or (typed.is_edited and UNSURE_WIDTH.search(shown))
        if is_doubtful or PASSWORD_MASK.fullmatch(shown):
            return None
        if typed.text:  # and it was echoed
            typed.may_not_insert = False
            self.prompts.use(line.prompt)
        echoes = is_at_prompt or mode is InputMode.LINES or self.prompts.is_known(line.prompt)
        is_plain = not typed.is_edited and typed.text.endswith(shown.lstrip())
        return CursorLine(shown, echoes and not typed.may_not_insert, is_plain)

    def _needs_prompt(self, shown: str | None) -> bool:
        """A prompt may still be growing, or be drawn anew with other text, such as git's state."""
        line, typed = self.line, self.typed
        if not line:
            return True
        if line.entered or typed.is_edited:
            return False
        return shown is None or not (typed.text or line.ahead)

    def _open(self, mode: InputMode, is_at_prompt: bool) -> str | None:
        """Start a line if the cursor is at a prompt, and return the text after that."""
        mirror, typed = self._mirror, self.typed
        text, row = mirror.before_cursor(), mirror.line_start(mirror.row)
        prompt = self._prompt_in(text, mode, is_at_prompt)
        if prompt is None:
            if not typed.text:  # a line with text may yet be drawn anew
                self.line = None
            return None
        if not is_at_prompt and self._wants_secret(prompt, row):
            self.line = None
            return None
        if not typed.is_edited:
            typed.may_not_insert = False
        ahead = self.line.ahead if self.line else typed.text[-_MOST_AHEAD:]
        self.line = TypedLine(prompt, row, ahead)
        return text[len(prompt) :]

    def _prompt_in(self, text: str, mode: InputMode, is_at_prompt: bool) -> str | None:
        # Once the shell's editor has started, any text will do.
        is_vouched_for = is_at_prompt and mode is InputMode.KEYS and not self.typed.is_edited
        for guess in self._guesses(text, mode):
            if (is_vouched_for and guess) or self.prompts.is_prompt(guess):
                return guess
        return None

    def _guesses(self, text: str, mode: InputMode) -> list[str]:
        """The starts of `text` that may be its prompt, the rest being keys typed ahead."""
        typed, last = self.typed, self.prompts.last
        keys = typed.text[-_MOST_AHEAD:]
        guesses = [text.removesuffix(keys)] if text.endswith(keys) else []
        if self.line or (mode is InputMode.LINES and typed.is_in_kernel):
            return guesses  # the kernel holds all keys, even those echoed before the prompt
        if last and text.startswith(last) and not typed.is_untouched:
            guesses.insert(0, last)
        # Another program may have taken the first of the keys, or all of them.
        for taken in range(1, len(keys) + 1):
            rest = keys[taken:]
            if text.endswith(rest) and not rest.startswith(" "):
                guesses.append(text.removesuffix(rest))
        return guesses

    def _wants_secret(self, prompt: str, row: int) -> bool:
        """Only what was printed since the last Enter counts: an earlier request has its answer."""
        answered = self._answered_unseen
        if row == self._enter_row and answered is not None and prompt.startswith(answered):
            # A hidden password's Enter has not moved the cursor, so the prompt shares its row.
            return self.prompts.wants_secret(prompt.removeprefix(answered) or prompt, [])
        first = row - _ROWS_SEARCHED
        if first <= self._enter_row < row:
            first = self._enter_row + 1
        return self.prompts.wants_secret(prompt, self._mirror.rows(first, row))

    def _find(self, line: TypedLine) -> str | None:
        """The text between the cursor and its prompt. Notes where the line has been drawn anew."""
        mirror = self._mirror
        text, row = mirror.before_cursor(), mirror.line_start(mirror.row)
        shown = self._continued(line, text)
        if shown is not None:
            while row > mirror.oldest_row and self._continued(line, text) is not None:
                row = mirror.line_start(row - 1)
                text, _ = mirror.line(row)
        elif text.startswith(line.prompt):
            shown = text[len(line.prompt) :]
        if shown is None or not line.has_prompt(text):
            return None
        line.row = row
        return shown

    def _continued(self, line: TypedLine, text: str) -> str | None:
        """What follows the continuation prompt, if `text` starts with one."""
        pattern = self._program.continuation
        if not pattern or not text:
            return None
        found = pattern.match(text + " ")  # a row that is read whole has lost its last blank
        if not found or found[0].strip() == line.prompt.strip():
            return None
        return text[found.end() :]

    # The line after Enter

    def taken(self, is_over: bool) -> tuple[bool, EnteredLines | None]:
        """Whether the program has moved on from the entered line, and the line, if it can be read.

        It is read only now, because at Enter the screen may not have shown the last keys.
        `is_over`: it is about to go out of sight.
        """
        line, mirror = self.line, self._mirror
        assert line
        shown, reply_row = self._shown_lines(line)
        is_under = mirror.row >= reply_row
        # Where the prompt is empty, no text need come.
        has_replied = mirror.rows(reply_row, mirror.row + 1) or self.prompts.is_prompt("")
        if not is_over and not (is_under and has_replied):
            return False, None
        self.line = None
        is_whole = is_under and not line.is_spoilt and mirror.line(reply_row)[0] != line.under
        lines = line.confirmed(shown) if is_whole else []
        if not lines:
            return True, None
        self.prompts.use(line.prompt)
        return True, EnteredLines(lines, line.was_begun_early(lines[0]), reply_row)

    def _shown_lines(self, line: TypedLine) -> tuple[list[str], int]:
        """The line and those that continue it, without their prompts; and the row after them."""
        text, next_row = self._mirror.line(line.row)
        if not line.has_prompt(text):
            return [], next_row
        lines = [text[len(line.prompt) :]]
        while True:
            text, row_after = self._mirror.line(next_row)
            continued = self._continued(line, text)
            if continued is None:
                return lines, next_row
            lines.append(continued)
            next_row = row_after

    def as_entered(self) -> EnteredLines | None:
        """The line as well as it is known at its Enter, when the last keys may have had no echo."""
        line = self.line
        if not line or not line.entered:
            return None
        shown, reply_row = self._shown_lines(line)
        text = line.entered[0] or "".join(shown[:1])
        return EnteredLines([text], line.was_begun_early(text), reply_row)

    def has_just_shown(self, text: str) -> bool:
        """Whether this is what a shell has just been given, with no space before it."""
        mirror = self._mirror
        prompt = self.line.prompt if self.line else self.prompts.last
        if not prompt:
            return False
        row = mirror.line_start(mirror.row - 1)
        shown, _ = mirror.line(row)
        if reads_the_same(shown, text):  # bash prints what it has made of `!!`
            above, _ = mirror.line(mirror.line_start(row - 1))
            return above.startswith(prompt + "!")
        if not shown.startswith(prompt) or shown.startswith(prompt + " "):
            return False
        return reads_the_same(shown[len(prompt) :], text)
