"""`cryptic segment`."""

from pathlib import Path

import click

from cryptic_shell.base.text import json_line, printable
from cryptic_shell.cli.common.output import print_table
from cryptic_shell.errors import CrypticError


@click.command("segment")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--score", is_flag=True, help="FILE is spaced: strip it, segment it, and compare.")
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
@click.option("--encoding", help="The file's encoding, if it is not found out.")
def command(
    file: Path,
    score: bool,
    explain: bool,
    fine: bool,
    vote: str,
    as_json: bool,
    encoding: str | None,
) -> None:
    """Learn the words of a text or log from it alone, and print it with spaces between them.

    \b
    Examples:
      cryptic segment agent.log
      cryptic segment --score romeo-and-juliet.txt
    """
    from cryptic_shell.segment.segmenter import FINE, TEXT_SAMPLE, Segmenter

    if as_json and (explain or not score):
        raise click.UsageError("--json goes with --score alone")
    given = _lines(file, encoding)
    gold = [line.split() for line in given if line.strip()]
    if not gold:
        raise CrypticError(f"{file}: holds no text")
    if score and all(len(words) == 1 for words in gold):
        raise CrypticError(
            f"{file}: has no spaces between words, so there is nothing to score against"
        )
    lines = ["".join(words) for words in gold] if score else given
    segmenter = Segmenter.learn(lines, False if score else None, vote, sample=TEXT_SAMPLE)
    split = [segmenter.split(line, bonus=FINE if fine else 0) for line in lines]
    if explain:
        _explain([words for words in split if words])
    if score:
        _score(gold, split, as_json)
    if not (score or explain):
        for words in split:
            click.echo(printable(" ".join(word.strip() for word in words)))


def _lines(file: Path, encoding: str | None) -> list[str]:
    """A text's lines as they are, or the accepted commands of a JSON Lines log."""
    from cryptic_shell.cli.common.reading import read_log
    from cryptic_shell.logs.source import read_text

    if ".jsonl" in file.suffixes:
        return [command.text for command in read_log(file, None, encoding) if command.ok]
    return list(read_text(file, encoding))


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
    start = 1
    for line in lines:
        for name, flags in cuts.items():
            gaps = ["", *("|" if cut else " " for cut in flags[start + 1 : start + len(line)])]
            click.echo(
                f"{name:12}{printable(''.join(gap + c for gap, c in zip(gaps, line, strict=True)))}"
            )
        click.echo()
        start += len(line) + 1
