r"""Keys as terminals spell them, and the one standard spelling of each, which is xterm's.

A key's bytes depend on the terminal, and on what the program has asked of it: application mode,
xterm's modifyOtherKeys, or the kitty keyboard protocol, which fish 4 turns on.

>>> [stroke.key for stroke in keystrokes("ls\x1bOC\x1b[1;129C\x1b[9;2u")] == [
...     "ls", RIGHT, RIGHT, SHIFT_TAB
... ]
True
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

ESCAPE, TAB, ENTER, BACKSPACE = "\x1b", "\t", "\r", "\x7f"
CTRL_C, CTRL_D, CTRL_E, CTRL_F = "\x03", "\x04", "\x05", "\x06"
CTRL_H, CTRL_L, CTRL_Z, CTRL_BACKSLASH = "\x08", "\x0c", "\x1a", "\x1c"
RIGHT, ALT_RIGHT, CTRL_RIGHT, END = "\x1b[C", "\x1b[1;3C", "\x1b[1;5C", "\x1b[F"
ALT_F, SHIFT_TAB, SHIFT_DELETE = "\x1bf", "\x1b[Z", "\x1b[3;2~"
PASTE_START, PASTE_END = "\x1b[200~", "\x1b[201~"
NO_KEY = ""  # an answer of the terminal's, a key's release, or a modifier pressed alone

# A sequence gives its modifiers as 1 plus the sum of these.
_SHIFT, _ALT, _CTRL, _CAPS_LOCK, _NUM_LOCK = 1, 2, 4, 64, 128
_RELEASE = 3  # the kind of event, in the kitty protocol

_STROKE = re.compile(
    r"""(?P<answer>
        \x1b\[[?>]?[\d;]+(?:[Rcnt]|\$y)         # the cursor's place, a size, a name or a mode
      | \x1b\[(?:\?\d*u|[IO])                   # the keyboard's flags; the focus
      | \x1b[]P_][^\x07\x1b]*(?:\x07|\x1b\\)    # a colour, a version, the fate of an image
    )
    | [^\x00-\x1f\x7f]+                         # text
    | \x1b\[\d\$                                # rxvt's Shift, with Delete and its neighbours
    | \x1b\x1b(?:\[|O)[A-D]                     # Alt as a prefix to an arrow
    | \x1b(?:\[[0-?]*[ -/]*[@-~]|O[A-Za-z]|[^\x00-\x1f])?
    | .""",
    re.VERBOSE | re.DOTALL,
)
# CSI code:shifted:base ; modifiers:event ; text FINAL, in which all but FINAL may be missing.
_PARTS = re.compile(
    r"\x1b\[(?P<code>\d{0,7})(?::(?P<shifted>\d{0,7})(?::(?P<base>\d{1,7}))?)?"
    r"(?:;(?P<modifiers>\d{0,3})(?::(?P<event>\d))?(?:;(?P<text>[\d:]{1,99}))?)?"
    r"(?P<final>[A-DFH~u])"
)

_OTHER_SPELLINGS = {
    **{f"\x1bO{final}": f"\x1b[{final}" for final in "ABCDFH"},  # application mode
    **{f"\x1b\x1b[{final}": f"\x1b[1;3{final}" for final in "ABCD"},
    **{f"\x1b\x1bO{final}": f"\x1b[1;3{final}" for final in "ABCD"},
    **{f"\x1bO{final.lower()}": f"\x1b[1;5{final}" for final in "ABCD"},  # rxvt
    "\x1b[3$": SHIFT_DELETE,  # rxvt
    "\x1bOM": ENTER,  # on the keypad
}
_HOME_AND_END = {1: "H", 7: "H", 4: "F", 8: "F"}  # as tmux, the Linux console and rxvt number them
_MODIFY_OTHER_KEYS = 27  # xterm's code for: CSI 27 ; modifiers ; character ~

# The kitty protocol numbers the keys that have no character, or that are there twice.
_KEYPAD_CHARACTERS = dict(enumerate("0123456789./*-+\r=,", start=57399))
_KEYPAD_MOVES = {
    57417: (1, "D"),  # Left
    57418: (1, "C"),  # Right
    57419: (1, "A"),  # Up
    57420: (1, "B"),  # Down
    57421: (5, "~"),  # Page Up
    57422: (6, "~"),  # Page Down
    57423: (1, "H"),  # Home
    57424: (1, "F"),  # End
    57425: (2, "~"),  # Insert
    57426: (3, "~"),  # Delete
}
_LOCKS_AND_MODIFIERS = {*range(57358, 57361), *range(57441, 57455)}
_FUNCTION_KEYS = range(57344, 63744)
_LAST_CHARACTER = 0x10FFFF


class Keystroke(NamedTuple):
    sent: str  # as the terminal spelt it
    key: str  # in the standard spelling; as it was sent if there is none


def keystrokes(sent: str) -> Iterator[Keystroke]:
    """What a terminal has sent, key by key. A run of text counts as one key."""
    for found in _STROKE.finditer(sent):
        key = NO_KEY if found["answer"] else _standard(found[0])
        yield Keystroke(found[0], key)


def _standard(sent: str) -> str:
    parts = _PARTS.fullmatch(sent)
    if not parts:
        return _OTHER_SPELLINGS.get(sent, sent)
    code, final = int(parts["code"] or 1), parts["final"]
    if int(parts["event"] or 0) == _RELEASE or code in _LOCKS_AND_MODIFIERS:
        return NO_KEY
    modifiers = max(int(parts["modifiers"] or 1) - 1, 0) & ~(_CAPS_LOCK | _NUM_LOCK)
    text = "".join(_character(number) for number in (parts["text"] or "").split(":"))

    if final == "~" and code == _MODIFY_OTHER_KEYS:
        return _modified(text, modifiers) or sent
    if final == "~" and code in _HOME_AND_END:
        return _movement(1, _HOME_AND_END[code], modifiers)
    if final != "u":
        return _movement(code, final, modifiers)
    if code in _KEYPAD_MOVES:
        return _movement(*_KEYPAD_MOVES[code], modifiers)

    if text and modifiers in (0, _SHIFT):
        return text
    character = _KEYPAD_CHARACTERS.get(code) or _character(parts["code"])
    if modifiers & (_ALT | _CTRL) and not character.isascii() and parts["base"]:
        character = _character(parts["base"])  # Ctrl-E is Ctrl-E on a Russian layout too
    elif modifiers & _SHIFT and parts["shifted"]:
        character = _character(parts["shifted"])
    return _modified(character, modifiers) or sent


def _character(number: str) -> str:
    """Empty if the number is that of no character."""
    if not number or int(number) > _LAST_CHARACTER or int(number) in _FUNCTION_KEYS:
        return ""
    return chr(int(number))


def _movement(code: int, final: str, modifiers: int) -> str:
    """An arrow, Home, Delete and their like."""
    if modifiers:
        return f"\x1b[{code};{modifiers + 1}{final}"
    return f"\x1b[{code}~" if final == "~" else f"\x1b[{final}"


def _modified(character: str, modifiers: int) -> str:
    """Empty for what the standard spelling cannot tell from another key, such as Shift-Enter."""
    if len(character) != 1:
        return ""
    if modifiers & _ALT:
        without_alt = _modified(character, modifiers & ~_ALT)
        return ESCAPE + without_alt if without_alt else ""
    if modifiers == _SHIFT and character == TAB:
        return SHIFT_TAB
    if modifiers == _SHIFT and character.isprintable():
        return character.upper()
    if modifiers == _CTRL and character.isascii() and "@" <= character.upper() <= "_":
        return chr(ord(character.upper()) - ord("@"))
    return "" if modifiers else character
