"""`cryptic init`. Its usual forms are answered in __main__.py, before this is imported."""

import os

import click

from cryptic_shell.cli.common.options import profile_option
from cryptic_shell.cli.common.unix import UnixCommand
from cryptic_shell.hosts.startup.script import SHELLS, script
from cryptic_shell.shell.quoting import quote


@click.command("init", cls=UnixCommand)
@click.argument("shell", metavar="SHELL", shell_complete=lambda *_: list(SHELLS))
@profile_option("Learn into this profile.  [default: the shell's name]")
@click.option("--private", is_flag=True, help="Record and learn nothing in this shell.")
def command(shell: str, profile: str | None, private: bool) -> None:
    """Print the code that puts suggestions into zsh, bash or fish.

    `cryptic setup` adds the line for you.

    \b
    Examples:
      eval "$(cryptic init zsh)"     at the end of ~/.zshrc
      eval "$(cryptic init bash)"    at the top of ~/.bashrc
      cryptic init fish | source     at the top of ~/.config/fish/config.fish
    """
    from cryptic_shell.storage.profile import profile_folder

    if shell not in SHELLS:
        raise click.UsageError(
            f"init is for zsh, bash and fish; for {shell}, run `cryptic wrap -- {quote(shell)}`"
        )
    if profile is not None:
        profile_folder(profile)  # refuses a bad name
    click.echo(os.fsencode(script(shell, profile, private)))
