"""Forwarding to the server what a program was given, and how that ended. The server judges it."""

from collections.abc import Sequence
from typing import NamedTuple

from cryptic_shell.hosts.prompt.advisor import Advisor


class EnteredLines(NamedTuple):
    """A line, and those after it that had a continuation prompt."""

    lines: list[str]
    is_early: bool  # begun before its prompt came, so it may be a password that nothing asked for
    reply_row: int  # where its reply starts on the mirror

    @property
    def is_withheld(self) -> bool:
        """Whether it is kept only if accepted. Of a refused block, the wrong line is unknown."""
        return self.is_early or len(self.lines) > 1


class LineRecorder:
    def __init__(self, advisor: Advisor, rejections: Sequence[str]) -> None:
        self.pending: EnteredLines | None = None  # its reply is not complete yet
        self._advisor, self._rejections = advisor, rejections

    def ran(self, entered: EnteredLines | None) -> None:
        """None stands for a line that may not be kept, or that could not be read."""
        if self.pending:
            self.ended([])
        self.pending = entered
        # At once if it may be, so that neither a crash nor `exit` loses it.
        self._advisor.ran(entered.lines[0] if entered and not entered.is_withheld else "")

    def ended(self, reply: list[str], status: int | None = None, is_cut: bool = False) -> None:
        """`reply` is the rows that have text. If it `is_cut`, its start is missing."""
        entered, self.pending = self.pending, None
        withheld = entered.lines if entered and entered.is_withheld else []
        self._advisor.ended(
            status, reply, is_cut=is_cut, rejections=self._rejections, withheld=withheld
        )
