"""`cryptic read`: a log as it was understood."""

from pathlib import Path

import click

from cryptic_shell.cli.common.options import with_wildcards
from cryptic_shell.cli.common.output import counted, warn
from cryptic_shell.cli.common.reading import dates_option, json_row, log_options, warn_skipped


@click.command("read")
@click.argument(
    "logs",
    metavar="LOG...",
    nargs=-1,
    required=True,
    type=click.Path(path_type=Path),
    callback=with_wildcards,
)
@log_options
@dates_option
def command(
    logs: tuple[Path, ...], format: str | None, encoding: str | None, day_first: bool | None
) -> None:
    """Print logs as they were understood, in JSON Lines.

    A LOG is a file, a folder, or - for stdin. Nothing is stored, and private lines are shown too.

    \b
    Examples:
      cryptic read ~/.zsh_history
      history | cryptic read -
      cryptic read export.csv --encoding cp1250
    """
    from cryptic_shell.logs.reader import LogReader, log_paths

    for path in log_paths(logs, format, encoding, warn):
        reader = LogReader(path, format, encoding, day_first)
        for sent in reader:
            print(json_row(sent))
        warn_skipped(reader)
        for why, count in reader.left_out.items():
            warn(f"{reader.name}: left out {counted(count, 'command')} {why}")
