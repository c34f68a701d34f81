"""The programs that get suggestions in one run: the wrapped one, and those that a shell starts."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from cryptic_shell.hosts.prompt.advisor import Advisor
from cryptic_shell.hosts.serve.client import Client
from cryptic_shell.hosts.wrap.options import WrapOptions
from cryptic_shell.hosts.wrap.programs.names import program_name
from cryptic_shell.hosts.wrap.programs.shipped import UNLISTED, Program, RowPattern
from cryptic_shell.hosts.wrap.programs.table import identify, known_programs
from cryptic_shell.hosts.wrap.reading.prompts import Prompts
from cryptic_shell.hosts.wrap.reading.recorder import LineRecorder

if TYPE_CHECKING:
    from pathlib import Path

_NOT_FOR_A_PROFILE = re.compile(r"^\W+|[^\w.+@-]")
_LONGEST_PROFILE_NAME = 64  # characters
_SURELY_SHIPPED = ("plain", "shell")  # languages that need no check, which would load them


class WrappedProgram:
    """A program with its own profile, prompts and pending line. Other files call it a host."""

    def __init__(self, program: Program, advisor: Advisor, prompt: RowPattern | None) -> None:
        self.program, self.advisor = program, advisor
        self.prompts = Prompts(program, prompt)
        self.recorder = LineRecorder(advisor, program.rejections)
        self.has_hook = False  # it says what it runs, so nothing is recorded from the screen
        self.has_editor = False  # it has been seen to edit a line itself


class WrappedPrograms:
    def __init__(self, arguments: Sequence[str], options: WrapOptions) -> None:
        """Raises CrypticError if the list of programs, the language or the model cannot be used."""
        self._options, self._known = options, known_programs()
        program = identify(arguments, self._known)[1] or UNLISTED
        profile = options.profile
        if profile is not None and program.remote:
            # The profile is named for some host, which need not be a shell.
            program = program._replace(language="plain")
        if profile is None and not options.model:
            profile = _profile_of(program, program_name(arguments[0]))
        advisor = self._connect(program, profile, options.model, options.language)
        if options.model:
            advisor.client.wait_ready()  # a bad file is refused before the program starts
        self._prompt = _bounded(options.prompt) if options.prompt else None
        self.main = WrappedProgram(program, advisor, self._prompt)
        self._others: dict[str, WrappedProgram] = {}  # by profile; "" for all unlisted ones

    def __iter__(self) -> Iterator[WrappedProgram]:
        yield self.main
        yield from self._others.values()

    @property
    def advisors(self) -> set[Advisor]:
        return {host.advisor for host in self}

    def close(self) -> None:
        for advisor in self.advisors:
            advisor.client.close()

    def running(self, arguments: Sequence[str], is_editing: bool) -> WrappedProgram | None:
        """The host for a process that has taken the terminal. None if it is to be left alone."""
        name, program = identify(arguments, self._known)
        main = self.main
        # An unlisted program may be a launcher, such as sudo or a script, for the one meant.
        if main.program is UNLISTED or (program and program.title == main.program.title):
            return main
        if not main.program.is_local_shell:
            return None
        if program and program.follow:
            return self._followed(program, _profile_of(program, name), is_editing)
        if self._prompt:  # it names the prompt of whatever the shell starts
            return self._others.setdefault("", WrappedProgram(UNLISTED, main.advisor, self._prompt))
        return None

    def _followed(self, program: Program, profile: str, is_editing: bool) -> WrappedProgram | None:
        # `node --version` needs no profile and no server, so we wait for the program's editor.
        if profile not in self._others and (is_editing or not program.prompt):
            self._others[profile] = WrappedProgram(program, self._connect(program, profile), None)
        return self._others.get(profile)

    def _connect(
        self,
        program: Program,
        profile: str | None,
        model: "Path | None" = None,
        language: str | None = None,
    ) -> Advisor:
        expected = language or program.language
        if expected not in _SURELY_SHIPPED:
            from cryptic_shell.language.language import Language

            Language.named(expected)  # refuses a bad one
        is_started_under_model = bool(self._options.model) and not model  # nothing is kept then
        client = Client(
            profile,
            model,
            private=self._options.private or is_started_under_model,
            language=language,
            default_language=program.language,
            method=self._options.method,
            remote=not program.is_local_shell,  # no other program is known to use this disk
            program=program.title or None,
        )
        return Advisor(client, expected)


def _profile_of(program: Program, started_as: str) -> str:
    own_name = _NOT_FOR_A_PROFILE.sub("", started_as)[:_LONGEST_PROFILE_NAME]
    return program.profile or own_name or "program"


def _bounded(prompt: re.Pattern[str]) -> RowPattern:
    from cryptic_shell.base.patterns import BoundedPattern

    return BoundedPattern(prompt.pattern, "--prompt")
