"""A linear autoregression from statsmodels, of the order with the least AIC."""

import warnings
from dataclasses import dataclass

import numpy as np

from evornn.baselines.linear_regression import Linear
from evornn.contracts import Array, Examples, Fit
from evornn.series.embedding import embed

CALLS_LAPACK = True
_ORDERS_BEYOND_THE_SEASON = 24
_LONGEST_SEASON = 60


@dataclass(frozen=True)
class Autoregression:
    linear: Linear

    def predict(self, inputs: Array) -> Array:
        return self.linear.predict(self._delays(inputs))

    def generate(self, inputs: Array, steps: int) -> Array:
        return self.linear.generate(self._delays(inputs[-len(self.linear.coefficients) :]), steps)

    def _delays(self, inputs: Array) -> Array:
        order = len(self.linear.coefficients) - 1
        return embed(np.pad(inputs[:, 0], (order - 1, 0), "edge"), 1, order)


def fit(examples: Examples) -> Fit:
    from statsmodels.tsa.ar_model import AutoReg, ar_select_order  # slow to import

    values = np.append(examples.inputs[:1, 0], examples.targets)
    longest = min(min(examples.season, _LONGEST_SEASON) + _ORDERS_BEYOND_THE_SEASON, len(values) // 5)
    with warnings.catch_warnings(action="ignore"):  # a series without noise has a likelihood without bound
        lags = ar_select_order(values, longest, ic="aic").ar_lags
        coefficients = AutoReg(values, lags or [1]).fit().params
    return Fit(Autoregression(Linear(coefficients)), coefficients)
