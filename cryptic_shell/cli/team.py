"""`cryptic team`."""

from contextlib import nullcontext
from pathlib import Path

import click

from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.options import language_option
from cryptic_shell.cli.common.output import file_size, progress, warn
from cryptic_shell.cli.common.reading import dates_option, log_options


@click.command("team")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="Write the models to this folder.",
)
@click.option(
    "-k",
    "--min-people",
    metavar="K",
    type=click.IntRange(1),
    default=3,
    show_default=True,
    help="Share only what this many people typed.",
)
@language_option
@click.option(
    "--scheduler", metavar="ADDRESS", help="Run on this Dask cluster, not in local processes."
)
@log_options
@dates_option
def command(
    folder: Path, output: Path, min_people: int, language: str | None, scheduler: str | None,
    format: str | None, encoding: str | None, day_first: bool | None,
) -> None:  # fmt: skip
    """Make a model for each person, and one that newcomers start from.

    DIR holds one log, or one folder of logs, for each person. A log that cannot be read is
    reported and left out, and the exit status is then 1.

    \b
    Examples:
      cryptic team agents/ -l amadeus -o trained/
      cryptic train trained/team.model -p work     as a newcomer
    """
    from cryptic_shell.base.parallel import in_processes
    from cryptic_shell.language.language import Language
    from cryptic_shell.team.build import PEOPLE, TEAM_MODEL, Team, TeamOptions
    from cryptic_shell.team.cluster import on_cluster

    chosen = Language.named(language) if language else None
    team = Team(folder, output, TeamOptions(min_people, chosen, format, encoding, day_first))
    with (
        nullcontext(in_processes) if scheduler is None else on_cluster(scheduler) as mapper,
        progress("Learning", 2 * len(team.people)) as advance,
    ):
        done = team.build(warn, mapper, advance)
    counts = {
        "written": done.written,
        "unchanged": done.unchanged,
        "failed": done.failed,
        "removed": done.removed,
    }
    people = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count)
    click.echo(printable(f"{output / PEOPLE}: {people}"))
    lines, model = {command.text for command in done.team.commands}, output / TEAM_MODEL
    shared = f"{len(lines):,} lines and {len(done.team.vocabulary):,} words"
    size = file_size(model.stat().st_size)
    click.echo(printable(f"{model}: {shared} that {min_people} or more people typed, {size}"))
    if done.failed:
        raise click.exceptions.Exit(1)
