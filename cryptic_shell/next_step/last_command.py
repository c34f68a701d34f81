"""What just happened, as a terminal tells it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # every terminal imports this module as it starts
    from cryptic_shell.surroundings.snapshot import ShellFacts

NOT_RUNNABLE, NOT_FOUND = 126, 127  # a shell's statuses for a program that it could not start


@dataclass(frozen=True)
class LastCommand:
    """A line that has run, and how it ended."""

    line: str
    status: int | None = None  # a REPL has none
    has_failed: bool = False  # or was rejected; a signal is no failure
    output: str | None = None  # None if the host does not see it, as in zsh
    program: str = ""  # that the line was typed into: "bash", "fish", "python"
    is_shell: bool = True
    cwd: str | None = None  # None if the disk is not to be looked at, as over ssh
    shell: "ShellFacts | None" = None
    began: float = 0.0  # in seconds since the epoch

    @property
    def ending(self) -> str:
        """One of "success", "failure" and "signal"."""
        if self.has_failed:
            return "failure"
        return "signal" if self.status else "success"
