"""Forecast several steps ahead, from many origins in the last part of a series."""

from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Columns, Examples, GenerativeModel, Score, Section

SHORTEST = 30
HELD_OUT = 0.2
"""The share that tests. The same share before it tunes."""
_MOST_ORIGINS = 100


class Settings(Section):
    horizon: int = Field(ge=1)
    season: int = Field(ge=1)
    signal: Literal["level", "change", "seasonal_change"]
    """What is learnt, standardised on the training span."""
    warm_up: int | None = Field(ge=1)
    """The steps before an origin that a forecast is given; by default, all."""

    @property
    def length(self) -> int:
        return max(SHORTEST, int(np.ceil(2 * self.horizon / HELD_OUT)))


def origins(known: int, end: int, horizon: int) -> Array:
    """The first step of each forecast."""
    return np.unique(np.linspace(known, end - horizon, _MOST_ORIGINS).astype(int))


def first_test_step(length: int) -> int:
    return length - int(HELD_OUT * length)


def squared_errors(values: Array, starts: Array, forecasts: Array) -> Array:
    """(origins, steps ahead), in the series' units. A gap is NaN, and a failed forecast is infinite."""
    truth = values[starts[:, None] + np.arange(forecasts.shape[1])]
    with np.errstate(over="ignore"):
        return np.asarray(np.square(np.where(np.isfinite(forecasts), forecasts, np.inf) - truth))


class Forecasting:
    """Its predictions are the forecasts from each origin, then the one past the end.

    A gap takes the last value before it, and is not scored. Tuning never sees the test span.
    """

    def __init__(self, values: Array, settings: Settings, validating: bool) -> None:
        known = first_test_step(len(values))
        if validating:
            values, known = values[:known], known - int(HELD_OUT * len(values))
        self._values, self._settings, self._validating = values, settings, validating
        self._filled = values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))]
        self._origins = origins(known, len(values), settings.horizon)
        self._lag = lag = {"level": 0, "change": 1, "seasonal_change": settings.season}[settings.signal]
        signal = self._filled[lag:] - self._filled[:-lag] if lag else self._filled
        training = signal[: known - lag]
        self._centre, self._spread = training.mean(), training.std() or self._filled[:known].std() or 1.0
        self._inputs = ((signal - self._centre) / self._spread)[:, None]
        steps = len(training) - 1
        washout = min(steps // 10, 50) if settings.warm_up else 0
        self.examples = Examples(
            self._inputs[:steps], self._inputs[1 : steps + 1, 0], washout, season=settings.season
        )

    def score(self, model: GenerativeModel) -> Score:
        forecasts = np.array(
            [self._forecast(model, origin) for origin in (*self._origins, len(self._values))]
        )
        fit = np.square(model.predict(self.examples.inputs) - self.examples.targets)[self.examples.washout :]
        errors = squared_errors(self._values, self._origins, forecasts[:-1])
        metrics = {"mse_train": fit.mean() * self._spread**2, "mse_test": np.nanmean(errors)}
        return Score(metrics, np.empty(0) if self._validating else forecasts.ravel())

    def _forecast(self, model: GenerativeModel, origin: int) -> Array:
        end, lag = origin - self._lag, self._lag
        inputs = self._inputs[max(0, end - (self._settings.warm_up or end)) : end]
        signal = model.generate(inputs, self._settings.horizon) * self._spread + self._centre
        path = np.concatenate([self._filled[origin - lag : origin], signal])
        for step in range(lag, len(path) if lag else 0):
            path[step] += path[step - lag]
        return path[lag:]


def make(
    columns: Columns, dataset: str, settings: Settings, rng: np.random.Generator, validating: bool
) -> Forecasting:
    return Forecasting(columns["value"], settings, validating)
