"""Functions of arrays that give the same bits on every CPU, which NumPy's and SciPy's do not.

A search, a descent or a chaotic series magnifies a last bit, so whatever feeds one uses these.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evornn.contracts import Array
from evornn.kernels import activations, elementary
from evornn.kernels.compilation import kernel
from evornn.kernels.vector import shared


@kernel
def exp_of_one(x: float) -> float:
    return elementary.exp(x)


@kernel
def _exp(values: Array) -> None:
    for index in range(len(values)):
        values[index] = elementary.exp(values[index])


@kernel
def _log(values: Array) -> None:
    for index in range(len(values)):
        values[index] = elementary.log(values[index])


@kernel
def _tanh(values: Array) -> None:
    for index in range(len(values)):
        shared(values)[index] = activations.tanh(shared(values)[index])


@kernel
def _sin(values: Array) -> None:
    for index in range(len(values)):
        shared(values)[index] = activations.cosine_of_turns(shared(values)[index] / (2 * math.pi) - 0.25)


def _elementwise(in_place: Callable[[Array], None]) -> Callable[[ArrayLike], Any]:
    def function(values: ArrayLike) -> Any:
        results = np.array(values, np.float64, order="C")
        in_place(results.reshape(-1))
        return results[()]

    return function


exp = _elementwise(_exp)
log = _elementwise(_log)
tanh = _elementwise(_tanh)
sin = _elementwise(_sin)
"""Its error is about 1e-15, times the angle where that is above 1."""


def arctanh(values: Array) -> Array:
    """Its error is about 1e-16, and not in proportion to a small result."""
    return np.asarray(log((1 + values) / (1 - values)) / 2)


def decaying_sums(values: Array, decay: float) -> Array:
    """y(t) = x(t) + decay y(t - 1), along the first axis."""
    sums = np.array(values, np.float64, order="C")
    _accumulate(sums.reshape(len(sums), -1), decay)
    return sums


@kernel
def _accumulate(sums: Array, decay: float) -> None:
    for t in range(1, len(sums)):
        for column in range(sums.shape[1]):
            sums[t, column] += decay * sums[t - 1, column]
