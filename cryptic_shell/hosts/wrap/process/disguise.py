"""Looking like the program in the foreground.

tmux and terminals name a tab after the process that has their pty, and open the next tab in its
folder. That process is the wrapper. So it takes the name and the folder of whatever is in front on
its own pty.
"""

import os
from contextlib import suppress

from cryptic_shell.base.system.other_processes import arguments_of, folder_of
from cryptic_shell.base.system.title import set_title
from cryptic_shell.hosts.wrap.process.child import Child
from cryptic_shell.hosts.wrap.programs.names import WRAPPER_MARK, program_name

# tmux's plugins look for these with `ps -o comm`, to hand them their keys. No other program's name
# goes there, or `killall -9 node` would close each terminal in which node is running.
_VIMS = ("vi", "view", "vim", "vimdiff", "vimx", "gvim", "nvim", "lvim")
_SOUGHT_BY_PLUGINS = (*_VIMS, "emacs", "emacsclient", "hx", "kak", "fzf")

# Nothing tells us when a silent command starts. So we look after each key or output, and then
# after pauses that double. In seconds; chosen to be quick at first, and to cost nothing later.
_FIRST_PAUSE, _LONGEST_PAUSE = 0.05, 1.6


class Disguise:
    """`program` is the wrapped one. Make it before the program starts, which may look for us."""

    def __init__(self, child: Child, program: str) -> None:
        self._child = child
        self._own_name = self._name = program_name(program)
        self._foreground = 0
        self._pause = _FIRST_PAUSE
        self._set_title()

    @property
    def gets_others_signals(self) -> bool:
        """Whether `pkill vim` or its like, meant for what the program has started, would hit us."""
        return self._name in _SOUGHT_BY_PLUGINS and self._foreground != self._child.pid

    def note_activity(self) -> None:
        """Call it before output is shown, as that is when tmux looks. It is cheap."""
        self._pause = _FIRST_PAUSE
        if self._child.foreground != self._foreground:
            self.update()

    def next_pause(self) -> float | None:
        """Seconds until the next `update` is due. None while only a key or output can matter."""
        pause, self._pause = self._pause, 2 * self._pause
        if pause < _LONGEST_PAUSE:
            return pause
        self._pause = _LONGEST_PAUSE
        return None if self._foreground == self._child.pid else _LONGEST_PAUSE

    def update(self) -> bool:
        """Says whether the name has changed."""
        self._foreground = self._child.foreground
        with suppress(OSError):
            os.chdir(folder_of(self._foreground) or folder_of(self._child.pid))
        arguments = arguments_of(self._foreground)
        name = program_name(arguments[0].partition(" ")[0]) if arguments else self._own_name
        if name == self._name:
            return False
        self._name = name
        self._set_title()
        return True

    def _set_title(self) -> None:
        is_sought = self._name in _SOUGHT_BY_PLUGINS
        set_title(f"{self._name} {WRAPPER_MARK}", self._name if is_sought else self._own_name)
