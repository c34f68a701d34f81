"""How a command ended, as its host reports it, and what that says about the line."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from cryptic_shell.base.command import Command
from cryptic_shell.base.names import Surroundings
from cryptic_shell.base.patterns import BoundedPattern, SlowPatternError
from cryptic_shell.language.language import Language
from cryptic_shell.next_step.last_command import NOT_FOUND, NOT_RUNNABLE, LastCommand
from cryptic_shell.session.surroundings import has_command
from cryptic_shell.shell.runners import commands_run

# A shell adds 128 to the number of the signal that ended a command. 129 is left out, as it is
# also git's status for wrong usage.
_ENDED_BY_SIGNAL = range(130, 193)
_FIRST_ROWS = 3  # of a reply, in which a refusal is looked for, as well as in its last
_SHELLS_OWN_ROW = re.compile(r"-?(\S*/)?\w*sh: ")  # a script's row starts with "build.sh: "
_QUOTED_WORD = re.compile(r"""[`'"]([\w-]+)[`'"]""")


@dataclass(frozen=True)
class Outcome:
    """What a host has seen of a command's end. zsh sees no output, and a REPL has no status."""

    status: int | None = None
    pipeline: Sequence[int] = ()  # the status of each stage of the line's last pipeline
    output: str | None = None
    is_cut: bool = False  # the output was too long, and its start is missing
    rejections: Sequence[BoundedPattern] = ()  # how this program refuses, besides its language

    @property
    def succeeded(self) -> bool | None:
        """None if there is no status, or a signal ended the command."""
        if any(status and status not in _ENDED_BY_SIGNAL for status in self._statuses):
            return False
        return True if self.status == 0 else None

    def refuses(self, line: str, language: Language, surroundings: Surroundings | None) -> bool:
        """Whether the host has said that it does not understand `line`."""
        if NOT_FOUND in self._statuses:
            # A script that is there ends so too if it lacks something, and will be run again.
            return not _has_programs(line, surroundings)
        rows = self._rows_about(line)
        try:
            if any(pattern.search(row) for pattern in self.rejections for row in rows):
                return True
        except SlowPatternError as error:
            language.overruns.add(str(error))
        return language.is_rejection("\n".join(rows))

    def of(
        self, command: Command, is_rejected: bool, program: str, language: Language
    ) -> LastCommand:
        """What the search for the next step starts from."""
        not_run = [status for status in self._statuses if status in (NOT_FOUND, NOT_RUNNABLE)]
        return LastCommand(
            line=command.text,
            status=not_run[0] if not_run else self.status,
            has_failed=is_rejected or self.succeeded is False,
            output=self.output,
            program=program,
            is_shell=language.is_shell,
            cwd=command.cwd,
            began=command.time or 0.0,
        )

    @property
    def _statuses(self) -> list[int]:
        return [] if self.status is None else [self.status, *self.pipeline]

    def _rows_about(self, line: str) -> list[str]:
        """The rows of the output in which a refusal of `line` would stand."""
        rows = [row for row in (self.output or "").splitlines() if row.strip()]
        first_rows = [] if self.is_cut else rows[:_FIRST_ROWS]
        if self.status is None:
            return first_rows + rows[-1:]
        # A failing test may print anything. So in a shell only the first row counts, and only if
        # it is the shell's own or quotes an argument of a line that failed.
        if not first_rows:
            return []
        row = first_rows[0]
        quotes_argument = not set(_QUOTED_WORD.findall(row)).isdisjoint(line.split()[1:])
        if _SHELLS_OWN_ROW.match(row) or (self.status and quotes_argument):
            return [row]
        return []


def _has_programs(line: str, surroundings: Surroundings | None) -> bool:
    """Whether all that `line` would run is known to exist."""
    names = [command.texts[0] for command in commands_run(line) if command.words]
    return bool(names) and all(has_command(surroundings, name) for name in names)
