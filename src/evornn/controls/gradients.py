"""The positive control of a gradient: finite differences."""

import numpy as np

from evornn.contracts import Array, Objective
from evornn.training.checkpoints import losses_of

NUDGE = 1e-6


def central_differences(objective: Objective, weights: Array) -> Array:
    nudges = NUDGE * np.eye(weights.size)
    above, below = losses_of(objective, weights + nudges), losses_of(objective, weights - nudges)
    return np.asarray((above - below) / (2 * NUDGE))


def relative_error(found: Array, expected: Array) -> float:
    return float(np.linalg.norm(found - expected) / np.linalg.norm(expected))
