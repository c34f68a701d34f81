"""Taking a shell's word for what it runs. hooks/reports.py lists what it can say."""

from typing import NamedTuple

from cryptic_shell.hosts.wrap.hooks.history import BashHistory, covers_its_tracks
from cryptic_shell.hosts.wrap.hooks.reports import ShellReport
from cryptic_shell.hosts.wrap.process.terminal import Terminal
from cryptic_shell.hosts.wrap.programs.running import WrappedProgram
from cryptic_shell.hosts.wrap.reading.recorder import EnteredLines
from cryptic_shell.hosts.wrap.reading.replies import ReplyReader
from cryptic_shell.hosts.wrap.reading.tracker import Tracker
from cryptic_shell.hosts.wrap.screen.mirror import Mirror


class WaitingShell(NamedTuple):
    """A shell that has said that it is at its prompt."""

    pid: int
    host: WrappedProgram


class ShellListener:
    def __init__(
        self, terminal: Terminal, mirror: Mirror, tracker: Tracker, replies: ReplyReader
    ) -> None:
        self.waiting: WaitingShell | None = None
        self._terminal, self._mirror = terminal, mirror
        self._tracker, self._replies = tracker, replies
        self._history = BashHistory()
        self._names = ""  # the parts of a list that have come so far
        self._told: dict[WrappedProgram, list[str]] = {}  # the names and paths last passed on
        self._status: int | None = None  # from `ended`, which is truer than `prompt`
        # A bash older than 4.4 says what it has run only afterwards. Until then we go by Enter.
        self._is_late = False
        self._last_prompt_pid = 0
        self._at_enter = EnteredLines([], is_early=True, reply_row=0)

    def take(self, report: ShellReport, host: WrappedProgram) -> None:
        self.waiting = None
        host.has_hook = True
        match report.kind, report.fields:
            case "ran", [status, cwd, text, number]:
                self._mirror.catch_up()
                if host.recorder.pending:  # no prompt came between the two, as in a paste
                    self._replies.end(host, self._mirror.row, int(status))
                if report.shell == "bash":
                    text = self._line_of_entry(text, is_first=number == "1")
                host.advisor.cwd = cwd
                self._command_runs(host, text)
            case "ended", [status, entry, pid, timing]:
                self._status, self._is_late = int(status), timing == "late"
                if self._is_late and int(pid) == self._last_prompt_pid:
                    self._command_has_run(host, entry)
            case "names", [part]:
                self._names += part
            case "paths", [path, cdpath, home]:
                self._tell_names(host, path, cdpath, home)
            case "prompt", [status, cwd, entry, pid]:
                self._history.prompted(entry)
                self._prompt_comes(WaitingShell(int(pid), host), int(status), cwd)

    def note_enter(self) -> None:
        """Call it when the tracker has been given an Enter."""
        if not (self.waiting and self._is_late):
            return
        self.waiting = None
        if entered := self._tracker.as_entered():
            self._at_enter = entered

    def _line_of_entry(self, entry: str, is_first: bool) -> str:
        """Empty if bash has kept the line out of its history, other than as a duplicate."""
        text, is_new = self._history.ran(entry, is_first)
        return text if is_new or self._tracker.has_just_shown(text) else ""

    def _command_runs(self, host: WrappedProgram, text: str) -> None:
        line, self._tracker.line = self._tracker.line, None
        is_early = True
        if line and line.entered:
            is_early = line.was_begun_early(text)
            host.prompts.use(line.prompt)
        _record(host, EnteredLines([text], is_early, self._mirror.row))

    def _command_has_run(self, host: WrappedProgram, entry: str) -> None:
        text, is_new = self._history.ran(entry)
        if is_new or self._at_enter.lines == [text]:
            _record(host, self._at_enter._replace(lines=[text]))
        elif any(self._at_enter.lines):
            host.recorder.ran(None)

    def _prompt_comes(self, shell: WaitingShell, status: int, cwd: str) -> None:
        if self._status is None:
            self._is_late = False  # this shell needs no `ended`
        else:
            status, self._status = self._status, None
        self.waiting, self._last_prompt_pid = shell, shell.pid
        self._tracker.drop()
        self._terminal.discount_modes()
        self._mirror.skip()
        self._mirror.catch_up()
        next_row = self._mirror.row + 1
        self._at_enter = EnteredLines([], is_early=True, reply_row=next_row)
        self._replies.end(shell.host, next_row, status)
        shell.host.advisor.cwd = cwd

    def _tell_names(self, host: WrappedProgram, path: str, cdpath: str, home: str) -> None:
        names, self._names = self._names, ""
        told = [names, path, cdpath, home]
        if told == self._told.get(host):
            return
        self._told[host] = told
        aliases, _, rest = names.partition("=")
        functions, _, variables = rest.partition("=")
        host.advisor.request(
            "shell",
            aliases=aliases.split(),
            functions=functions.split(),
            variables=variables.split(),
            path=path,
            cdpath=cdpath,
            home=home,
        )


def _record(host: WrappedProgram, entered: EnteredLines) -> None:
    [text] = entered.lines
    is_wanted = text.strip() and not covers_its_tracks(text)
    host.recorder.ran(entered if is_wanted else None)
