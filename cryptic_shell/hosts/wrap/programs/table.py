"""All known programs, and which of them a process is."""

import os
from collections.abc import Sequence
from fnmatch import fnmatchcase

from cryptic_shell.base.system.folders import data_folder_name
from cryptic_shell.hosts.wrap.programs.names import program_name
from cryptic_shell.hosts.wrap.programs.shipped import SHIPPED_PROGRAMS, Program


def known_programs() -> list[Program]:
    """With the user's changes. Raises CrypticError if their file has a mistake."""
    path = f"{data_folder_name()}/programs.toml"
    if not os.path.exists(path):  # noqa: PTH110 (most wrappers need neither pathlib nor tomllib)
        return list(SHIPPED_PROGRAMS)
    from cryptic_shell.hosts.wrap.programs.users_file import changed_programs

    return changed_programs(path)


def identify(arguments: Sequence[str], programs: Sequence[Program]) -> tuple[str, Program | None]:
    """The name that a command goes by, and its program. `python /usr/bin/ipython` is ipython."""
    name = program_name(arguments[0]) if arguments else ""
    program = _named(name, programs)
    if program and program.runs_scripts and (script := _script(arguments[1:], program)):
        return identify([script], programs)
    return name, program


def _named(name: str, programs: Sequence[Program]) -> Program | None:
    for program in programs:
        patterns = [program.title] if program.names is None else program.names
        if any(fnmatchcase(name, pattern) for pattern in patterns):
            return program
    return None


def _script(arguments: Sequence[str], interpreter: Program) -> str | None:
    """What the interpreter runs in place of its own prompt."""
    remaining = iter(arguments)
    for argument in remaining:
        if argument in ("-i", "--interactive"):
            return None
        if argument in interpreter.valued_options:
            next(remaining, None)
        elif argument and not argument.startswith(("-", "+")):
            return argument
    return None
