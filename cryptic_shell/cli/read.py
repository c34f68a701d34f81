"""`cryptic read`: a log as it was understood."""

import sys
from pathlib import Path

import click

from cryptic_shell.cli.reading import log_options, warn_skipped
from cryptic_shell.history.reader import LogReader, log_paths
from cryptic_shell.text import json_line


@click.command("read")
@click.argument("logs", metavar="LOG...", nargs=-1, required=True, type=click.Path(path_type=Path))
@log_options
def command(logs: tuple[Path, ...], format: str | None, encoding: str | None) -> None:
    """Print logs as they were understood, in JSON Lines.

    A LOG is a file, a folder, or - for stdin. Nothing is stored, and lines with secrets are shown too.

    \b
    Examples:
      cryptic read ~/.zsh_history
      history | cryptic read -
      cryptic read export.csv --encoding cp1250
    """
    for path in log_paths(logs):
        reader = LogReader(path, format, encoding)
        for sent in reader:
            row = {"command": sent.text, "ok": sent.ok, "cwd": sent.cwd, "session": sent.session}
            present = {key: value for key, value in {**row, "time": sent.time}.items() if value is not None}
            # JSON Lines is UTF-8, whatever the locale.
            sys.stdout.buffer.write(f"{json_line(present)}\n".encode())
        warn_skipped(reader)
