"""A replay's results in words, and as tables and bars that fit the terminal."""

import textwrap
from collections.abc import Mapping

import click

from cryptic_shell.cli.common.output import counted, page_width, print_table
from cryptic_shell.replay.measures import LEGEND, MEASURES
from cryptic_shell.replay.protocol import Protocol
from cryptic_shell.replay.report import Results

_BAR = 40  # columns for 100%, where there is room
_NUMBER = len("100.0")
_GAP = 2  # between a table's columns
_PROSE = 100  # columns at most
FEW = 50  # scored commands


def caption(results: Results) -> str:
    ours = next(iter(results.values()))
    commands, typos = counted(int(ours["commands"]), "command"), counted(int(ours["typos"]), "typo")
    return f"Percentages over {commands} and {typos}"


def findings(results: Results, protocol: Protocol, logs: int) -> list[str]:
    """What the first contestant saves against the best of the others, and on which commands."""
    (name, ours), *others = results.items()
    rival, best = max(others, key=lambda other: other[1]["saved"])
    where = "each log" if logs > 1 else "the log"
    held = (
        f"the later half of {where}" if protocol.split == "time" else f"a random tenth of {where}"
    )
    scope = f"Scored: all that was held out, {held}, less rejected lines."
    if protocol.last:
        scope = (
            f"Scored: at most the last {counted(protocol.last, 'command')} of {where}'s held-out part."
            f" --last 0 scores all held out: {held}."
        )
    return [
        f"{name} would have saved you {ours['saved']:.1f}% of your keys;"
        f" the best other rule, {rival}, {best['saved']:.1f}%.",
        scope,
        "The other rows are rules, not the programs. They suggest as the program named does; their next"
        " command is the Up key's, or their ranking's; their fixes are difflib's and the nearest line.",
    ]


def print_results(results: Results, curve: Mapping[int, Results], sentences: list[str]) -> None:
    name, ours = next(iter(results.items()))
    shown = [measure for measure in MEASURES if ours["typos"] or measure not in ("fixed", "caught")]
    for i, part in enumerate(_parts(shown, page_width() - max(map(len, results)))):
        if i:
            click.echo()
        rows = [[who, *(row[measure] for measure in part)] for who, row in results.items()]
        print_table(["", *part], rows, "" if i else caption(results))
    click.echo()
    for sentence in sentences:
        _say(sentence)
    click.echo()
    for measure in shown:
        _say(f"{measure:8}{LEGEND[measure]}", indent=8)
    if curve:
        _draw("Keys saved", {who: row["saved"] for who, row in results.items()})
        _draw(
            "Keys saved, by commands trained on",
            {f"{n:,}": p[name]["saved"] for n, p in curve.items()},
        )


def _parts(measures: list[str], room: int) -> list[list[str]]:
    """As many columns in each part as fit beside the names."""
    parts: list[list[str]] = []
    for measure in measures:
        if parts and sum(_GAP + max(len(m), _NUMBER) for m in [*parts[-1], measure]) <= room:
            parts[-1].append(measure)
        else:
            parts.append([measure])
    return parts


def _say(text: str, indent: int = 0) -> None:
    width = max(min(page_width(), _PROSE), 2 * indent + 1)
    click.echo(textwrap.fill(text, width, subsequent_indent=" " * indent, break_on_hyphens=False))


def _draw(title: str, shares: Mapping[str, float]) -> None:
    full = min(_BAR, page_width() - max(map(len, shares)) - _NUMBER - 2 * _GAP)
    click.echo()
    print_table(
        ["", "%", ""], [[name, s, "█" * round(s * full / 100)] for name, s in shares.items()], title
    )
