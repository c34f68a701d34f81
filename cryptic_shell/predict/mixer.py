"""A small network that weighs the evidence for some options, and says how likely each is."""

import os
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any, NamedTuple

import msgpack
import numpy as np

from cryptic_shell.base.files import shipped
from cryptic_shell.errors import CrypticError
from cryptic_shell.ngrams.keys import Floats, Ints

VERSION = 2  # of the weights file
_LARGEST_SCORE = 200  # whose exponential still fits a float
_LIMITING = Lock()  # the limit on threads is the whole process's, so two callers must not overlap


class InputNames(NamedTuple):
    """The names of a mixer's inputs, in order: an option's own, and those of its group."""

    own: Sequence[str]
    shared: Sequence[str]


@dataclass
class Mixer:
    """Two hidden layers. The first sees an option's own row, and the row of its group."""

    own: Floats
    shared: Floats
    first_bias: Floats
    second: Floats
    second_bias: Floats
    out: Floats

    def layers(self, rows: Floats, shared: Floats, groups: Ints) -> tuple[Floats, Floats, Floats]:
        """Both hidden layers, and each row's probability in its group. `groups` count from 0."""
        first = rows @ self.own
        first += (shared @ self.shared + self.first_bias).take(groups, axis=0)
        np.maximum(first, 0, out=first)
        second = np.maximum(first @ self.second + self.second_bias, 0)
        scores = np.maximum(np.minimum(second @ self.out, _LARGEST_SCORE), -_LARGEST_SCORE)
        odds = np.exp(scores, dtype=np.float64)
        return first, second, odds / np.bincount(groups, odds).take(groups)

    def probabilities(self, rows: Floats, shared: Floats, groups: Ints) -> Floats:
        with _LIMITING, _one_thread():
            return self.layers(rows, shared, groups)[2]


def packed(mixers: Mapping[str, tuple[Mixer, InputNames]]) -> bytes:
    """A weights file. It holds numbers and the names of features, and no one's text."""
    stored = {
        name: {
            "inputs": inputs._asdict(),
            "arrays": {
                key: [array.shape, array.astype("<f4").tobytes()]
                for key, array in vars(mixer).items()
            },
        }
        for name, (mixer, inputs) in mixers.items()
    }
    return bytes(msgpack.packb({"version": VERSION, "mixers": stored}))


def read_mixer(name: str, inputs: InputNames, path: Path | None = None) -> Mixer:
    """One mixer of a weights file, by default the shipped one. It must be fitted to `inputs`."""
    path = path or shipped("weights.msgpack")
    try:
        weights = msgpack.unpackb(path.read_bytes())
        if weights["version"] != VERSION:
            raise CrypticError(f"{path}: weights of version {weights['version']}, not {VERSION}")
        stored = weights["mixers"][name]
        fitted, arrays = InputNames(**stored["inputs"]), stored["arrays"].items()
        mixer = Mixer(
            **{key: np.frombuffer(data, "<f4").reshape(shape) for key, (shape, data) in arrays}
        )
    except OSError as error:
        raise CrypticError(f"{path}: cannot read: {error.strerror}") from None
    except (ValueError, LookupError, TypeError, msgpack.UnpackException):
        raise CrypticError(f"{path}: the weights are damaged") from None
    if difference := _difference([*fitted.own, *fitted.shared], [*inputs.own, *inputs.shared]):
        raise CrypticError(
            f"{path}: the {name} mixer {difference}: refit it (docs/contributing.md)"
        )
    return mixer


def _difference(fitted: list[str], wanted: list[str]) -> str | None:
    if fitted == wanted:
        return None
    if new := [name for name in wanted if name not in fitted]:
        return f"was fitted without the feature '{new[0]}'"
    if gone := [name for name in fitted if name not in wanted]:
        return f"was fitted with the feature '{gone[0]}', which is gone"
    return "was fitted to its features in another order"


def _one_thread() -> AbstractContextManager[Any]:
    """The matrices are small: BLAS threads would spin between keys, and stall a busy machine."""
    pools = _thread_pools()
    return pools.limit(limits=1) if pools else nullcontext()


@cache
def _thread_pools() -> Any:
    # `cryptic` sets it so, which spares a slow import.
    if os.environ.get("OPENBLAS_NUM_THREADS") == "1":
        return None
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")
