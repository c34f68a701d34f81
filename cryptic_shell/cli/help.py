"""`cryptic help`."""

import click


@click.command("help")
@click.argument("names", nargs=-1, metavar="[COMMAND]...")
@click.pass_context
def command(context: click.Context, names: tuple[str, ...]) -> None:
    """Show a command's options and examples, or list the commands.

    \b
    Examples:
      cryptic help replay
      cryptic help ngrams count
    """
    context = context.find_root()
    for name in names:
        if not isinstance(context.command, click.Group):
            raise click.UsageError(f"`{context.command_path}` has no command {name!r}")
        _, found, _ = context.command.resolve_command(context, [name])
        assert found  # or `resolve_command` would have raised
        context = click.Context(found, parent=context, info_name=name)
    click.echo(context.get_help())
