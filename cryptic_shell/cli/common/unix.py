"""The commands that hook into zsh, bash and fish, which Windows does not have."""

import click

from cryptic_shell.base import system
from cryptic_shell.errors import CrypticError


class UnixCommand(click.Command):
    """On Windows it says what to use instead, whatever its arguments. Only its help is shown."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        wants_help = ctx.resilient_parsing or any(name in args for name in ctx.help_option_names)
        if system.IS_WINDOWS and not wants_help:
            raise CrypticError(
                f"{self.name} is not offered on Windows: use `cryptic wrap -- PROGRAM`, "
                "and `cryptic train -p NAME` to learn PowerShell's history"
            )
        return super().parse_args(ctx, args)
