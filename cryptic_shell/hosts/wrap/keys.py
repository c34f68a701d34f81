"""What the keys tell about the line: a second witness, against which the screen is checked."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass

ENTER, INTERRUPT = "\r", "\x03"
PASTE_START, PASTE_END = "\x1b[200~", "\x1b[201~"
# What a terminal says by itself, when it is asked for its cursor, name or colours, or gains the focus.
ANSWER = re.compile(
    rb"\x1b\[[?>]?[\d;]+(?:[Rcnt]|\$y)|\x1b\[(?:\?\d*u|[IO])|\x1b[]P][^\x07\x1b]*(?:\x07|\x1b\\)"
)

_KEY = re.compile(
    r"[^\x00-\x1f\x7f]+|\x1b(?:\[[0-?]*[ -/]*[@-~]|O[A-Z]|[^\x00-\x1f])?|.", re.DOTALL
)
_BACKSPACES = ("\x7f", "\b")
# Keys that edit the line where it stands: arrows and their kin, and Ctrl with A B D E F K N P T U W Y.
_IN_PLACE = re.compile(r"\x1b(?:\[(?!Z)|O).+|[\x01\x02\x04-\x06\x0b\x0e\x10\x14\x15\x17\x19]")
_REDRAWING = ("\t", "\x0c")  # Tab and Ctrl-L; they too leave the editor ready for text


class KeyReader:
    """Cuts the terminal's bytes into keys. A run of text is one key."""

    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._is_in_paste = False

    def read(self, keys: bytes) -> Iterator[str]:
        for key in _KEY.findall(self._decoder.decode(keys)):
            if key in (PASTE_START, PASTE_END):
                self._is_in_paste = key == PASTE_START
            elif self._is_in_paste and key[0] < " ":
                yield PASTE_START  # a pasted newline is no Enter, but only the screen can tell what it did
            else:
                yield ENTER if key[0] in "\r\n" else key


@dataclass
class Typed:
    """The keys since the last Enter."""

    text: str = ""  # since the last key whose effect only the screen can tell
    is_edited: bool = False  # there was such a key
    # The editor may be taking keys as commands, as after Escape in vi mode, or be half way through a
    # sequence, as after Ctrl-X. Only the echo of a character shows that it is not.
    may_not_insert: bool = False
    may_move: bool = False  # a key that may draw the line anew elsewhere has had no answer yet
    is_in_kernel: bool = (
        False  # the text waits in the kernel's line buffer, whatever the screen shows
    )

    @property
    def is_untouched(self) -> bool:
        return not (self.text or self.is_edited)

    def press(self, key: str) -> None:
        if key in _BACKSPACES:
            self.text = self.text[:-1]
        elif key[0] >= " ":
            self.text += key
        else:
            self.text, self.is_edited = "", True
            if not _IN_PLACE.fullmatch(key):
                self.may_move = True
                self.may_not_insert |= key not in _REDRAWING

    def is_echoed_by(self, shown: str) -> bool:
        """Whether `shown`, the line before the cursor, has caught up with the text."""
        if not self.is_edited and self.text != shown and self.text.startswith(shown):
            return False
        return shown.endswith(self.text[-1:])
