"""`cryptic profiles`."""

import click

from cryptic_shell.cli.common.output import file_size, print_table, warn
from cryptic_shell.errors import CrypticError


@click.command("profiles")
def command() -> None:
    """List the profiles with their sizes. To remove one, delete its folder.

    \b
    Example:
      cryptic profiles
    """
    from cryptic_shell.base.files import data_folder
    from cryptic_shell.language.language import PLAIN
    from cryptic_shell.storage.profile import Profile, profile_names

    rows: list[list[object]] = []
    for name in profile_names():
        try:
            with Profile.existing(name) as profile:
                language = profile.language or PLAIN
                rows.append([name, profile.store.count(), file_size(profile.size), language.name])
        except CrypticError as error:
            warn(str(error))
            rows.append([name, None, "unreadable", None])
    if rows:
        title = f"In {data_folder() / 'profiles'}"
        print_table(["profile", "commands", "size", "language"], rows, title)
    else:
        click.echo("No profiles yet. `cryptic train -p NAME` makes one.")
