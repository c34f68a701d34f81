"""What the server learns from a program: the line, the verdict on it, and the words of the reply."""

import re
from typing import NamedTuple

from cryptic_shell.hosts.prompt.advisor import Advisor
from cryptic_shell.hosts.serve.messages import Message
from cryptic_shell.hosts.wrap.programs import Program

_NOT_RUN = (126, 127)  # a shell's statuses for a command that it could not start
_INTERRUPTED = 128  # and above: ended by a signal, which says nothing about the line
_FIRST_ROWS = 3  # of a reply, in which a refusal is looked for, as well as in its last
_QUOTED = re.compile(r"""[`'"]([\w-]+)[`'"]""")


class Entry(NamedTuple):
    """What was entered: a line, and those after it that had a continuation prompt."""

    lines: list[str]
    is_early: bool  # begun before its prompt came, so it may be a password that was never asked for
    reply_row: int  # where its reply starts on the mirror


class LineRecorder:
    def __init__(self, advisor: Advisor, program: Program) -> None:
        self.entry: Entry | None = None  # waiting for its verdict
        self._advisor, self._program = advisor, program

    def ran(self, entry: Entry | None) -> None:
        """None stands for a line that may not be kept, or that could not be read."""
        self.ended([])
        self._advisor.rejected = None
        self._advisor.expire()
        self.entry = entry
        if entry and not self._waits_for_verdict(entry):
            self._send(entry)  # at once, so that neither a crash nor `exit` loses it

    def ended(self, reply: list[str], status: int | None = None, has_start: bool = True) -> None:
        """The reply is complete. It is the rows with text, and `has_start` unless it was too long."""
        entry, self.entry = self.entry, None
        if not entry:
            if status is not None:
                self._advisor.request(
                    "settle", ok=True
                )  # a hidden command may have changed the folder too
            return
        advisor, line = self._advisor, entry.lines[0]
        first_rows = reply[:_FIRST_ROWS] * has_start
        if status is None:
            is_rejected = self._is_refusal(first_rows + reply[-1:])
        else:  # a failing test may print anything, so a row must be the shell's own, or quote the line
            words = set(line.split()[1:] if status else ())
            own = [
                row for row in first_rows[:1] if "sh: " in row or words & set(_QUOTED.findall(row))
            ]
            is_rejected = status in _NOT_RUN or self._is_refusal(own)

        def settled(answer: Message) -> None:
            if answer.get("rejected") and not self.entry:
                advisor.rejected = line
                advisor.ask_again()

        if self._waits_for_verdict(entry) and not is_rejected:
            self._send(entry)
        has_verdict = status is not None and status < _INTERRUPTED and not is_rejected
        advisor.request(
            "settle", settled, ok=not is_rejected, failed=status != 0 if has_verdict else None
        )
        advisor.rejected = (
            line if is_rejected and len(entry.lines) == 1 and line[0] != " " else None
        )
        advisor.expire()

    def _waits_for_verdict(self, entry: Entry) -> bool:
        """Of a refused block, nobody knows which line was the typo."""
        return entry.is_early or len(entry.lines) > 1

    def _send(self, entry: Entry) -> None:
        for number, line in enumerate(entry.lines):
            self._advisor.request("send", text=line, cwd=self._advisor.cwd, indented=number > 0)

    def _is_refusal(self, rows: list[str]) -> bool:
        own = any(pattern.search(row) for pattern in self._program.rejections for row in rows)
        return own or self._advisor.language.is_rejection("\n".join(rows))
