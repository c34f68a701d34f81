"""Following the line that is being typed, from its prompt until the program has taken it.

The line is whatever stands after the prompt on the mirror, so it is right after completion, recall or any
other key of the program's editor. The keys are a second witness: where the two disagree, there is no line.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from cryptic_shell.hosts.wrap.child import Mode
from cryptic_shell.hosts.wrap.keys import ENTER, INTERRUPT, Typed
from cryptic_shell.hosts.wrap.mirror import DOUBT, Mirror
from cryptic_shell.hosts.wrap.programs import Program
from cryptic_shell.hosts.wrap.prompts import Prompts
from cryptic_shell.hosts.wrap.recorder import Entry

# Programs and terminals disagree on the width of these, so after an edit the mirror may be off: a joiner,
# a variation selector, a skin tone, half a flag.
_UNSURE = re.compile(f"[{DOUBT}\u200d\ufe0f\U0001f3fb-\U0001f3ff\U0001f1e6-\U0001f1ff]")
_MASK = re.compile(r"[*•●·]+")
_MOST_AHEAD = 512  # characters typed ahead that are looked for after a prompt
_ROWS_SEARCHED = 8  # above a prompt, for a request for a password


class CursorLine(NamedTuple):
    """The line at the cursor."""

    typed: str  # before the cursor
    takes_text: bool  # text that is sent now is surely inserted, and shown
    is_plain: bool  # `typed` is all of it, and is just what the keys say


@dataclass
class TypedLine:
    prompt: str
    row: int  # of the prompt
    ahead: str  # text that was typed before the prompt came
    # For each Enter so far, what was typed, or None where only the screen can tell.
    entered: list[str | None] = field(default_factory=list)
    is_spoilt: bool = False  # the screen cannot tell either
    # What stood under it at Enter. A menu goes away; what stays is more of the entry, which readline shows
    # with no prompt, so that it cannot be told from a reply.
    under: str | None = None

    def was_begun_early(self, text: str) -> bool:
        return any(text.startswith(self.ahead[start:]) for start in range(len(self.ahead)))


class Tracker:
    """Its methods expect a mirror that has caught up."""

    def __init__(self, mirror: Mirror) -> None:
        self.line: TypedLine | None = None
        self.typed = Typed()
        self.program = Program()
        self.prompts = Prompts(self.program, None)
        self._mirror = mirror
        self._reply_row = 0  # the first after the last Enter

    def follow(self, program: Program, prompts: Prompts) -> None:
        self.drop()
        self.program, self.prompts, self._mirror.wrap_mark = program, prompts, program.wrap_mark

    def drop(self) -> None:
        """The line is over. Keys that came after its Enter belong to the next."""
        if self.line and not self.line.entered:
            self.typed = Typed()
        self.line = None

    def press(self, key: str, mode: Mode) -> None:
        if key == ENTER:
            self._enter()
            self.typed = Typed(may_not_insert=True)
        elif key == INTERRUPT:
            self.line, self.typed = None, Typed()
        else:
            self.typed.press(key)
            self.typed.is_in_kernel = mode is not Mode.KEYS

    def _enter(self) -> None:
        line, typed, mirror = self.line, self.typed, self._mirror
        self._reply_row = mirror.row + 1
        if not line:
            text = mirror.before_cursor()  # it may be a prompt of an odd shape, if it comes back
            echoed = next(
                n
                for n in range(min(len(typed.text), len(text)), -1, -1)
                if text.endswith(typed.text[:n])
            )
            self.prompts.answered = text.removesuffix(typed.text[:echoed]) if typed.text else None
            return
        if not line.entered:
            # During a search of the history the prompt is another, but the line comes back in its place.
            is_in_place = self._find(line) is not None or mirror.line_start(mirror.row) == line.row
            line.is_spoilt = typed.may_move or not is_in_place
            below = mirror.line(line.row)[1]
            line.under = mirror.line(below)[0] if mirror.has_text(below) else None
        is_exact = not typed.is_edited and (line.entered or not line.ahead)
        line.entered.append(typed.text if is_exact else None)

    def view(self, mode: Mode, is_at_prompt: bool, may_open: bool) -> CursorLine | None:
        """`is_at_prompt`: a shell has said that it is. `may_open`: a line may start at a guessed prompt."""
        typed = self.typed
        shown = self._find(self.line) if self.line else None
        if may_open and self._needs_prompt(shown):
            shown = self._open(mode, is_at_prompt)
        line = self.line
        if not line or shown is None or not typed.is_echoed_by(shown):
            return None
        if DOUBT in shown or (typed.is_edited and _UNSURE.search(shown)) or _MASK.fullmatch(shown):
            return None
        if typed.text:  # and it was echoed
            typed.may_not_insert = False
            self.prompts.use(line.prompt)
        echoes = is_at_prompt or mode is Mode.LINES or self.prompts.is_known(line.prompt)
        is_plain = not typed.is_edited and typed.text.endswith(shown.lstrip())
        return CursorLine(shown, echoes and not typed.may_not_insert, is_plain)

    def _needs_prompt(self, shown: str | None) -> bool:
        """A prompt may still be growing, or be drawn anew with other text, as when git's state arrives."""
        line, typed = self.line, self.typed
        if not line:
            return True
        if line.entered or typed.is_edited:
            return False
        return shown is None or not (typed.text or line.ahead)

    def _open(self, mode: Mode, is_at_prompt: bool) -> str | None:
        """Start a line if the cursor is at a prompt, and return the text after that."""
        mirror, typed, prompts = self._mirror, self.typed, self.prompts
        text, row = mirror.before_cursor(), mirror.line_start(mirror.row)
        # Once the shell's editor has started, any text will do.
        is_vouched = is_at_prompt and mode is Mode.KEYS and not typed.is_edited
        guesses = self._guesses(text, mode)
        prompt = next(
            (each for each in guesses if (is_vouched and each) or prompts.is_prompt(each)), None
        )
        if prompt is None:
            self.line = self.line if typed.text else None  # a line with text may yet be drawn anew
            return None
        first = row - _ROWS_SEARCHED
        above = mirror.rows(self._reply_row if first < self._reply_row <= row else first, row)
        if not is_at_prompt and prompts.wants_secret(prompt, above):
            self.line = None
            return None
        typed.may_not_insert &= typed.is_edited
        self.line = TypedLine(
            prompt, row, self.line.ahead if self.line else typed.text[-_MOST_AHEAD:]
        )
        return text[len(prompt) :]

    def _guesses(self, text: str, mode: Mode) -> list[str]:
        """The starts of `text` that may be its prompt, the rest being keys that were typed ahead."""
        typed, last = self.typed, self.prompts.last
        keys = typed.text[-_MOST_AHEAD:]
        after_all_keys = [text.removesuffix(keys)] if text.endswith(keys) else []
        if self.line or (mode is Mode.LINES and typed.is_in_kernel):
            return after_all_keys  # the kernel holds them all, even if they were echoed before the prompt
        as_last_time = [last] if last and text.startswith(last) and not typed.is_untouched else []
        # Another program may have taken the first of the keys, or all of them.
        ends = (keys[start:] for start in range(1, len(keys) + 1))
        after_some = [
            text.removesuffix(end) for end in ends if text.endswith(end) and end[:1] != " "
        ]
        return as_last_time + after_all_keys + after_some

    def _find(self, line: TypedLine) -> str | None:
        """The text between the cursor and its prompt. Notes where the line has been drawn anew."""
        mirror = self._mirror
        text, row = mirror.before_cursor(), mirror.line_start(mirror.row)
        if (shown := self._continued(line, text)) is not None:
            while row > mirror.oldest_row and self._continued(line, text) is not None:
                row = mirror.line_start(row - 1)
                text = mirror.line(row)[0]
        elif text.startswith(line.prompt):
            shown = text[len(line.prompt) :]
        if shown is None or not _has_prompt(text, line.prompt):
            return None
        line.row = row
        return shown

    def _continued(self, line: TypedLine, text: str) -> str | None:
        """What follows the continuation prompt, if `text` starts with one."""
        pattern = self.program.continuation
        # A row that is read whole has lost the prompt's last blank.
        found = pattern.match(text + " ") if pattern and text else None
        return text[found.end() :] if found and found[0].strip() != line.prompt.strip() else None

    def taken(self, is_over: bool) -> tuple[bool, Entry | None]:
        """Whether the program has moved on from the entered line, and the entry, if it can be read.

        It is read only now, because at Enter the screen may not have shown the last keys. `is_over`: it is
        about to go out of sight.
        """
        line, mirror = self.line, self._mirror
        assert line
        text, end = mirror.line(line.row)
        lines = [text[len(line.prompt) :]] if _has_prompt(text, line.prompt) else []
        while (
            lines and (shown := self._continued(line, (below := mirror.line(end))[0])) is not None
        ):
            lines.append(shown)
            end = below[1]
        is_under = mirror.row >= end
        if not (
            is_over
            or (is_under and (mirror.rows(end, mirror.row + 1) or self.prompts.is_prompt("")))
        ):
            return False, None
        self.line = None
        is_whole = is_under and not line.is_spoilt and mirror.line(end)[0] != line.under
        confirmed = _confirmed(lines, line.entered) if is_whole else []
        if not confirmed:
            return True, None
        self.prompts.use(line.prompt)
        return True, Entry(confirmed, line.was_begun_early(confirmed[0]), end)

    def has_just_shown(self, text: str) -> bool:
        """Whether this is what a shell has just been given, with no space before it."""
        mirror, prompt = self._mirror, self.line.prompt if self.line else self.prompts.last
        row = mirror.line_start(mirror.row - 1)
        shown = mirror.line(row)[0]
        if prompt and _letters(shown) == _letters(text):  # bash prints what it has made of `!!`
            return mirror.line(mirror.line_start(row - 1))[0].startswith(prompt + "!")
        typed = shown[len(prompt) :] if prompt and shown.startswith(prompt) else " "
        return typed[:1] != " " and _letters(typed) == _letters(text)


def _confirmed(shown: list[str], entered: list[str | None]) -> list[str]:
    """The entry's lines that have text, or none if the screen and the keys leave any doubt."""
    lines = []
    if None in entered:  # recalled or pasted lines had no Enter, so the two lists cannot be paired
        entered = [None] * len(shown)
    for text, typed in zip(shown, entered, strict=False):
        if typed is None:
            if _UNSURE.search(text) or _MASK.fullmatch(text):
                return []
            lines.append(text)
        elif _letters(text) == _letters(typed):
            # The editor may have indented it.
            indent = text[: len(text) - len(text.lstrip())]
            lines.append(indent + typed.lstrip() if indent else typed)
        else:
            return []
    if len(lines) > 1 and lines[0].startswith(" "):
        return []  # the gate sees one line at a time, and would keep out only the first
    return [line for line in lines if line.strip()]


def _has_prompt(text: str, prompt: str) -> bool:
    """A row that is read whole has lost its last blanks."""
    return text.startswith(prompt) or text == prompt.rstrip()


def _letters(text: str) -> str:
    """What is left to compare, since rows are padded and some hosts echo in capitals."""
    return "".join(text.replace(DOUBT, "").split()).casefold()
