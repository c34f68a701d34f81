"""`cryptic ngrams model`, `generate`, `perplexity` and `identify`."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from cryptic_shell.base.text import json_line, printable
from cryptic_shell.cli.common.inputs import FILE, GivenInputs, naming_errors, takes_inputs
from cryptic_shell.cli.common.options import json_option
from cryptic_shell.cli.common.output import warn
from cryptic_shell.cli.common.reading import log_options
from cryptic_shell.cli.ngrams.shared import ORDER, output_option, seed_option, write_lines
from cryptic_shell.errors import CrypticError
from cryptic_shell.logs.reader import log_paths

if TYPE_CHECKING:
    from cryptic_shell.workbench.charmodel import CharModel
    from cryptic_shell.workbench.smoothing import CountedModel

_TRACE = 1e-9  # an alpha that leaves the counts as they are


@dataclass(frozen=True)
class Recipe:
    """How to make a model of some inputs."""

    order: int
    smoothing: str
    letters: bool
    alpha: float | None

    def train(self, inputs: GivenInputs, lines: list[str] | None = None) -> "CountedModel":
        from cryptic_shell.workbench import train_model

        lines = inputs.lines() if lines is None else lines
        with naming_errors(inputs.name):
            return train_model(lines, self.order, self.smoothing, self.letters, self.alpha)

    def load_or_train(self, inputs: GivenInputs) -> "CharModel":
        """A model file is read as it is; anything else is trained on."""
        from cryptic_shell.workbench.model_file import ListedModel, is_model, read_model

        def read(one: GivenInputs) -> ListedModel | list[str]:
            if one.files and not one.format and is_model(one.files[0], one.encoding):
                return read_model(one.files[0], one.encoding)
            return one.lines()

        parts = inputs.each(read)
        if len(parts) == 1 and isinstance(parts[0], ListedModel):
            return parts[0]
        texts = [part for part in parts if isinstance(part, list)]
        if len(texts) < len(parts):
            raise CrypticError(f"{inputs.name}: a model file cannot be combined with other inputs")
        return self.train(inputs, [line for text in texts for line in text])


def takes_recipe(
    function: Callable[..., None], order: int = 3, unsmoothed: bool = False
) -> Callable[..., None]:
    """Adds a model's options, and passes them on as `recipe`. The defaults are the paper's."""
    usual = "next to none" if unsmoothed else "add-one"

    @click.option(
        "-n",
        "--order",
        type=ORDER,
        default=order,
        show_default=True,
        help="The n-grams' length.",
    )
    @click.option(
        "--smoothing",
        type=click.Choice(["add-one", "add-alpha", "interpolated"]),
        help=f"The last two are tuned on held-out lines.  [default: {usual}]",
    )
    @click.option(
        "--alpha", type=click.FloatRange(1e-12, 1e12), help="Add-alpha with this alpha, untuned."
    )
    @click.option(
        "--letters", is_flag=True, help="Keep only a to z, space, full stop, and 0 for a digit."
    )
    @wraps(function)
    def run(
        order: int, smoothing: str | None, letters: bool, alpha: float | None, **options: Any
    ) -> None:
        if alpha and smoothing not in (None, "add-alpha"):
            raise click.UsageError(f"--alpha does not go with {smoothing} smoothing")
        if unsmoothed and not smoothing:
            alpha = alpha or _TRACE
        if not smoothing:
            smoothing = "add-alpha" if alpha else "add-one"
        function(recipe=Recipe(order, smoothing, letters, alpha), **options)

    return run


@click.command()
@takes_inputs
@takes_recipe
@output_option
def model(inputs: GivenInputs, recipe: Recipe, output: Path | None) -> None:
    """Print a character model: n-grams and their probabilities.

    \b
    Example:
      cryptic ngrams model book.txt --letters --smoothing interpolated -o english.tsv
    """
    from cryptic_shell.workbench import model_lines

    trained = recipe.train(inputs)
    if recipe.smoothing != "add-one" and not recipe.alpha:
        warn(f"{recipe.smoothing}, tuned to {', '.join(map(str, trained.parameters))}")
    with naming_errors(inputs.name):
        lines = list(model_lines(trained))
    write_lines(lines, output, "character model")


@click.command()
@takes_inputs
@partial(takes_recipe, order=5, unsmoothed=True)  # what smoothing adds to a small log is noise
@click.option(
    "--length", type=click.IntRange(1, 10**7), default=300, show_default=True, help="Characters."
)
@seed_option
def generate(inputs: GivenInputs, recipe: Recipe, length: int, seed: int) -> None:
    """Make up lines in the manner of a text, a log or a model file.

    \b
    Examples:
      cryptic ngrams generate ~/.bash_history --seed 7
      cryptic ngrams generate book.txt --letters -n 3 --smoothing add-one     as in the paper
    """
    trained = recipe.load_or_train(inputs)
    with naming_errors(inputs.name):
        write_lines(map(printable, trained.generate(length, seed)), None)


@click.command()
@takes_inputs
@click.option(
    "--train", multiple=True, type=FILE, metavar="FILE", help="A text, log or model file."
)
@click.option("--train-profile", multiple=True, metavar="NAME", help="Learn from this profile.")
@takes_recipe
@json_option
def perplexity(
    inputs: GivenInputs,
    train: list[Path],
    train_profile: list[str],
    recipe: Recipe,
    as_json: bool,
) -> None:
    """Show how surprising FILES are to a character model.

    \b
    Example:
      cryptic ngrams perplexity test.txt --train english.txt --letters
    """
    if not train and not train_profile:
        raise click.UsageError("give --train FILE or --train-profile NAME")
    lines = inputs.lines()
    trained = recipe.load_or_train(replace(inputs, files=train, profiles=train_profile))
    with naming_errors(inputs.name):
        value = trained.perplexity(lines)
    if as_json:
        click.echo(json_line({"perplexity": value, "order": trained.order}))
    else:
        click.echo(f"{value:.4f}")


@click.command()
@click.argument("file", type=FILE)
@click.option(
    "--train",
    multiple=True,
    type=FILE,
    metavar="FILE",
    help="A text, log or model file to rank.",
)
@click.option(
    "-p", "--profile", "profiles", multiple=True, metavar="NAME", help="A profile to rank."
)
@takes_recipe
@json_option
@log_options
def identify(
    file: Path,
    train: list[Path],
    profiles: list[str],
    recipe: Recipe,
    as_json: bool,
    format: str | None,
    encoding: str | None,
) -> None:
    """Rank texts or profiles by how well they predict FILE.

    With neither --train nor -p, all profiles that hold commands are ranked.

    \b
    Examples:
      cryptic ngrams identify unknown.log
      cryptic ngrams identify letter.txt --train english.txt --train german.txt
    """
    from cryptic_shell.workbench import rank_models

    inputs = GivenInputs([file], (), format, encoding)
    lines = inputs.lines()
    models = {}
    for path in log_paths(train, format, encoding):
        models[str(path)] = recipe.load_or_train(replace(inputs, files=[path]))
    if not train and not profiles:
        from cryptic_shell.storage.profile import profile_names

        profiles = [name for name in profile_names() if GivenInputs((), [name]).lines()]
    models |= {name: recipe.load_or_train(GivenInputs((), [name])) for name in profiles}
    if not models:
        raise CrypticError("there is no profile to rank; give --train FILE")
    with naming_errors(inputs.name):
        ranking = rank_models(lines, models)
    if as_json:
        click.echo(json_line([{"name": name, "perplexity": value} for name, value in ranking]))
    else:
        for name, value in ranking:
            click.echo(f"{value:9.2f}  {printable(name)}")
