"""The wrapper's loop: pass everything on at once, and when all is quiet, offer something."""

import os
from typing import TYPE_CHECKING

from cryptic_shell.base.text import printable
from cryptic_shell.hosts.wrap.options import WrapOptions
from cryptic_shell.hosts.wrap.process.child import InputMode
from cryptic_shell.hosts.wrap.programs.running import WrappedProgram
from cryptic_shell.hosts.wrap.relay import Relay

if TYPE_CHECKING:
    from cryptic_shell.hosts.wrap.editor.turn import OwnEditor

# Seconds without keys or output before the screen is looked at. It is under a frame, so that the
# ghost does not flicker; a look that comes too soon only costs a drawing. Not measured.
_QUIET = 0.003


def relay_until_exit(relay: Relay, options: WrapOptions) -> int:
    """The program's exit status."""
    try:
        return _Loop(relay, options).run()
    finally:
        relay.overlay.erase()
        with relay.guarded("recording the last line"):
            relay.watcher.close()
        for warning in relay.warnings():
            relay.terminal.write(f"cryptic: {printable(warning)}\r\n".encode())


class _Loop:
    def __init__(self, relay: Relay, options: WrapOptions) -> None:
        self._relay, self._options = relay, options
        self._editors: dict[WrappedProgram, OwnEditor] = {}
        self._may_edit = options.editor != "program"

    def run(self) -> int:
        relay = self._relay
        relay.listen_to_signals()
        is_quiet = False
        while relay.status is None:
            if not (relay.output or relay.keys):  # our editor may have left some
                relay.wait(relay.disguise.next_pause() if is_quiet else _QUIET)
            is_quiet = not (relay.output or relay.keys)
            self._pass_on()
            if is_quiet and relay.status is None:
                self._keep_up_disguise()
                with relay.guarded("suggesting"):
                    is_quiet = self._offer()
        while relay.output:
            relay.show()
        return relay.status

    def _pass_on(self) -> None:
        relay = self._relay
        if relay.output:
            relay.show()
        if relay.is_stopped:
            relay.suspend()
        if relay.keys:
            keys, relay.keys = relay.keys, b""
            relay.send(relay.overlay.translate(keys))
            relay.disguise.note_activity()

    def _keep_up_disguise(self) -> None:
        # tmux renames a window only after output, and a NUL is output that shows nothing.
        if self._relay.disguise.update() and "TMUX" in os.environ:
            self._relay.terminal.write(b"\0")

    def _offer(self) -> bool:
        """Draw the ghost, or open our editor. Says whether the program's screen is untouched."""
        relay, watcher = self._relay, self._relay.watcher
        line, host = watcher.look(), watcher.host
        room = watcher.mirror.room() if line and line.takes_text else None
        if not (line and host and room):
            relay.overlay.erase()
            return True
        if line.is_plain and not line.typed and (warnings := relay.warnings()):
            for warning in warnings:
                relay.say(warning)
            return False
        is_on_one_row = len(line.typed) <= watcher.mirror.column
        if line.is_plain and is_on_one_row and self._needs_our_editor(host):
            self._edit(host, line.typed)
            return False
        relay.overlay.show(host.advisor, line.typed, room, host.program.cover_grey)
        return True

    def _needs_our_editor(self, host: WrappedProgram) -> bool:
        if not self._may_edit:
            return False
        if self._options.editor == "cryptic":
            return True
        if self._relay.child.mode is InputMode.LINES:
            return not host.has_editor  # else this is only a pause in what it has started
        host.has_editor = True
        # Over ssh or telnet the far terminal's mode cannot be seen. But a reservation system has
        # no editor.
        return host.advisor.has_codes and not self._relay.terminal.marks_pastes

    def _edit(self, host: WrappedProgram, held: str) -> None:
        self._may_edit = False  # and so it stays if the editor fails: the overlay takes over
        from cryptic_shell.hosts.wrap.editor.turn import OwnEditor  # prompt_toolkit is large

        if host not in self._editors:
            self._editors[host] = OwnEditor(self._relay, host.advisor, self._options.vi)
        self._editors[host].take_turn(held)
        self._may_edit = True
