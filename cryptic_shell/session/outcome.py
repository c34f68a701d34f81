"""How a command ended, and what that says about the line. Hosts report it; only this file reads it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from cryptic_shell.base.patterns import BoundedPattern, SlowPatternError
from cryptic_shell.language.language import Language

_NOT_RUN = (126, 127)  # a shell's statuses for a command that it could not start
# A shell adds 128 to the number of the signal that ended a command. 129 is left out, as it is
# also git's status for wrong usage.
_ENDED_BY_SIGNAL = range(130, 193)
_FIRST_ROWS = 3  # of a reply, in which a refusal is looked for, as well as in its last
_QUOTED_WORD = re.compile(r"""[`'"]([\w-]+)[`'"]""")


@dataclass(frozen=True)
class Outcome:
    """What a host has seen of a command's end. zsh sees no output, and a REPL has no status."""

    status: int | None = None
    pipeline: Sequence[int] = ()  # the status of each stage of the line's last pipeline
    output: str = ""
    is_cut: bool = False  # the output was too long, and its start is missing
    rejections: Sequence[BoundedPattern] = ()  # how this program refuses, besides its language

    @property
    def succeeded(self) -> bool | None:
        """None if there is no status, or a signal ended the command."""
        if any(status and status not in _ENDED_BY_SIGNAL for status in self._statuses):
            return False
        return True if self.status == 0 else None

    def refuses(self, line: str, language: Language) -> bool:
        """Whether the host has said that it does not understand `line`."""
        if any(status in _NOT_RUN for status in self._statuses):
            return True
        rows = self._rows_about(line)
        try:
            if any(pattern.search(row) for pattern in self.rejections for row in rows):
                return True
        except SlowPatternError as error:
            language.overruns.add(str(error))
        return language.is_rejection("\n".join(rows))

    @property
    def _statuses(self) -> list[int]:
        return [] if self.status is None else [self.status, *self.pipeline]

    def _rows_about(self, line: str) -> list[str]:
        """The rows of the output in which a refusal of `line` would stand."""
        rows = [row for row in self.output.splitlines() if row.strip()]
        first_rows = [] if self.is_cut else rows[:_FIRST_ROWS]
        if self.status is None:
            return first_rows + rows[-1:]
        # A failing test may print anything. So in a shell only the first row counts, and only if
        # it is the shell's own or quotes an argument of a line that failed.
        arguments = set(line.split()[1:]) if self.status else set()
        return [
            row
            for row in first_rows[:1]
            if "sh: " in row or arguments & {*_QUOTED_WORD.findall(row)}
        ]
