"""Recursive least squares on a linear readout: one pass, one step at a time."""

import numpy as np
from pydantic import Field
from scipy.linalg import blas

from evornn.contracts import Array, Fit, Section
from evornn.networks.esn import Esn
from evornn.networks.readout import Regression
from evornn.tasks.supervised import Supervised

NETWORKS = ("esn",)
LOSSES = ("squared",)
_WAITING = 24


class Recursion(Section):
    initial_covariance: float = Field(default=1.0, gt=0)
    """P(0) is this times the identity. Without forgetting, RLS is ridge regression with penalty 1 / this."""
    forgetting: float = Field(default=1.0, gt=0, le=1)


class Settings(Recursion):
    skipped_share: float = Field(default=0.0, ge=0, lt=1)
    """The first share of the training span, which it does not see."""


def train(network: Esn, task: Supervised, settings: Settings, rng: np.random.Generator) -> Fit:
    _, seen = network.regression(task.examples).split(settings.skipped_share)
    weights = refine(np.zeros(network.size), seen, settings)
    return Fit(task.model(network, weights), weights, evaluations=1, operations=operations(seen))


def refine(start: Array, regression: Regression, settings: Recursion) -> Array:
    """From flat weights to flat weights. Outputs that are scored at the same steps share one P."""
    weights = start.reshape(regression.states.shape[1], -1).copy()
    for outputs, group in regression.groups():
        weights[:, outputs] = _recurse(weights.T[outputs], group, settings).T
    return weights.ravel()


def _recurse(starts: Array, regression: Regression, settings: Recursion) -> Array:
    """P is scale * (matrix - pending' pending), of which the symmetric matrix keeps one triangle.

    Each step's change of P waits in `pending`, and the matrix takes many at once. That halves the
    trips through memory, and the weights still move at every step.
    """
    readouts = [start.copy() for start in starts]
    scale = settings.initial_covariance
    matrix = np.eye(starts.shape[1], order="F")
    pending = np.zeros((_WAITING, starts.shape[1]))
    for step, (state, targets) in enumerate(zip(regression.states, regression.targets.tolist(), strict=True)):
        waiting = pending[: step % _WAITING]
        # The gain vector, P x / (forgetting + x' P x), is gain * direction.
        direction = blas.dsymv(1.0, matrix, state) - (waiting @ state) @ waiting
        gain = 1 / (settings.forgetting / scale + state @ direction)
        for output, weights in enumerate(readouts):
            error = targets[output] - state @ weights
            readouts[output] = blas.daxpy(direction, weights, a=gain * error)
        pending[len(waiting)] = np.sqrt(gain) * direction
        if len(waiting) == _WAITING - 1:
            matrix = blas.dsyrk(-1.0, pending.T, 1.0, matrix, overwrite_c=True)
        scale /= settings.forgetting
    return np.array(readouts)


def operations(regression: Regression) -> int:
    """Multiply-adds of textbook RLS: P x, the update of all of P, the gain, and two products an output."""
    size = regression.states.shape[1]
    groups = regression.groups()
    return sum(group.states.size * (2 * size + 1 + 2 * len(outputs)) for outputs, group in groups)
