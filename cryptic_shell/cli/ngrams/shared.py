"""The options and the output that the `ngrams` commands share."""

import sys
from collections.abc import Iterable
from pathlib import Path

import click

from cryptic_shell.base.files import write_private
from cryptic_shell.cli.common.inputs import FILE
from cryptic_shell.cli.common.overwriting import check_output

ORDER = click.IntRange(1, 100)
UNITS = click.Choice(["word", "char", "command"])

seed_option = click.option(
    "--seed", default=0, show_default=True, help="Another seed, another result."
)
output_option = click.option(
    "-o", "--output", type=FILE, help="Write to this file, not to standard output."
)
join_option = click.option(
    "--join", is_flag=True, help="Read all lines as one, with single spaces."
)
words_option = click.option(
    "--words",
    "split",
    type=click.Choice(["auto", "spaces", "learnt"]),
    default="auto",
    help="Cut words at spaces, or where the segmenter does, if auto chooses badly.",
)


def write_lines(lines: Iterable[str], output: Path | None, kind: str = "table") -> None:
    """As UTF-8, whatever the locale. Only a file of the same `kind` is replaced."""
    from cryptic_shell.workbench.model_file import is_model
    from cryptic_shell.workbench.table_file import is_table

    content = (f"{line}\n".encode() for line in lines)
    if output and str(output) != "-":
        check_output(output, "-o", (), f"a {kind}", is_table if kind == "table" else is_model)
        write_private(output, b"".join(content))
    else:
        sys.stdout.buffer.writelines(content)
