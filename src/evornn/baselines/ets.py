"""Exponential smoothing from statsmodels: of the additive models, the one with the least AIC."""

import itertools
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from evornn.contracts import Array, Examples, Fit

KEEPS_ITS_START = True
"""Its state is fitted at a fixed step, so it can only go on with the series that it has learnt."""
_FITTED_STEPS = 2000
_LONGEST_SEASON = 60


@dataclass(frozen=True)
class Smoothing:
    """Its inputs must start where the examples did."""

    form: dict[str, Any]
    parameters: Array
    first: int
    """The step at which the fitted stretch, and so its initial state, begins."""

    def predict(self, inputs: Array) -> Array:
        smoothed = self._smooth(inputs)
        return np.concatenate([inputs[: self.first, 0], smoothed.fittedvalues[1:], smoothed.forecast(1)])

    def generate(self, inputs: Array, steps: int) -> Array:
        return np.asarray(self._smooth(inputs).forecast(steps))

    def _smooth(self, inputs: Array) -> Any:
        with warnings.catch_warnings(action="ignore"):
            return _model(inputs[self.first :, 0], self.form).smooth(self.parameters)


def _model(values: Array, form: dict[str, Any]) -> Any:
    from statsmodels.tsa.exponential_smoothing.ets import ETSModel  # slow to import

    return ETSModel(np.ascontiguousarray(values), **form)


def fit(examples: Examples) -> Fit:
    first = max(len(examples.targets) - _FITTED_STEPS, 0)
    values, season = examples.inputs[first:, 0], examples.season
    trends: list[dict[str, Any]] = [{}, {"trend": "add"}, {"trend": "add", "damped_trend": True}]
    seasons: list[dict[str, Any]] = [{}]
    if 1 < season <= min(_LONGEST_SEASON, len(values) // 2):
        seasons.append({"seasonal": "add", "seasonal_periods": season})
    with warnings.catch_warnings(action="ignore"):
        forms = [trend | seasonal for trend, seasonal in itertools.product(trends, seasons)]
        fits = [(_model(values, form).fit(disp=False, maxiter=200), form) for form in forms]
        best, form = min(fits, key=lambda pair: np.nan_to_num(pair[0].aic, nan=np.inf))
    return Fit(Smoothing(form, best.params, first), best.params)
