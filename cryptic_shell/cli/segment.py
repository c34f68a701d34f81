"""`cryptic segment`."""

from itertools import chain

import click

from cryptic_shell.base.text import json_line, printable
from cryptic_shell.cli.common.inputs import GivenInputs, takes_inputs
from cryptic_shell.cli.common.output import print_table
from cryptic_shell.errors import CrypticError

_LABEL = len("ranked vote ")  # columns before a row of --explain


@click.command("segment")
@takes_inputs
@click.option("--score", is_flag=True, help="Strip the text's spaces, segment it, and compare.")
@click.option("--explain", is_flag=True, help="Show the votes at each gap.")
@click.option("--fine", is_flag=True, help="Miss few boundaries, at the price of false ones.")
@click.option(
    "--vote",
    type=click.Choice(["ranked", "equal"]),
    default="ranked",
    show_default=True,
    help="How the criteria vote.",
)
@click.option("--json", "as_json", is_flag=True, help="With --score, print JSON.")
def command(
    inputs: GivenInputs, score: bool, explain: bool, fine: bool, vote: str, as_json: bool
) -> None:
    """Learn the words of a text or log from it alone, and print it with spaces between them.

    \b
    Examples:
      cryptic segment logs/
      cryptic segment --score romeo-and-juliet.txt
    """
    from cryptic_shell.replay.word_figures import has_spaces_to_score
    from cryptic_shell.segment.segmenter import FINE, TEXT_SAMPLE, Segmenter

    if as_json and (explain or not score):
        raise click.UsageError("--json goes with --score alone")
    lines = list(chain.from_iterable(inputs.each(_lines)))
    gold = [line.split() for line in lines if line.strip()]
    if not gold:
        raise CrypticError(f"{inputs.name}: holds no text")
    if score:
        if not has_spaces_to_score(lines):
            raise CrypticError(
                f"{inputs.name}: most of it has no spaces between words,"
                " so there is nothing to score against"
            )
        lines = ["".join(words) for words in gold]
    segmenter = Segmenter.learn(lines, False if score else None, vote, sample=TEXT_SAMPLE)
    split = [segmenter.split(line, bonus=FINE if fine else 0) for line in lines]
    if explain:
        _explain([words for words in split if words])
    if score:
        _score(gold, split, as_json)
    if not (score or explain):
        for words in split:
            click.echo(printable(" ".join(word.strip() for word in words)))


def _lines(single: GivenInputs) -> list[str]:
    """A text's lines as they are, blank ones too, or the accepted commands of a log."""
    from cryptic_shell.logs.source import read_text
    from cryptic_shell.workbench.inputs import is_log

    if single.files and not is_log(single.files[0], single.format, single.encoding):
        return list(read_text(single.files[0], single.encoding))
    return single.lines()


def _score(gold: list[list[str]], split: list[list[str]], as_json: bool) -> None:
    from cryptic_shell.segment.score import MEASURES, ballots, marked, score

    final = marked(split)
    cuts = {
        "cut everywhere": final | True,
        **ballots(["".join(words) for words in gold]),
        "final": final,
    }
    scores = {name: score(gold, flags) for name, flags in cuts.items()}
    if as_json:
        click.echo(json_line(scores))
    else:
        header = [measure.replace("_f", " F").replace("_", " ") for measure in MEASURES]
        print_table(["", *header], [[name, *found.values()] for name, found in scores.items()])


def _explain(split: list[list[str]]) -> None:
    """Under each line, a row for each criterion and vote, with | at the gaps that it would cut."""
    from cryptic_shell.segment.score import ballots, marked

    lines = ["".join(words) for words in split]
    cuts = {**ballots(lines), "final": marked(split)}
    start = 1  # the flags cover all lines, with one place before each
    for line in lines:
        for name, flags in cuts.items():
            row = [line[0]]
            for i in range(1, len(line)):
                row += ["|" if flags[start + i] else " ", line[i]]
            click.echo(name.ljust(_LABEL) + printable("".join(row)))
        click.echo()
        start += len(line) + 1
