"""`cryptic thesis`."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING

import click

from cryptic_shell.base.command import Command
from cryptic_shell.base.files import write_private
from cryptic_shell.base.text import json_line
from cryptic_shell.cli.common.inputs import GivenInputs, takes_inputs
from cryptic_shell.cli.common.output import counted, progress
from cryptic_shell.cli.common.overwriting import check_output
from cryptic_shell.cli.common.replaying import PersonLog, person_log, replay_options, run_contests

if TYPE_CHECKING:
    from cryptic_shell.replay.charts import Curve
    from cryptic_shell.replay.protocol import Protocol
    from cryptic_shell.replay.report import Part

_PARAGRAPH = 500  # characters; a longer line is prose, which nobody types as one command
_WRAPPED = 60  # characters in each of the lines that it is typed as
_KEYS = 1000  # typed for each point of a curve, which then takes some ten seconds
_FEWEST = 60  # lines typed, however long they are; some may be rejected ones, which do not count
_RATIOS = ("acsr", "mcsr", "racsr")


@click.command("thesis")
@takes_inputs
@click.option(
    "--last",
    type=click.IntRange(0),
    help="Commands scored in each log; 0 for all held out.  [default: some 1,000 keys in all]",
)
@click.option(
    "--typos",
    type=click.FloatRange(0, 1),
    default=0.1,
    show_default=True,
    help="Mistype this share of the commands.",
)
@click.option(
    "--svg", type=click.Path(dir_okay=False, path_type=Path), help="Also write 7.10 as a picture."
)
@replay_options
def command(
    inputs: GivenInputs, last: int | None, typos: float, svg: Path | None, seed: int,
    sizes: list[int], html: Path | None, as_json: bool, language: str | None,
) -> None:  # fmt: skip
    """Draw the thesis's chapter 7 for any text or log, for its method and ours.

    Figures 7.1 to 7.9 show how well words are found, and need a text with spaces to score
    against. Figure 7.10 shows ACSR, MCSR and RACSR as the corpus grows.

    \b
    Examples:
      cryptic thesis logs/
      cryptic thesis romeo-and-juliet.txt --html chapter7.html
    """
    from cryptic_shell.cli.common.drawing import print_report
    from cryptic_shell.language.language import Language
    from cryptic_shell.replay.charts import Chart, learning_curve
    from cryptic_shell.replay.protocol import Protocol
    from cryptic_shell.replay.report import Heading, is_page, is_picture, page
    from cryptic_shell.replay.svg import picture

    if html:
        check_output(html, "--html", inputs.files, "an HTML page", is_page)
    if svg:
        check_output(svg, "--svg", inputs.files, "an SVG picture", is_picture)
    chosen = Language.named(language) if language else None
    logs = inputs.each(GivenInputs.commands)
    people = [person_log(_typable(log), chosen) for log in logs]
    if last is None:
        last = _affordable(people)
    protocol = Protocol("random", last, frozen=True, typos=typos, seed=seed)

    curve = _curve(people, protocol, sizes, inputs.name)
    ratios = [learning_curve(f"7.10 {name.upper()}", curve, name) for name in _RATIOS]
    parts = [
        *_word_figures(logs),
        Heading("7.10: completing and correcting, by corpus size"),
        _method(curve, protocol),
        *ratios,
    ]
    if as_json:
        figures = [asdict(part) for part in parts if isinstance(part, Chart)]
        click.echo(json_line({"figures": figures}))
    else:
        print_report(parts)
    if html:
        write_private(html, page(f"The thesis's chapter 7, on {inputs.name}", parts).encode())
    if svg:
        write_private(svg, picture(ratios).encode())


def _typable(log: Sequence[Command]) -> list[Command]:
    commands = []
    for whole in log:
        is_prose = len(whole.text) > _PARAGRAPH
        lines = textwrap.wrap(whole.text, _WRAPPED) if is_prose else [whole.text]
        commands += [replace(whole, text=line) for line in lines]
    return commands


def _affordable(people: Sequence[PersonLog]) -> int:
    """How many lines of each log to type."""
    lengths = [len(command.text) for person in people for command in person.commands]
    lines = max(_KEYS / fmean(lengths or [1]), _FEWEST)
    return math.ceil(lines / len(people))


def _curve(
    people: Sequence[PersonLog], protocol: "Protocol", sizes: Sequence[int], title: str
) -> "Curve":
    from cryptic_shell.replay.contest import Replay, curve_sizes
    from cryptic_shell.replay.methods import METHOD_NAMES, Ours
    from cryptic_shell.replay.peers import FLOOR, PEERS
    from cryptic_shell.replay.play import RatioScorer

    def replay(person: PersonLog, size: int) -> Replay:
        methods = {
            name: partial(Ours, language=person.language, method=method)
            for method, name in METHOD_NAMES.items()
        }
        plan = replace(protocol, size=size).plan(person.commands)
        return Replay(person.commands, plan, {**methods, FLOOR: PEERS[FLOOR]}, RatioScorer)

    sizes = sizes or curve_sizes([person.commands for person in people], protocol)
    groups = [[replay(person, size) for person in people] for size in sizes]
    return dict(zip(sizes, run_contests(groups, title), strict=True))


def _method(curve: "Curve", protocol: "Protocol") -> str:
    results = next(iter(curve.values()))
    scored = counted(int(next(iter(results.values()))["commands"]), "line")
    return (
        f"A random tenth is held out, and nothing is learnt from it. Scored: {scored}, typed"
        f" key by key, about {protocol.typos:.0%} of them with a simulated typo. After each key,"
        " the corrected and completed line is compared with the one that was meant. ACSR is the"
        " mean share of it that is right, MCSR the most within the first two thirds, and RACSR"
        " leaves out the finished words."
    )


def _word_figures(logs: Sequence[Sequence[Command]]) -> "list[Part]":
    from cryptic_shell.replay.report import Heading
    from cryptic_shell.replay.word_figures import WordFigures, has_spaces_to_score

    spaced = []
    for log in logs:
        lines = [command.text for command in log if command.ok]
        if has_spaces_to_score(lines):
            spaced += lines
    if not spaced:
        return [
            Heading("7.1 to 7.9: finding words"),
            "Most of this text has no spaces between words, so there is nothing to score against."
            " For that reason the thesis drew these figures for an English play. Give any text"
            " with spaces to see them.",
        ]
    figures = WordFigures(spaced)
    with progress("Finding words", figures.steps) as advance:
        return figures.parts(advance)
