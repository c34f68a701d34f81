"""`cryptic suggest`."""

from dataclasses import asdict
from pathlib import Path

import click

from cryptic_shell.base.text import json_line, printable
from cryptic_shell.cli.common.options import (
    cwd_option,
    language_option,
    method_option,
    model_options,
    open_engine_at,
)
from cryptic_shell.cli.common.output import print_table


@click.command("suggest")
@click.argument("text", default="")
@model_options
@language_option
@method_option
@cwd_option
@click.option("--explain", is_flag=True, help="Show the evidence for each character.")
@click.option("--json", "as_json", is_flag=True, help="Print text, confidence and word_end.")
def command(
    text: str,
    model: Path | None,
    profile: str | None,
    language: str | None,
    method: str,
    cwd: str | None,
    explain: bool,
    as_json: bool,
) -> None:
    """Print the suggestion for a half-typed line, or nothing if there is none.

    \b
    Example:
      cryptic suggest "git c" -p bash --explain
    """
    if explain and method != "mixed":
        raise click.UsageError(
            "--explain shows the mixer's evidence, which --method thesis does not use"
        )
    engine, surroundings = open_engine_at(model, profile, language, cwd)
    found = engine.suggest(text, cwd, surroundings=surroundings, method=method)
    if as_json:
        click.echo(json_line(found and asdict(found)))
    elif found:
        click.echo(printable(found.text))
    if found and explain and not as_json:
        rows = []
        for character, chance, shares, hints in engine.explain(text, found.text, cwd, surroundings):
            evidence = [f"{tree} {share:.0%}" for tree, share in list(shares.items())[:3]]
            rows.append([repr(character), 100 * chance, " · ".join(hints + evidence)])
        click.echo()
        print_table(
            ["next", "chance", "strongest evidence"], rows, f"Confidence {found.confidence:.0%}"
        )
