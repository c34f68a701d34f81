"""What a shell's engine is shown of the machine. That is imported only when it is first needed."""

from typing import TYPE_CHECKING, Any

from cryptic_shell.base.command import Command
from cryptic_shell.base.names import Surroundings
from cryptic_shell.language.language import Language
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.session.source import EngineSource

if TYPE_CHECKING:
    from cryptic_shell.surroundings.machine import Machine
    from cryptic_shell.surroundings.snapshot import ShellFacts

# The language whose words are the machine's files and programs. A user's own of that name counts.

_SHELL = "shell"  # the language whose words are the machine's files and programs


class TerminalSurroundings:
    def __init__(self, source: EngineSource, options: SessionOptions) -> None:
        self._source, self._options = source, options
        self._machine: Machine | None = None
        self._told: dict[str, Any] = {}  # by the shell, for when there is a Machine

    def tell(self, **names: str | list[str] | None) -> None:
        """The shell's own PATH, aliases and so on, as `Machine.tell` takes them."""
        self._told |= {kind: given for kind, given in names.items() if given is not None}
        if self._machine:
            self._machine.tell(**self._told)

    def at(self, cwd: str | None, language: Language) -> Surroundings | None:
        """Call it once for each request."""
        machine = self._machine_for(language) if cwd else None
        return machine.at(cwd) if machine else None

    @property
    def shell(self) -> "ShellFacts | None":
        """What the shell has told of itself. None unless its disk is ours to look at."""
        return self._machine.shell if self._machine else None

    @property
    def is_reading(self) -> bool:
        """Whether the last answer has had to do without something that is still being read."""
        return self._machine is not None and self._machine.is_reading

    @property
    def has_news(self) -> bool:
        """Whether that has come."""
        return self._machine is not None and self._machine.has_news

    def as_typed(self, cwd: str | None, language: Language) -> Surroundings | None:
        """As they were before the command that has just run could change them."""
        return self._machine.as_typed(cwd) if self._machine else self.at(cwd, language)

    def before(self, command: Command, language: Language) -> None:
        """A command that may be kept is about to run."""
        if command.cwd and (machine := self._machine_for(language)):
            machine.note(command.text, command.cwd)

    def after(self, succeeded: bool | None) -> None:
        """A command has run, and may have changed anything."""
        if self._machine:
            self._machine.refresh(succeeded)
            self._source.save_habits()

    def _machine_for(self, language: Language) -> "Machine | None":
        if language.name != _SHELL or self._options.remote or not self._options.surroundings:
            return None
        if not self._machine:
            from cryptic_shell.surroundings.disk.reader import PatientReader
            from cryptic_shell.surroundings.machine import Machine

            self._machine = Machine(
                self._source.habits, PatientReader() if self._options.patient else None
            )
            self._machine.tell(**self._told)
        return self._machine


def has_command(surroundings: Surroundings | None, name: str) -> bool:
    """Whether a shell is known to have a program, an alias or a function of this name."""
    if not surroundings:
        return False
    found = surroundings.names(name)
    return any(each.text == name[found.start :] for each in found.names)
