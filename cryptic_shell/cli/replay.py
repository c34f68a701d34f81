"""`cryptic replay`."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import click

from cryptic_shell.base.files import write_private
from cryptic_shell.base.text import json_line
from cryptic_shell.cli.common.options import language_option, method_option
from cryptic_shell.cli.common.output import counted, progress, warn
from cryptic_shell.cli.common.overwriting import check_output
from cryptic_shell.cli.common.reading import log_options, read_log
from cryptic_shell.errors import CrypticError


def _sizes(context: click.Context, parameter: click.Parameter, text: str | None) -> list[int]:
    if text and not re.fullmatch(r"[0-9]{1,9}(,[0-9]{1,9})*", text):
        raise click.BadParameter("give numbers with commas between them, such as 100,1000")
    return [int(part) for part in text.split(",")] if text else []


@click.command("replay")
@click.argument("logs", nargs=-1, type=click.Path(path_type=Path))
@click.option(
    "-p",
    "--profile",
    "profiles",
    multiple=True,
    metavar="NAME",
    help="Replay this profile's history.",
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
@click.option("--frozen", is_flag=True, help="Do not learn during the replay.")
@click.option(
    "--typos", type=click.FloatRange(0, 1), default=0, help="Mistype this share of the commands."
)
@click.option("--seed", default=0, help="For the random split and the typos.")
@click.option("--curve", is_flag=True, help="Draw the comparison and the learning curve.")
@click.option("--sizes", callback=_sizes, metavar="N,N,...", help="The curve's corpus sizes.")
@click.option(
    "--html",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write a report with both charts.",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@language_option
@log_options
def command(
    logs: tuple[Path, ...], profiles: tuple[str, ...], method: str, split: str, last: int, frozen: bool,
    typos: float, seed: int, curve: bool, sizes: list[int], html: Path | None, as_json: bool,
    language: str | None, format: str | None, encoding: str | None,
) -> None:  # fmt: skip
    """Measure keys saved and more on logs, one a person, beside other tools' rules.

    \b
    Examples:
      cryptic replay ~/.zsh_history --last 500 --curve
      cryptic replay -p work --last 0
      cryptic replay logs/ --method thesis --split random --frozen --typos 0.1
    """
    from cryptic_shell.cli.common import replay_text as text
    from cryptic_shell.language.language import PLAIN, Language
    from cryptic_shell.logs.reader import log_paths
    from cryptic_shell.privacy.gate import Gate
    from cryptic_shell.replay.contest import Contestants, contest, curve_sizes
    from cryptic_shell.replay.methods import Ours
    from cryptic_shell.replay.peers import PEERS
    from cryptic_shell.replay.protocol import Protocol
    from cryptic_shell.replay.report import is_page, page
    from cryptic_shell.storage.profile import Profile

    if not logs and not profiles:
        raise click.UsageError("name a log (- for standard input), or a profile with -p")
    title = ", ".join([*map(str, logs), *(f"profile {name}" for name in profiles)])
    paths = log_paths(logs)
    if html:
        check_output(html, "--html", paths, "an HTML page", is_page)
    chosen = Language.named(language) if language else None
    histories = [read_log(path, format, encoding) for path in paths]
    for name in profiles:
        with Profile.existing(name) as profile:
            histories.append(profile.commands())
            chosen = chosen or profile.language
    gate = Gate(chosen or PLAIN, warn)
    commands = [list(gate.learnable(history)) for history in histories]
    ours = "cryptic-shell" if method == "mixed" else "thesis method"
    contestants: Contestants = {
        ours: partial(Ours, language=chosen, method=method),
        **PEERS,
    }
    protocol = Protocol(split, last, frozen, typos, seed)
    sizes = sizes or (list(curve_sizes(commands)) if curve or html else [])
    with progress("Replaying", len(commands) * (1 + len(sizes))) as advance:
        results = contest(commands, contestants, protocol, advance)
        if not results[ours]["commands"]:
            raise CrypticError(f"{title}: no accepted command is left to score")
        points = {
            size: contest(commands, contestants, replace(protocol, size=size), advance)
            for size in sizes
        }

    sentences = text.findings(results, protocol, len(commands))
    if as_json:
        rows = [{"size": size, **found[ours]} for size, found in points.items()]
        peers = {name: results[name] for name in PEERS}
        click.echo(json_line({"method": method, **results[ours], "peers": peers, "curve": rows}))
    else:
        text.print_results(results, points, sentences)
    if (scored := int(results[ours]["commands"])) < text.FEW:
        warn(
            f"only {counted(scored, 'command')} scored: with under {text.FEW}, the figures mean little"
        )
    if html:
        write_private(
            html, page(title, results, points, [*sentences, f"{text.caption(results)}."]).encode()
        )
