"""A linear readout on fixed states."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.linalg import blas

from evornn.contracts import Array


@dataclass(frozen=True)
class Regression:
    states: Array
    targets: Array

    def split(self, share: float) -> tuple["Regression", "Regression"]:
        """The first share of the steps, and the rest."""
        cut = round(share * len(self.targets))
        return Regression(self.states[:cut], self.targets[:cut]), Regression(
            self.states[cut:], self.targets[cut:]
        )

    def objective(self) -> "GramObjective":
        steps = len(self.targets)
        gram = np.asfortranarray(self.states.T @ self.states / steps)
        return GramObjective(
            gram, self.targets @ self.states / steps, float(self.targets @ self.targets) / steps
        )

    def solve(self, ridge: float = 0.0) -> Array:
        """Minimises the summed squared error plus `ridge` times the squared weights, by pivoted QR."""
        states, targets, size = self.states, self.targets, self.states.shape[1]
        if not np.isfinite(states).all():
            return np.full((size, *targets.shape[1:]), np.nan)
        if ridge:
            states = np.vstack([states, np.sqrt(ridge) * np.eye(size)])
            targets = np.concatenate([targets, np.zeros((size, *targets.shape[1:]))])
        return np.asarray(linalg.lstsq(states, targets, lapack_driver="gelsy", check_finite=False)[0])


@dataclass(frozen=True)
class GramObjective:
    """The mean squared error as a quadratic form, whose cost does not grow with the steps.

    Rounding leaves it uncertain by about 1e-15 of the targets' mean square, far below what a search reaches.
    """

    gram: Array
    moments: Array
    mean_square: float

    def evaluate(self, population: Array, losses: Array) -> None:
        products = (
            blas.dsymv(1.0, self.gram, population[0]) if len(population) == 1 else population @ self.gram
        )
        losses[:] = ((products - 2 * self.moments) * population).sum(axis=1) + self.mean_square
