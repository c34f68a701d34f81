"""`cryptic wrap`."""

import errno
import os
import re
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import click

from cryptic_shell.base import system
from cryptic_shell.base.files import data_folder
from cryptic_shell.base.system.console import can_edit
from cryptic_shell.base.system.processes import become
from cryptic_shell.base.system.statuses import CannotStart
from cryptic_shell.cli.common.options import (
    check_source,
    language_option,
    method_option,
    model_options,
    prompt_options,
)
from cryptic_shell.cli.common.output import warn
from cryptic_shell.hosts.wrap.options import WrapOptions

_CANNOT_RUN, _NOT_FOUND = 126, 127  # the statuses that a shell gives


def _pattern(
    context: click.Context, parameter: click.Parameter, text: str | None
) -> re.Pattern[str] | None:
    try:
        return None if text is None else re.compile(text)
    except (re.error, OverflowError, RecursionError) as error:
        raise click.BadParameter(f"not a regular expression: {error}") from None


@click.command("wrap", context_settings={"allow_interspersed_args": False})
@model_options
@language_option
@prompt_options
@method_option
@click.option(
    "--editor",
    type=click.Choice(["program", "cryptic"]),
    help="Whose line editor to use. By default the program's, if it has one; with --vi, ours.",
)
@click.option(
    "--prompt", metavar="REGEX", callback=_pattern, help="What the program's prompt looks like."
)
@click.option(
    "--pipes",
    is_flag=True,
    help="Put our prompt in front of a line-mode program, with no pty. Windows always does.",
)
@click.argument("arguments", metavar="-- PROGRAM [ARGS]...", nargs=-1, type=click.UNPROCESSED)
def command(
    model: Path | None,
    profile: str | None,
    language: str | None,
    private: bool,
    vi: bool,
    method: str,
    editor: str | None,
    prompt: re.Pattern[str] | None,
    pipes: bool,
    arguments: tuple[str, ...],
) -> int:
    """Run a program, with suggestions at its own prompt. The profile is named after the program.

    \b
    Examples:
      cryptic wrap -- bash
      cryptic wrap -- sqlite3 trips.db
      cryptic wrap -p gds -l amadeus -- ssh agent@gds.example.com
      cryptic wrap --prompt '^READY $' -- ./console
    """
    if not arguments or not arguments[0]:
        raise click.UsageError("name a program, as in: cryptic wrap -- bash")
    pipes = pipes or not system.HAS_PTY
    if pipes and editor == "program":
        raise click.UsageError("--editor program needs a pty; over pipes the editor is ours")
    program = arguments[0]
    if not can_edit():
        _become(arguments)
    if not shutil.which(program):  # before a misspelt name gets a profile
        is_there = os.sep in program and Path(program).exists()
        _cannot_run(program, errno.EACCES if is_there else errno.ENOENT)
    if profile is not None:
        _check_profile(model, profile)

    if vi and not editor:
        editor = "cryptic"  # only our own editor can be given vi keys
    options = WrapOptions(model, profile, language, private, method, editor, vi, prompt)
    try:
        return wrapped(arguments, options, pipes)
    except CannotStart as error:
        _cannot_run(program, error.errno)


def wrapped(arguments: Sequence[str], options: WrapOptions, pipes: bool) -> int:
    """The program's exit status. The wrapper on a pty cannot even be imported on Windows."""
    if pipes:
        from cryptic_shell.hosts.wrap.pipes.run import run_piped

        return run_piped(arguments, options)
    from cryptic_shell.hosts.wrap.run import run_wrapped

    return run_wrapped(arguments, options)


def _check_profile(model: Path | None, profile: str) -> None:
    """The checks import SQLite, which the wrapper would carry for life, so most names skip them."""
    others = {folder.name for folder in data_folder().glob("profiles/*")}
    is_plain = profile in others or (profile.isalnum() and not others)
    if model or not is_plain:
        from cryptic_shell.storage.profile import profile_folder

        check_source(model, profile)
        profile_folder(profile)  # refuses a bad name


def _become(arguments: tuple[str, ...]) -> None:
    """With no terminal to edit on, the program takes our place."""
    if shutil.which(arguments[0]):
        warn("no terminal to edit on, so the program runs without suggestions")
    try:
        become(arguments)
    except OSError as error:
        _cannot_run(arguments[0], error.errno)


def _cannot_run(program: str, code: int | None) -> NoReturn:
    """Leave with the status that a shell would give."""
    if code == errno.ENOENT:
        warn(f"{program}: no such program")
        raise click.exceptions.Exit(_NOT_FOUND)
    warn(f"{program}: cannot run: {os.strerror(code or 0)}")
    raise click.exceptions.Exit(_CANNOT_RUN)
