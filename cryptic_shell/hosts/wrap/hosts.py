"""The programs that get suggestions in one run: the wrapped one, and listed ones that a shell starts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from cryptic_shell.base.patterns import BoundedPattern
from cryptic_shell.hosts.prompt.advisor import Advisor
from cryptic_shell.hosts.serve.client import Client
from cryptic_shell.hosts.wrap.options import WrapOptions
from cryptic_shell.hosts.wrap.programs import Pattern, Program, identify, known_programs
from cryptic_shell.hosts.wrap.prompts import Prompts
from cryptic_shell.hosts.wrap.recorder import LineRecorder
from cryptic_shell.language.language import Language

_UNLISTED = Program()


class WrappedProgram:
    """A program, with its own profile, prompts and pending line."""

    def __init__(self, program: Program, advisor: Advisor, pattern: Pattern | None) -> None:
        self.program, self.advisor = program, advisor
        self.prompts = Prompts(program, pattern)
        self.recorder = LineRecorder(advisor, program)
        self.has_hook = False  # it says what it runs, so nothing is recorded from the screen
        self.has_editor = False  # it has been seen to edit a line itself
        self._told: tuple[str, ...] = ()

    def tell_names(self, names: str, path: str, cdpath: str, home: str) -> None:
        """Pass on what a shell has reported, if that has changed."""
        if self._told != (told := (names, path, cdpath, home)):
            self._told = told
            aliases, functions, variables, *_ = (kind.split() for kind in f"{names}==".split("="))
            named = {"aliases": aliases, "functions": functions, "variables": variables}
            self.advisor.request("shell", None, path=path, cdpath=cdpath, home=home, **named)


class Hosts:
    def __init__(self, arguments: Sequence[str], options: WrapOptions) -> None:
        """Raises CrypticError if the list of programs or the model cannot be used."""
        self._options, self._programs = options, known_programs()
        program = identify(arguments, self._programs)[1] or _UNLISTED
        if options.profile is not None and program.remote:
            program = replace(
                program, language="plain"
            )  # it is named for some host, which need be no shell
        profile = options.profile
        if profile is None and not options.model:
            profile = program.profile or _profile_named(Path(arguments[0]).name)
        advisor = self._advisor(program, profile, options.model, options.language)
        if options.model:
            advisor.client.wait_ready()  # a bad file is refused before the program starts
        self._pattern = (
            BoundedPattern(options.prompt.pattern, "--prompt") if options.prompt else None
        )
        self.main = WrappedProgram(program, advisor, self._pattern)
        self._others: dict[str, WrappedProgram] = {}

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
        """The host for a process that has taken the terminal, or None if it is to be left alone."""
        name, program = identify(arguments, self._programs)
        main, pattern = self.main, self._pattern
        # An unlisted program may be a launcher, such as sudo or a script, for the one that is meant.
        if main.program is _UNLISTED or (program and program.names == main.program.names):
            return main
        if not main.program.is_local_shell:
            return None
        if program and program.follow:
            profile = program.profile or _profile_named(name)
            # `node --version` needs neither a profile nor a server, so a known prompt waits for its editor.
            if profile not in self._others and (is_editing or not program.prompt):
                self._others[profile] = WrappedProgram(
                    program, self._advisor(program, profile), None
                )
            return self._others.get(profile)
        if (
            pattern
        ):  # it names the prompt of whatever the shell starts, whose lines join the shell's
            return self._others.setdefault("", WrappedProgram(_UNLISTED, main.advisor, pattern))
        return None

    def _advisor(
        self,
        program: Program,
        profile: str | None,
        model: Path | None = None,
        language: str | None = None,
    ) -> Advisor:
        expected = language or program.language
        Language.named(expected)  # refuses an unknown one
        client = Client(
            profile,
            model,
            # With a model file, nothing of this run is kept.
            private=self._options.private or bool(self._options.model and not model),
            language=language,
            default_language=program.language,
            method=self._options.method,
            remote=not program.is_local_shell,  # we know of no other program whose disk is this one
        )
        return Advisor(client, expected)


def _profile_named(program: str) -> str:
    return re.sub(r"^\W+|[^\w.+@-]", "", program)[:64] or "program"
