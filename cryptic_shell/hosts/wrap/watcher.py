"""Watching what passes: which program has the terminal, what is typed at it, and what it has run."""

import os
import re
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

from cryptic_shell.hosts.wrap.child import Child, Mode
from cryptic_shell.hosts.wrap.hooks import BashHistory, Report
from cryptic_shell.hosts.wrap.hosts import Hosts, WrappedProgram
from cryptic_shell.hosts.wrap.keys import ANSWER, ENTER, INTERRUPT, KeyReader
from cryptic_shell.hosts.wrap.mirror import Mirror
from cryptic_shell.hosts.wrap.programs import command_line
from cryptic_shell.hosts.wrap.recorder import Entry
from cryptic_shell.hosts.wrap.terminal import Terminal
from cryptic_shell.hosts.wrap.tracker import CursorLine, Tracker

_SHORTEST_WORD = (
    3  # characters; fewer stray keys than this cannot have put a password on the screen
)
_HISTORY_EXPANSION = re.compile(r"^\^|![!$^*:?\w-]")


class Watcher:
    def __init__(self, child: Child, terminal: Terminal, hosts: Hosts) -> None:
        self.mirror = Mirror(terminal.size)
        self.hosts = hosts
        self.host: WrappedProgram | None = None  # the one that has the terminal
        self._child, self._terminal = child, terminal
        self._tracker, self._keys = Tracker(self.mirror), KeyReader()
        self._prompting: tuple[int, WrappedProgram] | None = (
            None  # a shell that has said it is at its prompt, by pid
        )
        self._is_answered = True  # something was printed after the last key
        self._stray_keys = 0  # typed at no line since the last prompt
        self._bash_history = BashHistory()
        self._names = ""  # the parts of a shell's list that have come
        self._turn_to(hosts.main)

    def printed(self, output: bytes) -> None:
        self._is_answered, self._tracker.typed.may_move = True, False
        self.mirror.add(output)
        if self.mirror.is_flooded:
            self._read_entry()
            self.mirror.skip()

    def pressed(self, keys: bytes) -> None:
        """Call it before the program gets the keys."""
        tracker, mode = self._tracker, self._child.mode
        pressed, line = list(self._keys.read(ANSWER.sub(b"", keys))), tracker.line
        # In the middle of a line a key needs no look at the screen, which would delay its echo.
        if not line or line.entered or tracker.typed.is_untouched or ENTER in pressed:
            self._locate()
        for key in pressed:
            if key == INTERRUPT:
                self._read_entry(is_over=True)  # it may be running, and have printed nothing
            self._is_answered = False
            self._stray_keys += len(key) * (not tracker.line)
            if (
                self._is_in_sight or mode is not Mode.KEYS
            ):  # else another program takes it, as in a pager
                tracker.press(key, mode)

    def look(self) -> CursorLine | None:
        """The line that is being typed, if the output has paused at one."""
        view = self._locate()
        return view if self._is_answered and not self.mirror.is_mid_sequence else None

    def may_still_want_line(self) -> bool:
        """Whether what was printed in place of the prompt is only news, and no question of its own."""
        mirror, prompts = self.mirror, self._tracker.prompts
        text = mirror.before_cursor()
        is_news = not text.strip() or self._is_at_prompt or self._child.mode is Mode.LINES
        return is_news and not prompts.wants_secret(text, mirror.rows(mirror.row - 1, mirror.row))

    def resized(self, size: os.terminal_size) -> None:
        self._locate()  # what was printed so far was meant for the old size
        self.mirror.resize(size)

    def lose_sight(self) -> None:
        """Something else has drawn on the screen."""
        self._read_entry(is_over=True)
        self.mirror.clear()
        self._tracker.line = None

    def close(self) -> None:
        self._read_entry(is_over=True)
        self.mirror.skip()
        self.mirror.catch_up()
        for host in self.hosts:
            self._end_reply(host, self.mirror.row + 1)

    @property
    def _is_at_prompt(self) -> bool:
        return bool(self._prompting and self._prompting[0] == self._child.foreground)

    @property
    def _is_in_sight(self) -> bool:
        return self.host is not None and not self._terminal.is_full_screen

    def _locate(self) -> CursorLine | None:
        """Bring the host, the mirror and the line up to date with all that has been printed."""
        tracker, mirror = self._tracker, self.mirror
        self._read_entry()
        is_at_prompt = self._is_at_prompt
        self._turn_to(
            self._prompting[1] if self._prompting and is_at_prompt else self._foreground()
        )
        host, mode = self.host, self._child.mode
        if not host or not self._is_in_sight or mode is Mode.SECRET:
            return None
        if not tracker.line:
            mirror.skip()
        mirror.catch_up()
        # A shell that is not known to be at its prompt is running `read` or a script, or has lost its hook.
        may_open = is_at_prompt or not host.has_hook or mode is Mode.KEYS
        had_line = tracker.line is not None
        view = tracker.view(mode, is_at_prompt, may_open)
        if tracker.line and not had_line and not is_at_prompt:
            self._end_reply(host, tracker.line.row)
            if host.program.is_local_shell:
                with suppress(OSError):  # where there is no /proc, it goes without
                    host.advisor.cwd = str(Path(f"/proc/{self._child.foreground}/cwd").readlink())
        return view

    def _foreground(self) -> WrappedProgram | None:
        main = self.hosts.main
        if not main.program.is_local_shell and self._child.foreground == self._child.pid:
            return main
        return self.hosts.running(
            command_line(self._child.foreground), self._child.mode is Mode.KEYS
        )

    def _turn_to(self, host: WrappedProgram | None) -> None:
        if host is self.host:
            return
        if self.host and not self.host.has_hook:
            self._read_entry(is_over=True)
        self.host = host
        if host:
            self._tracker.follow(host.program, host.prompts)
        else:
            self._tracker.drop()

    def _read_entry(self, is_over: bool = False) -> None:
        """If the program has taken a line, read that from the screen."""
        host, line = self.host, self._tracker.line
        if not host or not line or not line.entered or self._prompting:
            return
        is_over |= not self.mirror.catch_up_while_in_sight()
        is_taken, entry = self._tracker.taken(is_over)
        if not is_taken or host.has_hook:
            return
        if entry and host.advisor.language.name == "shell":
            # A further line may be a here-document, and the screen does not show what `!$` became.
            entry = (
                None if len(entry.lines) > 1 or _HISTORY_EXPANSION.search(entry.lines[0]) else entry
            )
        typed_ahead = line.entered[len(entry.lines) if entry else 0 :]
        self._stray_keys += sum(len(typed or "") for typed in typed_ahead)
        host.recorder.ran(entry)

    def _end_reply(self, host: WrappedProgram, end: int, status: int | None = None) -> None:
        """A prompt has come, on the row `end`."""
        entry, stray_keys, self._stray_keys = host.recorder.entry, self._stray_keys, 0
        start = entry.reply_row if entry else end
        reply = self.mirror.rows(start, end)
        if stray_keys and (
            prompt := (host.prompts.last or "").strip()
        ):  # more lines were typed ahead
            reply = list(takewhile(lambda row: not row.startswith(prompt), reply))
        host.recorder.ended(reply, status, has_start=start >= self.mirror.oldest_row)
        if reply and stray_keys < _SHORTEST_WORD:  # or it may hold the echo of a password
            host.advisor.request("observe", text="\n".join(reply))

    def reported(self, report: Report) -> None:
        """Take a shell's word. hooks.py lists the reports."""
        self._turn_to(host := self.hosts.running([report.shell], is_editing=True))
        self._prompting = None
        if not host:
            return
        host.has_hook = True
        match report.kind, report.fields:
            case "names", [part]:
                self._names += part
            case "paths", [path, cdpath, home]:
                host.tell_names(self._names, path, cdpath, home)
                self._names = ""
            case "prompt", [status, cwd, entry, pid]:
                self._bash_history.prompted(entry)
                self._prompting = int(pid), host
                self._prompt_comes(host, int(status), cwd)
            case "ran", [status, cwd, text, number]:
                self.mirror.catch_up()
                if host.recorder.entry:  # no prompt came between the two, as in a paste
                    self._end_reply(host, self.mirror.row, int(status))
                if report.shell == "bash":
                    text, is_new = self._bash_history.ran(text, is_first=number == "1")
                    text = (
                        text if is_new or self._tracker.has_just_shown(text) else ""
                    )  # or a duplicate
                host.advisor.cwd = cwd
                self._command_runs(host, text)

    def _prompt_comes(self, host: WrappedProgram, status: int, cwd: str) -> None:
        self._tracker.drop()
        self._terminal.discount_modes()
        self.mirror.skip()
        self.mirror.catch_up()
        self._end_reply(host, self.mirror.row + 1, status)
        host.advisor.cwd = cwd
        host.advisor.expire()
        with suppress(OSError, ValueError):
            os.chdir(
                cwd
            )  # a terminal opens its next tab where the process that it knows of is: that is us

    def _command_runs(self, host: WrappedProgram, text: str) -> None:
        line = self._tracker.line
        is_early = not line or not line.entered or line.was_begun_early(text)
        if line and line.entered:
            host.prompts.use(line.prompt)
        self._tracker.line = None
        host.recorder.ran(Entry([text], is_early, self.mirror.row) if text.strip() else None)
