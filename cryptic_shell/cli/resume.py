"""`cryptic resume`."""

import click

from cryptic_shell.hosts.serve.pause import resume


@click.command("resume")
def command() -> None:
    """Record again in this terminal, after `cryptic pause`.

    \b
    Example:
      cryptic resume
    """
    click.echo(resume())
