"""A line that is being typed, and whether the screen and the keys agree on it."""

import re

from cryptic_shell.hosts.wrap.screen.mirror import DOUBT

# Programs and terminals disagree on the width of these, so after an edit the mirror may be off: a
# joiner, a variation selector, a skin tone, half a flag.
UNSURE_WIDTH = re.compile(f"[{DOUBT}\u200d\ufe0f\U0001f3fb-\U0001f3ff\U0001f1e6-\U0001f1ff]")
PASSWORD_MASK = re.compile(r"[*•●·]+")


class TypedLine:
    def __init__(self, prompt: str, row: int, ahead: str) -> None:
        self.prompt = prompt
        self.row = row  # of the prompt
        self.ahead = ahead  # text that was typed before the prompt came
        # For each Enter so far, what was typed, or None where only the screen can tell.
        self.entered: list[str | None] = []
        self.is_spoilt = False  # the screen cannot tell either
        # What stood under it at Enter. A menu goes away. What stays is more of the entry, which
        # readline shows with no prompt, so that it cannot be told from a reply.
        self.under: str | None = None

    def was_begun_early(self, text: str) -> bool:
        return any(text.startswith(self.ahead[start:]) for start in range(len(self.ahead)))

    def has_prompt(self, text: str) -> bool:
        """Whether `text` starts with it. A row that is read whole has lost its last blanks."""
        return text.startswith(self.prompt) or text == self.prompt.rstrip()

    def confirmed(self, shown: list[str]) -> list[str]:
        """The entered lines that have text. None of them if the screen and keys leave any doubt."""
        entered = self.entered
        if None in entered:  # recalled or pasted lines had no Enter, so the lists cannot be paired
            entered = [None] * len(shown)
        lines = []
        for on_screen, typed in zip(shown, entered, strict=False):
            line = _agreed(on_screen, typed)
            if line is None:
                return []
            lines.append(line)
        if len(lines) > 1 and lines[0].startswith(" "):
            return []  # the gate sees one line at a time, and would keep out only the first
        return [line for line in lines if line.strip()]


def _agreed(on_screen: str, typed: str | None) -> str | None:
    if typed is None:
        is_doubtful = UNSURE_WIDTH.search(on_screen) or PASSWORD_MASK.fullmatch(on_screen)
        return None if is_doubtful else on_screen
    if not reads_the_same(on_screen, typed):
        return None
    indent = on_screen.removesuffix(on_screen.lstrip())  # the editor may have added it
    return indent + typed.lstrip() if indent else typed


def reads_the_same(one: str, other: str) -> bool:
    """Rows are padded, and some hosts echo in capitals."""
    return _letters(one) == _letters(other)


def _letters(text: str) -> str:
    return "".join(text.replace(DOUBT, "").split()).casefold()
