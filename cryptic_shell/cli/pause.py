"""`cryptic pause`."""

import click

from cryptic_shell.hosts.serve.pause import pause


@click.command("pause")
def command() -> None:
    """Stop recording in this terminal.

    Suggestions go on. The pause holds in the shells and programs that you start here, until
    `cryptic resume` or until the terminal closes.

    \b
    Example:
      cryptic pause
    """
    click.echo(pause())
