"""`cryptic ngrams patterns`."""

from pathlib import Path

import click

from cryptic_shell.cli.common.inputs import GivenInputs, takes_inputs
from cryptic_shell.cli.ngrams.shared import join_option, output_option, words_option, write_lines


@click.command()
@takes_inputs
@click.option(
    "-F",
    "--window",
    type=click.IntRange(1, 5),
    default=3,
    show_default=True,
    help="Words each side of the pivot.",
)
@click.option(
    "--min-count",
    type=click.IntRange(1),
    default=2,
    show_default=True,
    help="Leave out rarer ones.",
)
@click.option(
    "--top", type=click.IntRange(0), default=50, show_default=True, help="How many; 0 for all."
)
@click.option("--gaps", is_flag=True, help="Only patterns that have a gap.")
@join_option
@words_option
@output_option
def patterns(
    inputs: GivenInputs,
    window: int,
    min_count: int,
    top: int,
    gaps: bool,
    join: bool,
    split: str,
    output: Path | None,
) -> None:
    """Print word patterns, with _ for a gap, by Mutual Expectation.

    \b
    Example:
      cryptic ngrams patterns agent.log --gaps --top 20
    """
    from cryptic_shell.workbench import Corpus, Unit, find_patterns, lines_of
    from cryptic_shell.workbench.cells import csv_row

    lines = lines_of(inputs.commands(), Unit.WORD, split, join)
    corpus = Corpus([line.split() for line in lines])
    rows = ["ngram,count,normalized_expectation,mutual_expectation"]
    for found in find_patterns(corpus, window, min_count, top or None, gaps):
        numbers = (found.count, f"{found.normalized:.6g}", f"{found.mutual:.6g}")
        rows.append(csv_row(str(found), numbers))
    write_lines(rows, output)
