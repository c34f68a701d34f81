"""The wrapper's loop: pass everything on at once, and when all is quiet, offer something at the line."""

from typing import TYPE_CHECKING

from cryptic_shell.base.text import printable
from cryptic_shell.hosts.wrap.child import Child, Mode
from cryptic_shell.hosts.wrap.hooks import Hooks
from cryptic_shell.hosts.wrap.hosts import Hosts, WrappedProgram
from cryptic_shell.hosts.wrap.options import WrapOptions
from cryptic_shell.hosts.wrap.relay import Relay
from cryptic_shell.hosts.wrap.terminal import Terminal
from cryptic_shell.hosts.wrap.watcher import Watcher

if TYPE_CHECKING:
    from cryptic_shell.hosts.wrap.own_editor import OwnEditor

# Seconds without keys or output before the screen is looked at. It is under a frame, so that the ghost does
# not flicker; a look that comes too soon only costs a drawing. Not measured.
_QUIET = 0.003


def relay_until_exit(
    child: Child, terminal: Terminal, hooks: Hooks, hosts: Hosts, options: WrapOptions
) -> int:
    relay = Relay(child, terminal, hooks, Watcher(child, terminal, hosts))
    try:
        return _Loop(relay, options).run()
    finally:
        relay.overlay.erase()
        with relay.guarded("recording the last line"):
            relay.watcher.close()
        for warning in relay.warnings():
            terminal.write(f"cryptic: {printable(warning)}\r\n".encode())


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
                relay.wait(None if is_quiet else _QUIET)
            is_quiet = not (relay.output or relay.keys)
            if relay.output:
                relay.show()
            if relay.is_stopped:
                relay.suspend()
            if relay.keys:
                keys, relay.keys = relay.keys, b""
                relay.send(relay.overlay.translate(keys))
            if is_quiet and relay.status is None:
                with relay.guarded("suggesting"):
                    is_quiet = self._offer()
        while relay.output:
            relay.show()
        return relay.status

    def _offer(self) -> bool:
        """Draw the ghost, or open our editor. Says whether the screen is still as the program left it."""
        relay, watcher = self._relay, self._relay.watcher
        view, host = watcher.look(), watcher.host
        room = watcher.mirror.room() if view and view.takes_text else None
        if not (view and host and room):
            relay.overlay.erase()
            return True
        if view.is_plain and not view.typed and (warnings := relay.warnings()):
            for warning in warnings:
                relay.say(warning)
            return False
        if (
            view.is_plain
            and len(view.typed) <= watcher.mirror.column
            and self._needs_our_editor(host)
        ):
            self._edit(host, view.typed)
            return False
        relay.overlay.show(host.advisor, view.typed, room, host.program.cover_grey)
        return True

    def _needs_our_editor(self, host: WrappedProgram) -> bool:
        if not self._may_edit or self._options.editor == "cryptic":
            return self._may_edit
        if self._relay.child.mode is Mode.LINES:
            return not host.has_editor  # else this is only a pause in what it has started
        host.has_editor = True
        # Over ssh or telnet the far terminal's mode cannot be seen. A reservation system has no editor.
        return bool(host.advisor.language.codes) and not self._relay.terminal.marks_pastes

    def _edit(self, host: WrappedProgram, held: str) -> None:
        self._may_edit = False  # and so it stays if the editor fails: the overlay takes over
        from cryptic_shell.hosts.wrap.own_editor import OwnEditor  # prompt_toolkit is large

        if host not in self._editors:
            self._editors[host] = OwnEditor(self._relay, host.advisor, self._options.vi)
        self._editors[host].take_turn(held)
        self._may_edit = True
