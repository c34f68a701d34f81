"""Watching what passes: which program has the terminal, what is typed at it, and what it ran."""

import os
import re

from cryptic_shell.base.system.other_processes import arguments_of, folder_of
from cryptic_shell.hosts.wrap.hooks.reports import ShellReport
from cryptic_shell.hosts.wrap.process.child import Child, InputMode
from cryptic_shell.hosts.wrap.process.terminal import Terminal
from cryptic_shell.hosts.wrap.programs.running import WrappedProgram, WrappedPrograms
from cryptic_shell.hosts.wrap.reading.recorder import EnteredLines
from cryptic_shell.hosts.wrap.reading.replies import ReplyReader
from cryptic_shell.hosts.wrap.reading.shell import ShellListener
from cryptic_shell.hosts.wrap.reading.tracker import CursorLine, Tracker
from cryptic_shell.hosts.wrap.reading.typed import KeyReader
from cryptic_shell.hosts.wrap.screen.mirror import Mirror
from cryptic_shell.terminal.keys import CTRL_C, ENTER

_HISTORY_EXPANSION = re.compile(r"^\^|![!$^*:?\w-]")


class Watcher:
    def __init__(self, child: Child, terminal: Terminal, programs: WrappedPrograms) -> None:
        self.mirror = Mirror(terminal.size)
        self.host: WrappedProgram | None = None  # the one that has the terminal
        self._child, self._terminal, self._programs = child, terminal, programs
        self._keys = KeyReader()
        self._tracker = Tracker(self.mirror)
        self._replies = ReplyReader(self.mirror)
        self._shell = ShellListener(terminal, self.mirror, self._tracker, self._replies)
        self._is_answered = True  # something was printed after the last key
        self._turn_to(programs.main)

    # What happens

    def printed(self, output: bytes) -> None:
        self._is_answered = True
        self._tracker.typed.may_move = False
        self.mirror.add(output)
        if self.mirror.is_flooded:
            self._read_entered()
            self.mirror.skip()

    def reported(self, report: ShellReport) -> None:
        host = self._programs.running([report.shell], is_editing=True)
        self._turn_to(host)
        if host:
            self._shell.take(report, host)
        else:
            self._shell.waiting = None

    def pressed(self, sent: bytes) -> None:
        """Call it before the program gets the keys."""
        tracker, mode = self._tracker, self._child.mode
        keys = self._keys.read(sent)
        # In the middle of a line a key needs no look at the screen, which would delay its echo.
        is_mid_line = tracker.line and not tracker.line.entered and not tracker.typed.is_untouched
        if not is_mid_line or ENTER in keys:
            self._locate()
        # A program that is out of sight, such as a pager, uses up the keys. The kernel holds them.
        may_reach_line = self._is_in_sight or mode is not InputMode.KEYS
        for key in keys:
            if key == CTRL_C:
                self._read_entered(is_over=True)  # it may be running, and have printed nothing
            self._is_answered = False
            if not tracker.line:
                self._replies.stray_keys += len(key)
            if may_reach_line:
                tracker.press(key, mode)
            if key == ENTER:
                self._shell.note_enter()

    def resized(self, size: os.terminal_size) -> None:
        self._locate()  # what was printed so far was meant for the old size
        self.mirror.resize(size)

    def lose_sight(self) -> None:
        """Something else has drawn on the screen."""
        self._read_entered(is_over=True)
        self.mirror.clear()
        self._tracker.line = None

    def close(self) -> None:
        self._read_entered(is_over=True)
        self.mirror.skip()
        self.mirror.catch_up()
        for host in self._programs:
            if host.recorder.pending:
                self._replies.end(host, self.mirror.row + 1)

    # What is asked

    def look(self) -> CursorLine | None:
        """The line that is being typed, if the output has paused at one."""
        line = self._locate()
        return line if self._is_answered and not self.mirror.is_mid_sequence else None

    def may_still_want_line(self) -> bool:
        """Whether what was printed in place of the prompt is only news, and no question."""
        mirror = self.mirror
        text, above = mirror.before_cursor(), mirror.rows(mirror.row - 1, mirror.row)
        is_news = not text.strip() or self._is_at_prompt or self._child.mode is InputMode.LINES
        return is_news and not self._tracker.prompts.wants_secret(text, above)

    # Finding the host and its line

    @property
    def _is_at_prompt(self) -> bool:
        """Whether a shell has said so, and still has the terminal."""
        shell = self._shell.waiting
        return shell is not None and shell.pid == self._child.foreground

    @property
    def _is_in_sight(self) -> bool:
        return self.host is not None and not self._terminal.is_full_screen

    def _locate(self) -> CursorLine | None:
        """Bring the host, the mirror and the line up to date with all that has been printed."""
        tracker, mirror = self._tracker, self.mirror
        self._read_entered()
        is_at_prompt = self._is_at_prompt
        self._turn_to(self._host_in_front(is_at_prompt))
        host, mode = self.host, self._child.mode
        if not host or not self._is_in_sight:
            return None
        if not tracker.line:
            mirror.skip()
        mirror.catch_up()
        if mode is InputMode.SECRET:
            return None
        # A shell that has not said that it is at its prompt is running `read` or a script, or has
        # lost its hook.
        may_open = is_at_prompt or not host.has_hook or mode is InputMode.KEYS
        had_line = tracker.line is not None
        line = tracker.view(mode, is_at_prompt, may_open)
        if tracker.line and not had_line and not is_at_prompt:
            self._prompt_is_seen(host, tracker.line.row)
        return line

    def _host_in_front(self, is_at_prompt: bool) -> WrappedProgram | None:
        if is_at_prompt and self._shell.waiting:
            return self._shell.waiting.host
        child, main = self._child, self._programs.main
        if not main.program.is_local_shell and child.foreground == child.pid:
            return main
        is_editing = child.mode is InputMode.KEYS
        return self._programs.running(arguments_of(child.foreground), is_editing)

    def _turn_to(self, host: WrappedProgram | None) -> None:
        if host is self.host:
            return
        if self.host and not self.host.has_hook:
            self._read_entered(is_over=True)
        self.host = host
        if host:
            self._tracker.follow(host.program, host.prompts)
        else:
            self._tracker.drop()

    # Recording from the screen, for a program that has no hook

    def _prompt_is_seen(self, host: WrappedProgram, row: int) -> None:
        self._replies.end(host, row)
        if host.program.is_local_shell:
            host.advisor.cwd = folder_of(self._child.foreground) or host.advisor.cwd

    def _read_entered(self, is_over: bool = False) -> None:
        """If the program has taken a line, read that. `is_over`: it is about to go out of sight."""
        host, line = self.host, self._tracker.line
        if not host or not line or not line.entered or self._shell.waiting:
            return
        if not self.mirror.catch_up_while_in_sight():
            is_over = True
        is_taken, entered = self._tracker.taken(is_over)
        if not is_taken or host.has_hook:
            return
        if entered and host.advisor.language_name == "shell" and _is_unclear_in_shell(entered):
            entered = None
        lines_read = len(entered.lines) if entered else 0
        for typed_ahead in line.entered[lines_read:]:
            self._replies.stray_keys += len(typed_ahead or "")
        host.recorder.ran(entered)


def _is_unclear_in_shell(entered: EnteredLines) -> bool:
    """A further line may be a here-document, and the screen does not show what `!$` became."""
    return len(entered.lines) > 1 or bool(_HISTORY_EXPANSION.search(entered.lines[0]))
