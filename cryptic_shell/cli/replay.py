"""`cryptic replay`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from cryptic_shell.base.files import write_private
from cryptic_shell.base.text import json_line
from cryptic_shell.cli.common.options import method_option, with_wildcards
from cryptic_shell.cli.common.output import warn
from cryptic_shell.cli.common.overwriting import check_output
from cryptic_shell.cli.common.reading import log_options
from cryptic_shell.cli.common.replaying import (
    PersonLog,
    log_in_file,
    log_in_profile,
    replay_options,
    run_contests,
)

if TYPE_CHECKING:
    from cryptic_shell.base.command import Command
    from cryptic_shell.replay.charts import Curve
    from cryptic_shell.replay.contest import Replay, Results
    from cryptic_shell.replay.protocol import Protocol


@click.command("replay")
@click.argument("logs", nargs=-1, type=click.Path(path_type=Path), callback=with_wildcards)
@click.option(
    "-p", "--profile", "profiles", multiple=True, metavar="NAME", help="Replay its history."
)
@click.option(
    "-m",
    "--model",
    type=click.Path(path_type=Path),
    help="Validate this model on logs that it has not seen. The file is not changed.",
)
@method_option
@click.option(
    "--split",
    type=click.Choice(["time", "random"]),
    default="time",
    help="Halves in order, or a random 9:1.",
)
@click.option(
    "--last",
    type=click.IntRange(0),
    default=100,
    show_default=True,
    help="Commands scored in each log; 0 for all held out.",
)
@click.option("--frozen", is_flag=True, help="Learn nothing during the replay.")
@click.option(
    "--typos", type=click.FloatRange(0, 1), default=0, help="Mistype this share of the commands."
)
@click.option("--curve", is_flag=True, help="Draw the comparison and the learning curve.")
@replay_options
@log_options
def command(
    logs: tuple[Path, ...], profiles: tuple[str, ...], model: Path | None, method: str, split: str,
    last: int, frozen: bool, typos: float, curve: bool, seed: int, sizes: list[int],
    html: Path | None, as_json: bool, language: str | None, format: str | None,
    encoding: str | None,
) -> None:  # fmt: skip
    """Measure keys saved and ACSR on logs, beside other tools' rules.

    Each file is one person's log, and a folder stands for its files. The first half is trained
    on, unless -m gives a model.

    \b
    Examples:
      cryptic replay ~/.zsh_history --last 500 --curve
      cryptic replay june.log -m may.model
      cryptic replay -p work --last 0
      cryptic replay logs/ --method thesis --split random --frozen --typos 0.1
    """
    from cryptic_shell.cli.common.drawing import print_report
    from cryptic_shell.cli.common.findings import charts, findings, scoreboards
    from cryptic_shell.language.language import Language
    from cryptic_shell.logs.reader import log_paths
    from cryptic_shell.replay.contest import curve_sizes
    from cryptic_shell.replay.protocol import Protocol
    from cryptic_shell.replay.report import is_page, page
    from cryptic_shell.storage.model import Model

    if not logs and not profiles:
        raise click.UsageError("name a log (- for standard input), or a profile with -p")
    if model and (language or split != "time"):
        raise click.UsageError("-m goes without -l and --split: the model is trained already")
    title = ", ".join([*map(str, logs), *(f"profile {name}" for name in profiles)])
    paths = log_paths(logs, format, encoding)
    if html:
        check_output(html, "--html", paths, "an HTML page", is_page)
    chosen = Language.named(language) if language else None
    trained_on = None
    if model:
        trained = Model.load(model)
        chosen, trained_on = trained.language, trained.commands
    people = [log_in_file(path, chosen, format, encoding) for path in paths]
    people += [log_in_profile(name, chosen) for name in profiles]
    if trained_on and any(_is_within(person.commands, trained_on) for person in people):
        warn(f"{model} was trained on these very commands, so the figures flatter it")

    protocol = Protocol(split, last, frozen, typos, seed)
    if not sizes and (curve or html):
        sizes = curve_sizes([person.commands for person in people], protocol, trained_on)
    groups = [_replays(people, method, protocol, trained_on, model)]
    groups += [_replays(people, method, replace(protocol, size=n), trained_on) for n in sizes]
    results, *by_size = run_contests(groups, title)
    points = dict(zip(sizes, by_size, strict=True))

    said = findings(results, protocol, people, model)
    details = [*scoreboards(results), *charts(results, points)]
    if as_json:
        click.echo(json_line(_as_json(method, results, points)))
    else:
        print_report([*details, *said])  # what matters most comes last, where the eye is
    if html:
        write_private(html, page(f"Replay of {title}", [*said, *details]).encode())


def _replays(
    people: Sequence[PersonLog],
    method: str,
    protocol: "Protocol",
    trained_on: "Sequence[Command] | None",
    model: Path | None = None,
) -> "list[Replay]":
    from functools import partial

    from cryptic_shell.replay.contest import Replay
    from cryptic_shell.replay.methods import METHOD_NAMES, Ours
    from cryptic_shell.replay.peers import PEERS

    replays = []
    for commands, language in people:
        ours = partial(Ours, language=language, method=method, model=model)
        plan = protocol.plan(commands, trained_on)
        replays.append(Replay(commands, plan, {METHOD_NAMES[method]: ours, **PEERS}))
    return replays


def _is_within(log: "Sequence[Command]", trained_on: "Sequence[Command]") -> bool:
    """Whether the whole log is there, line for line."""

    def joined(commands: "Sequence[Command]") -> str:
        return "\0".join(["", *(command.text for command in commands), ""])

    return bool(log) and joined(log) in joined(trained_on)


def _as_json(method: str, results: "Results", curve: "Curve") -> dict[str, object]:
    ours, *others = results
    return {
        "method": method,
        **results[ours],
        "peers": {name: results[name] for name in others},
        "curve": [{"size": size, **found[ours]} for size, found in curve.items()],
    }
