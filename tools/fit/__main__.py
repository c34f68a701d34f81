"""Refits the mixers: `python -m tools.fit LOGS`, which is what `make weights` runs."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import click
import numpy as np
from threadpoolctl import threadpool_limits

from cryptic_shell.base.files import shipped
from cryptic_shell.base.parallel import in_processes
from cryptic_shell.cli.common.output import progress
from cryptic_shell.errors import CrypticError
from cryptic_shell.predict.correct.table import INPUTS as CORRECTION_INPUTS
from cryptic_shell.predict.features.table import INPUTS as CHARACTER_INPUTS
from cryptic_shell.predict.mixer import Mixer, packed, read_mixer
from tools.fit import corpus
from tools.fit.descent import Examples, Schedule, fit, loss
from tools.fit.examples import Gatherer, characters, corrections, from_one

# Chosen by hand: the widths for a key's time, and the epochs for a refit's.
CHARACTERS = Schedule(widths=(96, 48), epochs=8, decay=0.01, batch=512)
CORRECTIONS = Schedule(widths=(32, 16), epochs=12, decay=0.05, batch=128, members=4)
_UNFITTED = Mixer(*[np.empty(0)] * 6)  # evidence for characters is gathered without asking a mixer
_QUICK_STEP = 11  # people, of whom one is used. It is odd, because the kinds of people take turns


@click.command()
@click.argument(
    "logs", type=click.Path(exists=True, file_okay=False, path_type=Path), required=False
)
@click.option(
    "--quick",
    type=click.Choice(["characters", "corrections"]),
    help="Refit only this mixer, on few people, and print its loss on others. "
    "To try a feature, not to ship.",
)
def main(logs: Path | None, quick: str | None) -> None:
    """Fit models/weights.msgpack on every second log of the folder LOGS, and on simulated people.

    Without LOGS, only the simulated ones are used, which predicts real people worse.
    """
    # For the workers: the matrices are too small for threads.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    threadpool_limits(1)
    real = corpus.real_people(corpus.halves(logs)[0]) if logs else ()
    people = [*real, *corpus.agents(), *corpus.programmers(), *corpus.routine_workers()]
    others: list[corpus.Person] = []
    if quick:
        people, others = people[::_QUICK_STEP], people[_QUICK_STEP // 2 :: 2 * _QUICK_STEP]
    try:
        first = read_mixer("characters", CHARACTER_INPUTS) if quick == "corrections" else None
        second = read_mixer("corrections", CORRECTION_INPUTS) if quick == "characters" else None
    except CrypticError as error:
        raise click.ClickException(str(error)) from None
    first = first or _fitted(characters, _UNFITTED, CHARACTERS, people, others)
    second = second or _fitted(corrections, first, CORRECTIONS, people, others)
    weights = packed(
        {"characters": (first, CHARACTER_INPUTS), "corrections": (second, CORRECTION_INPUTS)}
    )
    shipped("weights.msgpack").write_bytes(weights)
    warning = ". Do not commit it: git can restore it" if quick else ""
    click.echo(f"Wrote models/weights.msgpack{warning}")


def _fitted(
    gather: Gatherer,
    known: Mixer,
    schedule: Schedule,
    people: Sequence[corpus.Person],
    others: Sequence[corpus.Person],
) -> Mixer:
    """`known` is the mixer for characters, which the gathering may ask. `others` are held out."""
    examples = _gathered(gather, known, people)
    click.echo(f"{gather.__name__}: fitting {len(examples.sizes):,} examples")
    mixer = fit(examples, schedule)
    click.echo(f"  {loss(mixer, examples):.3f} bits each")
    if others:
        click.echo(
            f"  {loss(mixer, _gathered(gather, known, others)):.3f} bits each on people held out"
        )
    return mixer


def _gathered(gather: Gatherer, known: Mixer, people: Sequence[corpus.Person]) -> Examples:
    parts = []
    with progress(f"Replaying {len(people)} people", len(people)) as advance:
        for found in in_processes(partial(from_one, gather, known), people):
            parts += found
            advance()
    return Examples.together(parts)


if __name__ == "__main__":
    main()
