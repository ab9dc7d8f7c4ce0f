"""The stretch of a series that a statistical model is fitted to: its latest values."""

import functools
import importlib
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from evornn.contracts import Array, Examples, Fit

FITTED_STEPS = 600
LONGEST_SEASON = 60


class Estimate(Protocol):
    """A model whose parameters are fixed. The values that it is given start where the fitted ones did."""

    @property
    def parameters(self) -> Array: ...

    def one_step(self, values: Array) -> Array:
        """The forecast of each value from those before it."""

    def forecast(self, values: Array, steps: int) -> Array: ...


@dataclass(frozen=True)
class FromStretch:
    """Its inputs must start where the examples did."""

    estimate: Estimate
    first: int
    """The step at which the stretch begins."""
    least: float
    """Above zero where the stretch is: a multiplicative model takes this in place of a later zero."""

    def predict(self, inputs: Array) -> Array:
        values = self._stretch(inputs)
        with warnings.catch_warnings(action="ignore"):
            fitted = self.estimate.one_step(np.append(values, values[-1]))
        return np.concatenate([inputs[: self.first, 0], fitted[1:]])

    def generate(self, inputs: Array, steps: int) -> Array:
        with warnings.catch_warnings(action="ignore"):
            return self.estimate.forecast(self._stretch(inputs), steps)

    def _stretch(self, inputs: Array) -> Array:
        values = inputs[self.first :, 0]
        return np.where((values <= 0) & (self.least > 0), self.least, values)


def fit_to_stretch(estimated: Callable[[Array, int], Estimate], examples: Examples) -> Fit:
    """`estimated` takes the values and the season, which is 1 if it is too long to estimate."""
    values = np.append(examples.inputs[:1, 0], examples.targets)
    first = max(len(values) - FITTED_STEPS, 0)
    season = examples.season if examples.season <= min(LONGEST_SEASON, len(values) // 2) else 1
    estimate = _cached(estimated, values[first:].tobytes(), season)
    return Fit(FromStretch(estimate, first, values[first:].min()), estimate.parameters)


@functools.lru_cache(maxsize=8)  # the combination asks again for what its members have estimated
def _cached(estimated: Callable[[Array, int], Estimate], values: bytes, season: int) -> Estimate:
    importlib.import_module("statsmodels.tools.sm_exceptions")  # it turns its warnings on as it is imported
    with warnings.catch_warnings(action="ignore"):  # a series without noise has a likelihood without bound
        return estimated(np.frombuffer(values).copy(), season)


def corrected_aic(log_likelihood: float, parameters: int, count: int) -> float:
    """AICc (Hurvich and Tsai 1989). It is infinite for a fit that failed, or has too few values."""
    if np.isnan(log_likelihood) or count <= parameters + 1:
        return np.inf
    return float(2 * parameters * count / (count - parameters - 1) - 2 * log_likelihood)
