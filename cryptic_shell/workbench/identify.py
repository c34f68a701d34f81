"""Telling languages apart by perplexity."""

from collections.abc import Mapping, Sequence
from random import Random

from cryptic_shell.workbench.charmodel import CharModel
from cryptic_shell.workbench.smoothing import train_model

_SAMPLE = 400  # lines
_LINE = 60  # characters of each
_ENOUGH = 20  # distinct lines
_FOREIGN = 5.0  # a `strangeness`; benchmarks/workbench.py shows it within and between languages


def rank_models(lines: Sequence[str], models: Mapping[str, CharModel]) -> list[tuple[str, float]]:
    """Each model's name with the perplexity that it gives `lines`, the best fit first."""
    perplexities = {name: model.perplexity(lines) for name, model in models.items()}
    return sorted(perplexities.items(), key=lambda row: row[1])


def looks_foreign(known: Sequence[str], new: Sequence[str]) -> bool:
    """Whether `new` seems to be in another language. False if either is too small to tell."""
    return strangeness(known, new) > _FOREIGN


def strangeness(known: Sequence[str], new: Sequence[str]) -> float:
    """The least factor by which a side perplexes the other's model more than its own.

    One perplexity alone says little. Single characters are compared, because longer n-grams also
    tell one person from another.
    """
    samples = [_sample(known), _sample(new)]
    if min(map(len, samples)) < _ENOUGH:
        return 1.0
    models = [train_model(sample, order=1) for sample in samples]
    return min(
        other.perplexity(sample) / own.perplexity(sample)
        for sample, own, other in zip(samples, models, models[::-1], strict=True)
    )


def _sample(lines: Sequence[str]) -> list[str]:
    """Distinct starts of lines. More are drawn than are needed, as a log repeats itself."""
    drawn = Random(0).sample(range(len(lines)), min(len(lines), 5 * _SAMPLE))
    return list(dict.fromkeys(lines[i][:_LINE] for i in drawn if lines[i]))[:_SAMPLE]
