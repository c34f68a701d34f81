"""Fitting a mixer to examples by gradient descent (Adam)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cryptic_shell.ngrams.counting import ranges
from cryptic_shell.ngrams.keys import Floats, Ints
from cryptic_shell.predict.mixer import Mixer

_LEVELS = 255  # of a feature that is kept as a byte
# Adam's settings, chosen by hand. The rate rises over the first steps, and then falls to 0.
_RATE, _WARM_UP = 0.006, 200
_MEAN_MEMORY, _SQUARE_MEMORY = 0.9, 0.99


class Schedule(NamedTuple):
    widths: tuple[int, int]  # of the hidden layers
    epochs: int
    decay: float  # how hard weights are pulled toward 0
    batch: int  # examples a step
    # Networks from different starts, whose scores are averaged. It helps with few examples.
    members: int = 1


class Examples(NamedTuple):
    """Groups of options, one of which was right. Features are kept as bytes, to fit in memory."""

    rows: Ints
    shared: Ints
    sizes: Ints  # by group, as are the next two
    answers: Ints
    weights: Floats

    @classmethod
    def of(
        cls, rows: Floats, shared: Floats, sizes: Ints, answers: Ints, weight: float = 1
    ) -> "Examples":
        own, common = (
            (part.clip(0, 1) * _LEVELS).round().astype(np.uint8, order="C")
            for part in (rows, shared)
        )
        return cls(own, common, sizes, answers, np.full(len(sizes), weight, np.float32))

    @classmethod
    def together(cls, parts: Sequence["Examples"]) -> "Examples":
        return cls(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    def batches(
        self, order: Ints, size: int
    ) -> Iterator[tuple[Floats, Floats, Ints, Ints, Floats]]:
        """Rows, shared features, each row's group, and each group's right row and weight."""
        ends = self.sizes.cumsum()
        for chosen in np.array_split(order, len(order) // size + 1):
            sizes = self.sizes[chosen]
            yield (
                self.rows[ranges(ends[chosen], sizes)] * np.float32(1 / _LEVELS),
                self.shared[chosen] * np.float32(1 / _LEVELS),
                np.arange(len(chosen)).repeat(sizes),
                sizes.cumsum() - sizes + self.answers[chosen],
                self.weights[chosen],
            )


def fit(examples: Examples, schedule: Schedule) -> Mixer:
    """The mixer that gives the right options most probability. It is the same at every run."""
    members = [_descend(examples, schedule, seed) for seed in range(schedule.members)]

    def side_by_side(name: str) -> Floats:
        return np.concatenate([getattr(member, name) for member in members], axis=-1)

    # As one wider network, in which each member's second layer sees only its own first.
    first, second = schedule.widths
    joined = np.zeros((first * len(members), second * len(members)), np.float32)
    for i, member in enumerate(members):
        joined[i * first : (i + 1) * first, i * second : (i + 1) * second] = member.second
    own, shared, first_bias, second_bias, out = map(
        side_by_side, ("own", "shared", "first_bias", "second_bias", "out")
    )
    return Mixer(own, shared, first_bias, joined, second_bias, out / len(members))


def _descend(examples: Examples, schedule: Schedule, seed: int) -> Mixer:
    random = np.random.default_rng(seed)

    def noise(*shape: int) -> Floats:
        return random.normal(0, shape[0] ** -0.5, shape).astype(np.float32)

    (first, second), epochs, decay, batch, _ = schedule
    mixer = Mixer(
        noise(examples.rows.shape[1], first), noise(examples.shared.shape[1], first) / 2,
        np.zeros(first, np.float32), noise(first, second),
        np.zeros(second, np.float32), noise(second),
    )  # fmt: skip
    arrays = list(vars(mixer).values())
    means, squares = [np.zeros_like(a) for a in arrays], [np.zeros_like(a) for a in arrays]
    step, steps = 0, epochs * (len(examples.sizes) // batch + 1)
    for _ in range(epochs):
        for part in examples.batches(random.permutation(len(examples.sizes)), batch):
            step += 1
            rate = _RATE * min(step / _WARM_UP, 1 - step / steps)
            for array, slope, mean, square in zip(
                arrays, _slopes(mixer, *part), means, squares, strict=True
            ):
                mean += (1 - _MEAN_MEMORY) * (slope - mean)
                square += (1 - _SQUARE_MEMORY) * (slope**2 + 1e-16 - square)
                array -= rate * (mean / np.sqrt(square) + decay * array)
                array[abs(array) < 1e-12] = 0  # denormal numbers are very slow
    return mixer


def loss(mixer: Mixer, examples: Examples) -> float:
    """Bits for each answer, on average."""
    bits = 0.0
    for rows, shared, groups, right, weights in examples.batches(
        np.arange(len(examples.sizes)), 1024
    ):
        bits -= float(weights @ np.log2(mixer.probabilities(rows, shared, groups)[right]))
    return bits / float(examples.weights.sum())


def _slopes(
    mixer: Mixer, rows: Floats, shared: Floats, groups: Ints, right: Ints, weights: Floats
) -> list[Floats]:
    """The loss's gradient for each of the mixer's arrays, by backpropagation."""
    first, second, error = mixer.layers(rows, shared, groups)
    error[right] -= 1
    error = (error * (abs(error) > 1e-9) * weights[groups] / len(right)).astype(np.float32)
    at_second = np.outer(error, mixer.out) * (second > 0)
    at_first = at_second @ mixer.second.T * (first > 0)
    by_group = np.add.reduceat(at_first, groups.searchsorted(np.arange(len(right))))
    return [
        rows.T @ at_first,
        shared.T @ by_group,
        by_group.sum(0),
        first.T @ at_second,
        at_second.sum(0),
        error @ second,
    ]
