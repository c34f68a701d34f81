"""`cryptic history`."""

import click

from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.options import existing_profile, profile_option
from cryptic_shell.cli.common.reading import json_row


@click.command("history")
@profile_option("Which profile, if there are several.")
@click.option(
    "--json", "as_json", is_flag=True, help="Print JSON Lines, which `cryptic train` reads."
)
def command(profile: str | None, as_json: bool) -> None:
    """Print the commands that a profile holds, oldest first.

    \b
    Example:
      cryptic history -p bash | tail
    """
    with existing_profile(profile) as opened:
        for found in opened.store.each():
            print(json_row(found) if as_json else printable(found.text))
