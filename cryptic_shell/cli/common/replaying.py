"""What the commands that replay logs share."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from cryptic_shell.base.command import Command
from cryptic_shell.cli.common.options import Function, json_option, language_option
from cryptic_shell.cli.common.output import counted, progress, warn
from cryptic_shell.cli.common.reading import read_commands
from cryptic_shell.errors import CrypticError

if TYPE_CHECKING:
    from cryptic_shell.language.language import Language
    from cryptic_shell.replay.contest import Replay, Results

_FEW = 50  # scored commands; with fewer, one command moves a figure by over two points


class PersonLog(NamedTuple):
    """One person's commands, in normal form and less those that would never be learnt."""

    commands: list[Command]
    language: "Language"


def replay_options(function: Function) -> Function:
    """Adds `seed`, `sizes`, `html`, `as_json` and `language`."""
    options: list[Callable[[Function], Function]] = [
        click.option("--seed", default=0, help="For the random split and the typos."),
        click.option(
            "--sizes", callback=_sizes, metavar="N,N,...", help="The curve's corpus sizes."
        ),
        click.option(
            "--html",
            type=click.Path(dir_okay=False, path_type=Path),
            help="Also write it all as a page that needs nothing else.",
        ),
        json_option,
        language_option,
    ]
    for option in reversed(options):
        function = option(function)
    return function


def _sizes(context: click.Context, parameter: click.Parameter, text: str | None) -> list[int]:
    if not text:
        return []
    if not re.fullmatch(r"[0-9]{1,9}(,[0-9]{1,9})*", text):
        raise click.BadParameter("give numbers with commas between them, such as 100,1000")
    return sorted({int(part) for part in text.split(",")})


def log_in_file(
    path: Path, language: "Language | None", format: str | None, encoding: str | None
) -> PersonLog:
    from cryptic_shell.logs.reader import LogReader

    reader = LogReader(path, format, encoding)
    commands = read_commands(reader)
    return person_log(commands, language, reader.is_from_shell)


def log_in_profile(name: str, language: "Language | None") -> PersonLog:
    from cryptic_shell.storage.profile import Profile

    with Profile.existing(name) as profile:
        return person_log(profile.commands(), language or profile.language)


def person_log(
    commands: Sequence[Command], language: "Language | None", is_from_shell: bool = False
) -> PersonLog:
    """Unless `language` is given, it is told from the log, as `cryptic train` tells it."""
    from cryptic_shell.language.language import Language
    from cryptic_shell.language.recognise import implied_name
    from cryptic_shell.privacy.gate import Gate

    if not language:
        lines = [command.text for command in commands]
        language = Language.named(implied_name(lines, is_from_shell))
    return PersonLog(list(Gate(language, warn).learnable(commands)), language)


def run_contests(groups: "Sequence[Sequence[Replay]]", title: str) -> "list[Results]":
    """With a progress bar. `title` names the logs in an error."""
    from cryptic_shell.replay.contest import contests, steps

    scored = steps(groups[:1])
    if not scored:
        raise CrypticError(f"{title}: no accepted command is left to score")
    if scored < _FEW:
        count = counted(scored, "command")
        warn(f"only {count} scored: with under {_FEW}, the figures mean little")
    with progress("Replaying", steps(groups)) as advance:
        return contests(groups, advance)
