"""A linear readout on fixed states."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.linalg import blas

from evornn.contracts import Array, Objective
from evornn.errors import UserError


def scored_together(targets: Array) -> list[list[int]]:
    """The columns of (steps, outputs), grouped by the steps at which they are scored."""
    groups: dict[bytes, list[int]] = {}
    for index, column in enumerate(np.isnan(targets).T):
        groups.setdefault(column.tobytes(), []).append(index)
    return list(groups.values())


@dataclass(frozen=True)
class Regression:
    """Its flat weights are (features, outputs), row by row."""

    states: Array
    targets: Array
    """(steps,) or (steps, outputs). A target that is NaN is not scored."""

    @property
    def columns(self) -> Array:
        return self.targets[:, None] if self.targets.ndim == 1 else self.targets

    def scored(self) -> "Regression":
        """A copy without the steps that have no target."""
        steps = np.flatnonzero(~np.isnan(self.columns).all(axis=1))
        unbroken = len(steps) and steps[-1] - steps[0] + 1 == len(steps)
        kept = slice(steps[0], steps[-1] + 1) if unbroken else steps  # a slice copies no states
        return Regression(self.states[kept], self.targets[kept])

    def groups(self) -> Iterator[tuple[list[int], "Regression"]]:
        """Outputs that can be solved together, and their regression, in which every target is scored."""
        for outputs in scored_together(self.columns):
            yield outputs, Regression(self.states, self.columns.take(outputs, axis=1)).scored()

    def split(self, share: float) -> tuple["Regression", "Regression"]:
        """The first share of the steps, and the rest."""
        cut = round(share * len(self.targets))
        first = Regression(self.states[:cut], self.targets[:cut])
        return first, Regression(self.states[cut:], self.targets[cut:])

    def objective(self) -> Objective:
        """The mean squared error."""
        count = np.count_nonzero(~np.isnan(self.targets))
        shares = {}
        for outputs, group in self.groups():
            gram = np.asfortranarray(group.states.T @ group.states / count)
            for output, targets in zip(outputs, group.targets.T, strict=True):
                moments = targets @ group.states / count
                shares[output] = GramObjective(gram, moments, float(targets @ targets) / count)
        return shares[0] if len(shares) == 1 else SumOverOutputs(shares)

    def solve(self, ridge: float = 0.0, cholesky: bool = False) -> Array:
        """Minimises the summed squared error plus `ridge` times the squared weights."""
        size = self.states.shape[1]
        weights = np.full((size, self.columns.shape[1]), np.nan)
        if not np.isfinite(self.states).all():
            return weights.ravel()
        for outputs, group in self.groups():
            weights[:, outputs] = (_by_cholesky if cholesky else _by_qr)(group.states, group.targets, ridge)
        return weights.ravel()


def _by_qr(states: Array, targets: Array, ridge: float) -> Array:
    """Pivoted, so that states of any rank have a solution."""
    if ridge or not len(states):
        size = states.shape[1]
        states = np.vstack([states, np.sqrt(ridge) * np.eye(size)])
        targets = np.vstack([targets, np.zeros((size, targets.shape[1]))])
    return np.asarray(linalg.lstsq(states, targets, lapack_driver="gelsy", check_finite=False)[0])


def _by_cholesky(states: Array, targets: Array, ridge: float) -> Array:
    gram = states.T @ states + ridge * np.eye(states.shape[1])
    try:
        factor = linalg.cho_factor(gram, check_finite=False)
    except linalg.LinAlgError:
        raise UserError(
            f"ridge is {ridge:g}, which is too small for solver: cholesky on these states. "
            "Raise it, or use solver: qr."
        ) from None
    return np.asarray(linalg.cho_solve(factor, states.T @ targets, check_finite=False))


@dataclass(frozen=True)
class GramObjective:
    """The mean squared error as a quadratic form, whose cost does not grow with the steps.

    Rounding leaves it uncertain by about 1e-15 of the targets' mean square, far below what a search reaches.
    """

    gram: Array
    moments: Array
    mean_square: float

    def evaluate(self, population: Array, losses: Array) -> None:
        is_single = len(population) == 1
        products = blas.dsymv(1.0, self.gram, population[0]) if is_single else population @ self.gram
        losses[:] = ((products - 2 * self.moments) * population).sum(axis=1) + self.mean_square


@dataclass(frozen=True)
class SumOverOutputs:
    shares: dict[int, GramObjective]
    """Each output's share of the mean squared error."""

    def evaluate(self, population: Array, losses: Array) -> None:
        losses[:] = 0
        part = np.empty(len(losses))
        for output, share in self.shares.items():
            share.evaluate(np.ascontiguousarray(population[:, output :: len(self.shares)]), part)
            losses += part
