"""Recursive least squares on a linear readout: one pass, one step at a time."""

import numpy as np
from pydantic import Field
from scipy.linalg import blas

from evornn.contracts import Array, Fit, Section
from evornn.networks.esn import Esn
from evornn.networks.parts.readout import Regression

NETWORKS = ("esn",)


class Recursion(Section):
    initial_covariance: float = Field(default=1.0, gt=0)
    """P(0) over the identity. Without forgetting, RLS is ridge regression with the inverse as its penalty."""
    forgetting: float = Field(default=1.0, gt=0, le=1)


class Settings(Recursion):
    skipped_share: float = Field(default=0.0, ge=0, lt=1)
    """The first share of the training span, which it does not see."""


def train(network: Esn, settings: Settings, rng: np.random.Generator) -> Fit:
    _, seen = network.regression.split(settings.skipped_share)
    weights = refine(np.zeros(network.size), seen, settings)
    return Fit(network.model(weights), weights, evaluations=1, operations=operations(seen))


def refine(start: Array, regression: Regression, settings: Recursion) -> Array:
    """P is symmetric, so one triangle is kept. It is `scale` times that, so forgetting costs nothing."""
    weights, scale, size = start.copy(), settings.initial_covariance, len(start)
    triangle = np.eye(size)[np.tril_indices(size)]
    for state, target in zip(regression.states, regression.targets.tolist(), strict=True):
        direction = blas.dspmv(size, scale, triangle, state)
        gain = 1 / (settings.forgetting + state @ direction)
        weights = blas.daxpy(direction, weights, a=gain * (target - state @ weights))
        triangle = blas.dspr(size, -gain / scale, direction, triangle, overwrite_ap=True)
        scale /= settings.forgetting
    return weights


def operations(regression: Regression) -> int:
    """Multiply-adds as RLS is usually printed: P x and the update of all of P, and three vector products."""
    steps, size = regression.states.shape
    return int(steps * (2 * size**2 + 3 * size))
