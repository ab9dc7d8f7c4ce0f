"""A seasonal ARIMA from statsmodels, chosen much as Hyndman and Khandakar (2008) do, among fewer orders.

The season's strength and the KPSS test decide the differences. AICc decides the orders, and whether a
positive series is taken in logs.
"""

import contextlib
import dataclasses
import functools
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from evornn.baselines.stationarity import has_strong_season, wanders
from evornn.baselines.stretch import FITTED_STEPS, corrected_aic, fit_to_stretch
from evornn.contracts import Array, Examples, Fit

CALLS_LAPACK = True
KEEPS_ITS_START = True
_ORDERS = ((0, 0), (1, 0), (1, 1), (2, 0), (0, 2))
"""The autoregressive and the moving-average orders that are tried after (0, 1)."""
_LONGEST_MODELLED_SEASON = 24
"""A longer one is only differenced, since the filter's cost grows with its cube."""


@dataclass(frozen=True, eq=False)
class Arima:
    differences: Array
    """The polynomial in the lag that makes the series stationary."""
    has_mean: bool
    seasonal_order: tuple[int, int, int, int]
    in_logs: bool = False
    orders: tuple[int, int] = (0, 1)
    mean: float = 0.0
    parameters: Array = field(default_factory=lambda: np.empty(0))
    aicc: float = np.inf

    def one_step(self, values: Array) -> Array:
        series, lost = self._transformed(values), len(self.differences) - 1
        series[lost:] -= self._filtered(series).forecasts_error[0]
        return self._restored(series)

    def forecast(self, values: Array, steps: int) -> Array:
        return _forecast(self, values[-FITTED_STEPS:].tobytes(), steps).copy()

    def fitted(self, values: Array, **changes: Any) -> "Arima":
        """With these changes to its form, and its parameters estimated."""
        form = dataclasses.replace(self, **changes)
        series = form._transformed(values)
        changed = np.convolve(series, form.differences, "valid")
        form = dataclasses.replace(form, mean=changed.mean() * form.has_mean)
        model = form._model(series)
        parameters, likelihood = np.zeros(model.k_params), np.nan
        with contextlib.suppress(np.linalg.LinAlgError):  # the search reached a unit root
            if model.k_params:
                parameters = model.fit(parameters, disp=False, return_params=True)
            likelihood = model.loglike(parameters) - form.in_logs * series[-len(changed) :].sum()
        aicc = corrected_aic(likelihood, len(parameters) + form.has_mean + 1, len(changed))
        return dataclasses.replace(form, parameters=parameters, aicc=aicc)

    def _model(self, series: Array, unknown: int = 0) -> Any:
        from statsmodels.tsa.statespace.sarimax import SARIMAX  # slow to import

        changed = np.convolve(series, self.differences, "valid") - self.mean
        return SARIMAX(
            np.append(changed, np.full(unknown, np.nan)),
            order=(self.orders[0], 0, self.orders[1]),
            seasonal_order=self.seasonal_order,
            concentrate_scale=True,
        )

    def _filtered(self, series: Array, unknown: int = 0) -> Any:
        return self._model(series, unknown).filter(self.parameters, return_ssm=True)

    def _transformed(self, values: Array) -> Array:
        return np.log(values) if self.in_logs else values.copy()

    def _restored(self, series: Array) -> Array:
        return np.exp(series) if self.in_logs else series


@functools.lru_cache(maxsize=256)  # each seed, and the combination, ask again from the same origins
def _forecast(model: Arima, values: bytes, steps: int) -> Array:
    from scipy.signal import lfilter, lfiltic  # slow to import

    series = model._transformed(np.frombuffer(values))
    path = model._filtered(series, steps).forecasts[0, -steps:] + model.mean
    if len(model.differences) > 1:
        path = lfilter([1], model.differences, path, zi=lfiltic([1], model.differences, series[::-1]))[0]
    return model._restored(path)


def _differenced(values: Array, season: int) -> Arima:
    """It has a mean, and so a drift, only with one difference or none."""
    is_seasonal = has_strong_season(values, season)
    differences, count = np.r_[1.0, np.zeros(season - 1), -1] if is_seasonal else np.ones(1), int(is_seasonal)
    while count < 2 and wanders(np.convolve(values, differences, "valid"), cautious=count > 0):
        differences, count = np.convolve(differences, [1, -1]), count + 1
    is_modelled = 1 < season <= _LONGEST_MODELLED_SEASON
    order = (int(not is_seasonal), 0, int(is_seasonal), season) if is_modelled else (0, 0, 0, 0)
    return Arima(differences, count < 2, order)


def estimated(values: Array, season: int) -> Arima:
    form = _differenced(values, season)
    scales = (False, True) if values.min() > 0 else (False,)
    first = min((form.fitted(values, in_logs=each) for each in scales), key=lambda each: each.aicc)
    others = [first.fitted(values, orders=each) for each in _ORDERS]
    best = min([first, *others], key=lambda each: each.aicc)
    if best.has_mean and len(best.differences) > 1:
        return min(best, best.fitted(values, has_mean=False), key=lambda each: each.aicc)
    return best


def fit(examples: Examples) -> Fit:
    return fit_to_stretch(estimated, examples)
