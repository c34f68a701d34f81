"""`cryptic ngrams count`, `lookup`, `stats` and `convert`."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from cryptic_shell.base.command import Command
from cryptic_shell.base.text import json_line, printable
from cryptic_shell.cli.common.inputs import FILE, GivenInputs, one_after_another, takes_inputs
from cryptic_shell.cli.common.options import json_option
from cryptic_shell.cli.common.output import print_table, warn
from cryptic_shell.cli.common.reading import log_options
from cryptic_shell.cli.ngrams.shared import (
    ORDER,
    UNITS,
    join_option,
    output_option,
    seed_option,
    words_option,
    write_lines,
)

if TYPE_CHECKING:
    from cryptic_shell.workbench import Table, Unit

unit_option = click.option("--unit", type=UNITS, help="What to count.  [default: word]")


@click.command()
@takes_inputs
@unit_option
@click.option("-n", type=ORDER, help="The n-grams' length.  [default: 2]")
@click.option("--markers", is_flag=True, help="Mark the start and the end of each line.")
@join_option
@words_option
@click.option("--remove", multiple=True, metavar="NGRAM", help="Leave this n-gram out.")
@click.option("--top", type=click.IntRange(1), metavar="K", help="Only the K commonest.")
@output_option
def count(
    inputs: GivenInputs,
    unit: str | None,
    n: int | None,
    markers: bool,
    join: bool,
    split: str,
    remove: tuple[str, ...],
    top: int | None,
    output: Path | None,
) -> None:
    """Print a table of n-gram counts as CSV.

    FILES are texts, logs, or tables to add to. An n-gram stays within a line, unless --join is
    given.

    \b
    Examples:
      cryptic ngrams count book.txt --unit char -n 3 --join -o book.csv
      cryptic ngrams count book.csv sequel.txt --join
      cryptic ngrams count -p work --unit command --top 10
    """
    from cryptic_shell.workbench import csv_lines

    tables, lines, kind = _read(inputs, unit, split, join)
    table = _added_up(tables, lines, kind, n or _usual_length(tables), markers)
    if not table.total:
        hint = "; --join counts across lines" if len(lines) > 1 else ""
        warn(f"{inputs.name}: no {kind} {table.n}-grams{hint}")
    for ngram in remove:
        if not table.remove(ngram):
            warn(f"{ngram!r} is not in the table")
    header, *rows = csv_lines(table)
    write_lines([header, *rows[:top]], output)


@click.command()
@click.argument("ngram")
@takes_inputs
@unit_option
@click.option(
    "-n", type=ORDER, help="The n-grams' length.  [default: NGRAM's, and one more for followers]"
)
@join_option
@words_option
@click.option("--top", type=click.IntRange(1), default=10, metavar="K", help="How many followers.")
@json_option
def lookup(
    inputs: GivenInputs,
    ngram: str,
    unit: str | None,
    n: int | None,
    join: bool,
    split: str,
    top: int,
    as_json: bool,
) -> None:
    """Show an n-gram's count and what follows it.

    \b
    Examples:
      cryptic ngrams lookup git ~/.bash_history
      cryptic ngrams lookup "ice cream" book.csv --json
    """
    tables, lines, kind = _read(inputs, unit, split, join)
    size = len(kind.symbols(ngram))
    if not size:
        raise click.UsageError("NGRAM is empty")
    if tables and not n:
        n = tables[0].n
    if n and size > n:
        raise click.UsageError(f"{ngram!r} is longer than the table's {kind} {n}-grams")
    own = _added_up(tables, lines, kind, n or size)
    longer = own if n else _added_up([], lines, kind, size + 1)
    followers = longer.followers(ngram, top)
    times, share = own.count(ngram), own.frequency(ngram)
    if as_json:
        found = {"ngram": ngram, "count": times, "frequency": share, "followers": dict(followers)}
        click.echo(json_line(found))
        return
    click.echo(f"{printable(ngram)}: {times} of {own.total} ({share:.2%})")
    if followers:
        print_table(("followed by", "count"), followers)


@click.command()
@takes_inputs
@unit_option
@click.option("-n", type=ORDER, help="The longest n-grams.  [default: 2]")
@join_option
@words_option
@json_option
def stats(
    inputs: GivenInputs, unit: str | None, n: int | None, join: bool, split: str, as_json: bool
) -> None:
    """Show how many n-grams there are, unique and in all.

    \b
    Example:
      cryptic ngrams stats book.txt -n 3
    """
    from cryptic_shell.workbench import convert_table

    tables, lines, kind = _read(inputs, unit, split, join)
    rows = []
    for size in range(1, (n or _usual_length(tables)) + 1):
        parts = [table if table.n == size else convert_table(table, kind, size) for table in tables]
        table = _added_up(parts, lines, kind, size)
        rows.append({"n": size, "unique": table.unique, "total": table.total})
    if as_json:
        click.echo(json_line({"unit": kind, "ngrams": rows}))
    else:
        print_table(list(rows[0]), (list(row.values()) for row in rows))


@click.command()
@click.argument("table", type=FILE)
@click.option("--to", "unit", type=UNITS, help="The new table's unit.  [default: the same]")
@click.option("-n", type=ORDER, default=1, show_default=True, help="The new n-grams' length.")
@click.option(
    "--from", "source", type=UNITS, help="TABLE's unit, if it does not say and is misjudged."
)
@click.option(
    "--score", type=FILE, metavar="TEXT", help="Print precision and recall against TEXT instead."
)
@click.option("--json", "as_json", is_flag=True, help="Print the score as JSON.")
@seed_option
@output_option
@log_options
def convert(
    table: Path,
    unit: str | None,
    n: int,
    source: str | None,
    score: Path | None,
    as_json: bool,
    seed: int,
    output: Path | None,
    format: str | None,
    encoding: str | None,
) -> None:
    """Turn a table into words, characters or shorter n-grams.

    \b
    Examples:
      cryptic ngrams convert pairs.csv --to char -n 4
      cryptic ngrams convert chars.csv --to word -n 1 --score book.txt
    """
    from cryptic_shell.workbench import Unit, convert_table, csv_lines, read_table

    if as_json and not score:
        raise click.UsageError("--json needs --score")
    given = read_table(table, Unit(source) if source else None, encoding)
    text = GivenInputs([score], (), format, encoding).commands() if score else None
    result = convert_table(given, unit or given.unit, n, seed, warn)
    if output or text is None:
        write_lines(csv_lines(result), output)
    if text is not None:
        is_one_line = given.first.total() <= 1
        _print_scores(result, text, is_one_line, as_json)


def _print_scores(result: "Table", text: list[Command], join: bool, as_json: bool) -> None:
    from cryptic_shell.workbench import Table, lines_of, scores

    truth = Table.of(lines_of(text, result.unit, "spaces", join), result.unit, result.n)
    found = scores(result.counts, truth.counts)
    if as_json:
        click.echo(json_line({name: asdict(value) for name, value in found.items()}))
    else:
        for name, value in found.items():
            click.echo(f"{name}: precision {value.precision:.4f}, recall {value.recall:.4f}")


def _usual_length(tables: "list[Table]") -> int:
    return tables[0].n if tables else 2


def _read(
    inputs: GivenInputs, unit: str | None, split: str, join: bool
) -> "tuple[list[Table], list[str], Unit]":
    """The tables among the inputs, the lines of the others, and the unit."""
    from cryptic_shell.workbench import Table, Unit, is_table, lines_of, read_table

    def read(one: GivenInputs) -> Table | list[Command]:
        if one.files and not one.format and is_table(one.files[0], one.encoding):
            table = read_table(one.files[0], Unit(unit) if unit else None, one.encoding)
            return replace(table, name=one.name)
        return one.commands()

    parts = inputs.each(read)
    tables = [part for part in parts if isinstance(part, Table)]
    usual = tables[0].unit if tables else Unit.WORD
    kind = Unit(unit or usual)
    commands = one_after_another([part for part in parts if isinstance(part, list)])
    return tables, lines_of(commands, kind, split, join), kind


def _added_up(
    tables: "list[Table]", lines: list[str], unit: "Unit", n: int, markers: bool = False
) -> "Table":
    from cryptic_shell.workbench import Table

    total = Table.of(lines, unit, n, markers)
    for table in tables:
        total.grow(table)
    return total
