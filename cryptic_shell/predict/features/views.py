"""A view is a way to weigh past commands. Each tree's occurrences are counted under every view."""

from collections.abc import Callable
from functools import cache

import numpy as np

from cryptic_shell.ngrams.keys import Flags, Floats, Keys
from cryptic_shell.trees.forest import HORIZON
from cryptic_shell.trees.shapes import Circumstances

_AGES = np.arange(HORIZON)  # in commands


def _fading(kept: float) -> Floats:
    """The weight at each age, if so much is kept with each command. Tinier numbers are slow."""
    return (kept**_AGES).clip(1e-9).astype(np.float32)


# Half is left after 4, 46 and 231 commands. Chosen by hand, to be far apart.
_QUICKLY, _STEADILY, _SLOWLY = _fading(0.85), _fading(0.985), _fading(0.997)

# For a field of Circumstances: at each age, whether it was as it is now.
Same = Callable[[str], Flags]

VIEWS: dict[str, Callable[[Same], Floats | Flags | float]] = {
    "ever": lambda same: 1.0,
    "lately": lambda same: _STEADILY,
    "just now": lambda same: _QUICKLY * same("session"),
    "last command": lambda same: same("session") & (same("session").argmax() == _AGES),
    "here": lambda same: _STEADILY * same("directory"),
    # After the same line, and a quarter as much after another line with its name.
    "after this": lambda same: _SLOWLY * (0.25 * same("last_name") + 0.75 * same("last_line")),
    "after these names": lambda same: _SLOWLY * same("last_2_names"),
}


def view_weights(past: Keys, now: Circumstances) -> Floats:
    """A row a view: a command's weight at each age. `past` is the forest's, oldest first."""

    @cache
    def same(field: str) -> Flags:
        flags = np.zeros(HORIZON, bool)
        flags[: len(past)] = past[::-1, Circumstances._fields.index(field)] == getattr(now, field)
        return flags

    weights = np.empty((len(VIEWS), HORIZON))
    for row, weigh in zip(weights, VIEWS.values(), strict=True):
        row[:] = weigh(same)
    return weights
