"""What commands print besides their results."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

import click

from cryptic_shell.base.text import printable

_PIPE_WIDTH = 200  # columns; room for any usual table


def warn(message: str) -> None:
    click.echo(f"cryptic: {printable(message)}", err=True)


def confirm(question: str, default: bool = False) -> bool:
    """Ask on stderr. Ctrl-C and Ctrl-D end the question's row, as an answer does."""
    try:
        return click.confirm(question, default, err=True)
    except click.Abort:
        click.echo(err=True)
        raise


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]], title: str = "") -> None:
    """A table on stdout. Numbers go right, floats to one decimal. No cell is read as markup."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    rows = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for i, name in enumerate(header):
        numeric = any(isinstance(row[i], int | float) for row in rows)
        table.add_column(Text(name), justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(_cell(value)) for value in row))
    console = Console(width=page_width())
    if title:
        console.print(Text(printable(title), style="bold"))
    console.print(table)


def page_width() -> int:
    """The columns that output may take."""
    from rich.console import Console

    console = Console()
    return console.width if console.is_terminal else _PIPE_WIDTH


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.1f}"
    return "" if value is None else printable(str(value))


@contextmanager
def progress(description: str, total: int | None) -> Iterator[Callable[[], None]]:
    """A bar on stderr, if that is a terminal. Call what it yields for each step done."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(
        console=console, transient=True, disable=not console.is_terminal, redirect_stdout=False
    ) as bar:
        task = bar.add_task(description, total=total)
        yield lambda: bar.advance(task)


def file_size(size: int) -> str:
    from rich.filesize import decimal

    return decimal(size)
