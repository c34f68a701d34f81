"""Giving the host the line that our editor has composed, as if it had been typed."""

import termios
from typing import NamedTuple

from cryptic_shell.base.text import printable, shared_start
from cryptic_shell.hosts.wrap.process.child import InputMode
from cryptic_shell.hosts.wrap.relay import Relay
from cryptic_shell.terminal.keys import CTRL_C, PASTE_END, PASTE_START

_REMOTE_LINE = 4095  # bytes; a Linux terminal at the far end of a link keeps no more of a line


class TurnEnding(NamedTuple):
    """What the host is to get: `text` in place of what it holds, then `paste`, and then `key`."""

    text: str
    key: str = ""
    paste: str = ""  # several lines


def send_to_host(relay: Relay, held: str, ending: TurnEnding) -> None:
    """`held` is the start of the line, which the host got before our editor opened."""
    kept = shared_start(held, ending.text)
    text = ending.text[kept:]
    if ending.key == CTRL_C:  # a line that is thrown away need only be seen
        relay.draw(_encoded(printable(text)))
        relay.send(_encoded(CTRL_C))
        return
    _warn_if_too_long(relay, ending.text)
    if not text.isprintable():
        text = _as_paste(relay, text)
    if ending.paste:
        text += _as_paste(relay, ending.paste)
    erasing = relay.child.key_for(termios.VERASE) * (len(held) - kept)
    relay.send(erasing + _encoded(text + ending.key))


def _warn_if_too_long(relay: Relay, line: str) -> None:
    size = len(_encoded(line))
    may_be_link = relay.child.mode is InputMode.KEYS and not relay.terminal.marks_pastes
    if may_be_link and size > _REMOTE_LINE:
        relay.say(
            f"sending all {size:,} bytes, but a remote terminal may keep only {_REMOTE_LINE:,}"
        )


def _as_paste(relay: Relay, text: str) -> str:
    return PASTE_START + text + PASTE_END if relay.terminal.marks_pastes else text


def _encoded(text: str) -> bytes:
    return text.encode(errors="surrogateescape")
