"""A replay's results as one HTML page that needs nothing else."""

from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

from cryptic_shell.base.text import printable
from cryptic_shell.replay.measures import LEGEND, MEASURES, Figures

Results = Mapping[str, Figures]
_COLOURS = ("#0a7ea4", "#8a8a8a", "#d1731a", "#7a5cc0", "#3a9a54")
_STYLE = """:root{color-scheme:light dark}
body{font:15px system-ui,sans-serif;max-width:52em;margin:2em auto;padding:0 1em}
table{border-collapse:collapse}td,th{padding:.3em .7em;text-align:right;border-bottom:1px solid #8884}
td:first-child{text-align:left}svg{width:100%;height:auto}svg text{fill:currentColor;font-size:13px}"""


def is_page(path: Path) -> bool:
    """Whether the file starts as an HTML page does."""
    with path.open("rb") as file:
        start = file.read(1024).decode("utf-8-sig", "replace")
    return start.lstrip().lower().startswith(("<!doctype html", "<html"))


def page(
    title: str, results: Results, curve: Mapping[int, Results], sentences: Sequence[str]
) -> str:
    said = "".join(f"<p>{escape(sentence)}</p>" for sentence in sentences)
    legend = "<br>".join(
        f"<b>{measure}</b>: {escape(meaning)}" for measure, meaning in LEGEND.items()
    )
    header = "".join(f"<th>{measure}</th>" for measure in MEASURES)
    rows = "".join(
        f"<tr><td>{escape(name)}</td>{''.join(f'<td>{found[m]:.1f}</td>' for m in MEASURES)}</tr>"
        for name, found in results.items()
    )
    title = escape(printable(title))
    return (
        f'<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>Replay of {title}</title>'
        f"<style>{_STYLE}</style><h1>Replay of {title}</h1>"
        f"{said}<table><tr><th></th>{header}</tr>{rows}</table><p>{legend}</p>"
        f"<h2>Keys saved</h2>{_bars(results)}"
        f"<h2>Keys saved, by commands trained on</h2>{_lines(curve)}</html>\n"
    )


def _bars(results: Results) -> str:
    bars = "".join(
        f'<text x="0" y="{28 * i + 17}">{escape(name)}</text>'
        f'<rect x="160" y="{28 * i + 2}" width="{6 * found["saved"]:.0f}" height="22" fill="{colour}"/>'
        f'<text x="{166 + 6 * found["saved"]:.0f}" y="{28 * i + 17}">{found["saved"]:.1f}%</text>'
        for i, ((name, found), colour) in enumerate(zip(results.items(), _COLOURS, strict=False))
    )
    return f'<svg viewBox="0 0 820 {28 * len(results)}" role="img">{bars}</svg>'


def _lines(curve: Mapping[int, Results]) -> str:
    xs = {size: 60 + 560 * i // max(len(curve) - 1, 1) for i, size in enumerate(curve)}
    parts = [
        f'<text x="{x}" y="335" text-anchor="middle">{size:,}</text>' for size, x in xs.items()
    ]
    for share in range(0, 101, 20):
        y = 310 - 3 * share
        parts.append(
            f'<path d="M45 {y}H635" stroke="#8884"/><text x="0" y="{y + 4}">{share}%</text>'
        )
    for i, (name, colour) in enumerate(zip(next(iter(curve.values())), _COLOURS, strict=False)):
        points = [
            (xs[size], round(310 - 3 * results[name]["saved"])) for size, results in curve.items()
        ]
        path = " ".join(f"{x},{y}" for x, y in points)
        parts.append(
            f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2.5"/>'
        )
        parts += [f'<circle cx="{x}" cy="{y}" r="4" fill="{colour}"/>' for x, y in points]
        parts.append(f'<text x="655" y="{20 + 22 * i}" style="fill:{colour}">{escape(name)}</text>')
    return f'<svg viewBox="0 0 820 345" role="img">{"".join(parts)}</svg>'
