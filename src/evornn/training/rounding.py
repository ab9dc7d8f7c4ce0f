"""The straight-through estimate: the gradient is taken at the rounded weights, and moves the unrounded."""

from typing import NamedTuple

import numpy as np

from evornn.contracts import Array
from evornn.kernels.compilation import inlined


class Rounding(NamedTuple):
    share: float
    """How far each weight goes towards its nearest level; with 0, nothing is rounded."""
    spacing: float
    largest: float
    rounded: Array
    """Where the gradient is taken."""


def no_rounding(weights: Array) -> Rounding:
    return Rounding(0.0, 0.0, 0.0, weights)


@inlined
def round_weights(rounding: Rounding, weights: Array) -> None:
    """It also holds weights near the outer levels, so that they can return (Courbariaux et al. 2015)."""
    limit = rounding.largest + 0.49 * rounding.spacing
    for index in range(len(weights) if rounding.share else 0):
        weights[index] = weight = min(max(weights[index], -limit), limit)
        level = np.rint(weight / rounding.spacing) * rounding.spacing
        rounding.rounded[index] = weight + rounding.share * (level - weight)
