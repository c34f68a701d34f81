"""A report is a list of parts, which a terminal prints and `page` makes into HTML."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path

from cryptic_shell.base.text import printable
from cryptic_shell.replay.charts import BarChart, Chart, LineChart
from cryptic_shell.replay.contest import Results
from cryptic_shell.replay.svg import picture


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Scoreboard:
    """A table with a row for each contestant, and a column for each measure in `meanings`."""

    results: Results
    meanings: Mapping[str, str]


Part = Heading | Scoreboard | Chart | str  # a string is a paragraph

_STYLE = """
:root { color-scheme: light dark }
body { font: 15px/1.4 system-ui, sans-serif; max-width: 1260px; margin: 2em auto; padding: 0 1em }
h1 { overflow-wrap: anywhere }
p { max-width: 50em }
div { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
td, th { padding: .2em .6em; text-align: right; border-bottom: 1px solid #8884 }
tr > :first-child { text-align: left }
figure { display: inline-block; vertical-align: top; width: min(400px, 100%); margin: 8px }
details { font-size: 12px }
"""


def page(title: str, parts: Iterable[Part]) -> str:
    """One HTML page that needs nothing else."""
    title = _escaped(title)
    lines = [
        "<!doctype html>",
        '<html lang="en"><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width">',
        f"<title>{title}</title><style>{_STYLE}</style><h1>{title}</h1>",
        *map(_html, parts),
        "</html>\n",
    ]
    return "\n".join(lines)


def is_page(path: Path) -> bool:
    return _start_of(path).startswith(("<!doctype html", "<html"))


def is_picture(path: Path) -> bool:
    return _start_of(path).startswith("<svg")


def _start_of(path: Path) -> str:
    with path.open("rb") as file:
        return file.read(1024).decode("utf-8-sig", "replace").lstrip().lower()


def _html(part: Part) -> str:
    match part:
        case Heading(text):
            return f"<h2>{_escaped(text)}</h2>"
        case Scoreboard(results, meanings):
            rows = {name: [row[measure] for measure in meanings] for name, row in results.items()}
            legend = [f"<b>{measure}</b>: {_escaped(said)}" for measure, said in meanings.items()]
            return f"{_table(list(meanings), rows)}<p>{'<br>'.join(legend)}</p>"
        case LineChart():
            numbers = _table(part.labels, part.series)
            return _figure(part, f"<details><summary>numbers</summary>{numbers}</details>")
        case BarChart():
            return _figure(part)
        case _:
            return f"<p>{_escaped(part)}</p>"


def _figure(chart: Chart, below: str = "") -> str:
    return f"<figure>{picture([chart], is_file=False)}{below}</figure>"


def _table(header: Sequence[str], rows: Mapping[str, Sequence[float | None]]) -> str:
    lines = [_row("th", ["", *header])]
    for name, values in rows.items():
        numbers = ["" if value is None else f"{value:.1f}" for value in values]
        lines.append(_row("td", [name, *numbers]))
    return f"<div><table>{''.join(lines)}</table></div>"


def _row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{_escaped(cell)}</{tag}>" for cell in cells) + "</tr>"


def _escaped(text: str) -> str:
    return escape(printable(text))
