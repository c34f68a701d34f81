"""What the keys tell about the line: a second witness, against which the screen is checked."""

import codecs
import re

from cryptic_shell.terminal.keys import (
    BACKSPACE,
    CTRL_H,
    CTRL_L,
    ENTER,
    NO_KEY,
    PASTE_END,
    PASTE_START,
    TAB,
    keystrokes,
)

# Keys that edit the line where it stands.
_IN_PLACE = re.compile(
    r"""\x1b\[(?!1;3)[\d;]*[A-Y~]   # arrows and their kin; Alt may be an Escape before one
      | \x1bO.                      # F1 to F4
      | [\x01\x02\x04-\x06\x0b\x0e\x10\x14\x15\x17\x19]   # Ctrl with A B D E F K N P T U W Y""",
    re.VERBOSE,
)
_REDRAWING = (TAB, CTRL_L)  # they may move the line, but leave the editor ready for text


class KeyReader:
    """Cuts the terminal's bytes into keys in their standard spelling. A run of text is one key."""

    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._is_in_paste = False

    def read(self, sent: bytes) -> list[str]:
        keys = []
        for _, key in keystrokes(self._decoder.decode(sent)):
            if key == NO_KEY:
                continue
            if key in (PASTE_START, PASTE_END):
                self._is_in_paste = key == PASTE_START
            elif self._is_in_paste and not _is_text(key):
                # A pasted newline is no Enter. This stands for an edit that only the screen shows.
                keys.append(PASTE_START)
            else:
                keys.append(ENTER if key == "\n" else key)
        return keys


class TypedKeys:
    """The keys since the last Enter."""

    def __init__(self, may_not_insert: bool = False) -> None:
        self.text = ""  # since the last key whose effect only the screen can tell
        self.is_edited = False  # there was such a key
        # The editor may be taking keys as commands, as after Escape in vi mode, or be half way
        # through a sequence, as after Ctrl-X. Only the echo of a character shows that it is not.
        self.may_not_insert = may_not_insert
        self.may_move = False  # a key that may draw the line elsewhere has had no answer yet
        self.is_in_kernel = False  # the text waits in the kernel's buffer, whatever is shown

    @property
    def is_untouched(self) -> bool:
        return not (self.text or self.is_edited)

    def press(self, key: str) -> None:
        if key in (BACKSPACE, CTRL_H):
            self.text = self.text[:-1]
        elif _is_text(key):
            self.text += key
        else:
            self.text, self.is_edited = "", True
            if not _IN_PLACE.fullmatch(key):
                self.may_move = True
                if key not in _REDRAWING:
                    self.may_not_insert = True

    def is_echoed_by(self, shown: str) -> bool:
        """Whether `shown`, the line before the cursor, has caught up with the text."""
        if not self.is_edited and self.text != shown and self.text.startswith(shown):
            return False
        return shown.endswith(self.text[-1:])


def _is_text(key: str) -> bool:
    return key[0] >= " " and key != BACKSPACE
