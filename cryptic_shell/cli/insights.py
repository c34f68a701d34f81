"""`cryptic insights`: a person's habits."""

from dataclasses import asdict, astuple

import click

from cryptic_shell.base.text import json_line
from cryptic_shell.cli.common.inputs import GivenInputs, takes_inputs
from cryptic_shell.cli.common.options import json_option
from cryptic_shell.cli.common.output import print_table


@click.command("insights")
@takes_inputs
@click.option(
    "--top", type=click.IntRange(1), default=10, show_default=True, help="Rows of each kind."
)
@json_option
def command(inputs: GivenInputs, top: int, as_json: bool) -> None:
    """Show your templates, sequences, typos and best aliases.

    \b
    Examples:
      cryptic insights ~/.bash_history
      cryptic insights -p work --top 5
    """
    from cryptic_shell.workbench import find_habits

    found = find_habits(inputs.commands(), top)
    if as_json:
        click.echo(json_line(asdict(found)))
        return
    sequences = [(" → ".join(routine.commands), routine.count) for routine in found.sequences]
    click.echo(f"Commands: {found.commands:,}")
    sections = {
        "Templates": (("template", "times", "example"), [*map(astuple, found.templates)]),
        "Usual sequences": (("sequence", "times"), sequences),
        "Frequent typos": (("typed", "meant", "times"), [*map(astuple, found.typos)]),
        "Aliases worth having": (
            ("alias for", "times", "keys saved"),
            [*map(astuple, found.aliases)],
        ),
    }
    for title, (header, rows) in sections.items():
        click.echo()
        if rows:
            print_table(header, rows, title)
        else:
            click.echo(f"{title}: none found")
