"""Exponential smoothing from statsmodels, in the form with the least AICc (Hyndman et al. 2008).

The error and the season are chosen first, and may be multiplicative if the series is positive. Then the
trend is: none, damped or straight.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from evornn.baselines.stationarity import has_strong_season
from evornn.baselines.stretch import corrected_aic, fit_to_stretch
from evornn.contracts import Array, Examples, Fit

CALLS_LAPACK = True
KEEPS_ITS_START = True
"""Its state is fitted at a fixed step, so it can only go on with the series that it has learnt."""
_DAMPED = {"trend": "add", "damped_trend": True}
_LONGEST_ESTIMATED_SEASON = 24
"""A longer one's initial states come from a decomposition, since each would be a parameter to search."""


@dataclass(frozen=True)
class Smoothing:
    form: dict[str, Any]
    parameters: Array
    aicc: float

    def one_step(self, values: Array) -> Array:
        return np.asarray(_model(values, self.form).smooth(self.parameters, return_raw=True)[0])

    def forecast(self, values: Array, steps: int) -> Array:
        """From the last states. statsmodels' own forecast would first find the parameters' covariance."""
        model = _model(values, self.form)
        states = model.smooth(self.parameters, return_raw=True)[1]
        path = np.full(steps, states[-1, 0])
        if model.has_trend:
            damping = dict(zip(model.param_names, self.parameters, strict=True)).get("damping_trend", 1.0)
            path += states[-1, 1] * np.cumsum(damping ** np.arange(1, steps + 1))
        if not model.has_seasonal:
            return path
        season = np.resize(states[-model.seasonal_periods :, -1], steps)
        return np.asarray(path * season if model.seasonal == "mul" else path + season)


def _model(values: Array, form: dict[str, Any]) -> Any:
    from statsmodels.tsa.exponential_smoothing.ets import ETSModel  # slow to import

    return ETSModel(values, **form)


def _fitted(values: Array, form: dict[str, Any]) -> Smoothing:
    if form.get("seasonal_periods", 1) > _LONGEST_ESTIMATED_SEASON:
        form = form | {"initialization_method": "heuristic"}
    model = _model(values, form)
    parameters = model.fit(disp=False, maxiter=100, return_params=True)
    count = 3 + 2 * model.has_trend + model.damped_trend + model.has_seasonal * model.seasonal_periods
    return Smoothing(form, parameters, corrected_aic(model.loglike(parameters), count, len(values)))


def estimated(values: Array, season: int) -> Smoothing:
    kinds = ["add", "mul"] if values.min() > 0 else ["add"]
    # In a few years of data, AICc would not pay for even a plain season.
    forms: list[dict[str, Any]] = (
        [] if has_strong_season(values, season) else [{"error": kind} for kind in kinds]
    )
    forms += [{"error": kind, "seasonal": kind, "seasonal_periods": season} for kind in kinds if season > 1]
    with_damping = ((_fitted(values, each | _DAMPED), each) for each in forms)
    damped, form = min(with_damping, key=lambda pair: pair[0].aicc)
    fits = _fitted(values, form), damped, _fitted(values, form | {"trend": "add"})
    return min(fits, key=lambda each: each.aicc)


def fit(examples: Examples) -> Fit:
    return fit_to_stretch(estimated, examples)
