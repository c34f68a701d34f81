"""What the commands that read logs share."""

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

import click

from cryptic_shell.base.command import Command
from cryptic_shell.base.text import json_line
from cryptic_shell.cli.common.output import counted, warn
from cryptic_shell.logs.formats import FORMATS

if TYPE_CHECKING:
    from cryptic_shell.logs.reader import LogReader

Function = TypeVar("Function", bound=Callable[..., object])


def log_options(function: Function) -> Function:
    """Adds the parameters `format` and `encoding`."""
    format = click.option(
        "--format",
        type=click.Choice(FORMATS, case_sensitive=False),
        metavar="NAME",
        help=f"The logs' format, if not the one detected: {', '.join(FORMATS)}.",
    )
    encoding = click.option(
        "--encoding",
        metavar="NAME",
        help="The logs' encoding, such as cp1252, if not the one detected.",
    )
    return format(encoding(function))


def dates_option(function: Function) -> Function:
    """Adds the parameter `day_first`."""
    return click.option(
        "--dates",
        "day_first",
        type=click.Choice(["day-first", "month-first"]),
        callback=lambda context, parameter, order: order and order == "day-first",
        help="How to read 01/02/2024, if the log does not show it.",
    )(function)


def read_commands(reader: "LogReader") -> list[Command]:
    """A log's commands, with a warning about whatever was skipped.

    A shell's file goes through the gate here, as only its reader knows that a leading space asks
    for privacy.
    """
    from cryptic_shell.language.language import PLAIN
    from cryptic_shell.privacy.gate import Gate

    commands = list(reader)
    warn_skipped(reader)
    if reader.space_hides:
        return list(Gate(PLAIN, warn).passed(commands, space_hides=True))
    return commands


def warn_skipped(reader: "LogReader") -> None:
    """Tell on stderr what a finished reader had to guess or to skip."""
    for note in reader.notes:
        warn(f"{reader.name}: {note}")
    if reader.skipped:
        count = counted(reader.skipped, "line")
        more = "; ..." if reader.skipped > len(reader.problems) else ""
        warn(f"{reader.name}: skipped {count} ({'; '.join(reader.problems)}{more})")


def json_row(sent: Command) -> str:
    """A command as a row of a JSON Lines log."""
    row = {
        "command": sent.text,
        "ok": sent.ok,
        "cwd": sent.cwd,
        "session": sent.session,
        "time": sent.time,
    }
    return json_line({key: value for key, value in row.items() if value is not None})
