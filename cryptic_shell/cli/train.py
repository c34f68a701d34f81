"""`cryptic train`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.options import language_option, profile_option, with_wildcards
from cryptic_shell.cli.common.output import counted, file_size, progress, warn
from cryptic_shell.cli.common.overwriting import check_output
from cryptic_shell.cli.common.reading import dates_option, log_options

if TYPE_CHECKING:
    from cryptic_shell.cli.common.sources import Sources
    from cryptic_shell.language.language import Language


@click.command("train")
@click.argument(
    "logs", metavar="[LOG]...", nargs=-1, type=click.Path(path_type=Path), callback=with_wildcards
)
@click.option(
    "-o", "--output", type=click.Path(dir_okay=False, path_type=Path), help="Write this model file."
)
@profile_option("Import into this profile, which is created if it is new.")
@language_option
@click.option(
    "--vote",
    type=click.Choice(["ranked", "equal"]),
    help="How the word criteria vote.  [default: ranked]",
)
@click.option(
    "--depth",
    type=click.IntRange(1, 100),
    help="Characters in the longest sliding context.  [default: 10]",
)
@click.option(
    "--prune",
    type=click.IntRange(1),
    default=1,
    metavar="N",
    help="With -o, drop the lines seen under N times.",
)
@log_options
@dates_option
def command(
    logs: tuple[Path, ...], output: Path | None, profile: str | None, language: str | None,
    vote: str | None, depth: int | None, prune: int, format: str | None, encoding: str | None,
    day_first: bool | None,
) -> None:  # fmt: skip
    """Learn from logs. With none named, your own shell histories are offered.

    A LOG may also be a folder of logs, a team's model to start from, or a table of counts.

    \b
    Examples:
      cryptic train -p bash
      cryptic train agent.log -l amadeus -o agent.model
      cryptic train team.model -p work
    """
    from cryptic_shell.cli.common.importing import import_sources
    from cryptic_shell.cli.common.sources import Sources, offered_histories
    from cryptic_shell.language.language import Language
    from cryptic_shell.logs.reader import log_paths
    from cryptic_shell.storage.envelope import is_sealed
    from cryptic_shell.storage.profile import profile_folder

    if (output is None) == (profile is None):
        raise click.UsageError("give either -o MODEL or -p PROFILE")
    if profile is not None:
        profile_folder(profile)  # refuses a bad name before any log is read
        if prune > 1:
            raise click.UsageError("--prune needs -o: a profile keeps every line")
    chosen = Language.named(language) if language else None
    paths = log_paths(logs or offered_histories(profile), format, encoding, warn)
    if output:
        check_output(output, "-o", paths, "a model", is_sealed)
    options = {name: value for name, value in {"vote": vote, "depth": depth}.items() if value}
    with progress("Reading", len(paths)) as advance:
        sources = Sources.read(paths, format, encoding, day_first, advance)
    with progress("Learning", None):
        if profile is not None:
            lines = import_sources(sources, profile, chosen, options).summary
        elif output:
            lines = _write_model(sources, output, chosen, options, prune)
    for line in lines:
        click.echo(printable(line))


def _write_model(
    sources: "Sources",
    output: Path,
    language: "Language | None",
    options: dict[str, Any],
    prune: int,
) -> list[str]:
    """Returns the lines of the summary."""
    from cryptic_shell.cli.common.summary import summary
    from cryptic_shell.language.language import PLAIN
    from cryptic_shell.privacy.gate import Gate
    from cryptic_shell.storage.model import Model

    implied = None if language else sources.implied_language()
    gate = Gate(language or implied or PLAIN, warn)
    commands = list(gate.learnable(sources.lent))
    for log in sources.logs:
        commands += log.learnable(gate)
    model = Model(commands, gate.language, gate.words(sources.words), prune=prune, **options)
    model.drop_rare_lines()
    gate.left_out[f"seen under {prune} times"] = len(commands) - len(model.commands)
    model.learn_words()
    lines = summary(sources, gate, model, implied is not None)
    model.save(output)
    size = file_size(output.stat().st_size)
    return [*lines, f"Wrote {output}: {counted(len(model.commands), 'command')}, {size}"]
