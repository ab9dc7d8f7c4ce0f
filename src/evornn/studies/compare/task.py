"""Forecast several steps ahead, from many origins in the last part of a series."""

from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Columns, GenerativeModel, Score, Section
from evornn.errors import UserError
from evornn.series.parts.signal import Signal, filled
from evornn.series.reading.fitness import require_forecastable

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

    def steps_learnt(self, length: int) -> int:
        return first_test_step(length)


def origins(known: int, end: int, horizon: int) -> Array:
    """The first step of each forecast."""
    return np.unique(np.linspace(known, end - horizon, _MOST_ORIGINS).astype(int))


def first_test_step(length: int) -> int:
    return length - int(HELD_OUT * length)


def require_comparable(values: Array, name: str) -> None:
    present, split = np.isfinite(values), first_test_step(len(values))
    held_out = len(values) - split
    if present.sum() < SHORTEST:
        raise UserError(
            f"{name} has {present.sum()} values. At least {SHORTEST} are needed to train, tune and test."
        )
    require_forecastable(values, name)
    if min(part.mean() for part in np.split(present, [split - held_out, split])) < 0.5:
        raise UserError(
            f"{name} lacks over half the values in its first 60%, its next 20% or its last 20%. Cut it "
            "to a fuller stretch."
        )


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
        self._filled, self._origins = filled(values), origins(known, len(values), settings.horizon)
        lag = {"level": 0, "change": 1, "seasonal_change": settings.season}[settings.signal]
        self.signal = Signal.of(self._filled[:known], lag)
        self.examples = self.signal.examples(settings.warm_up is not None, settings.season)

    def score(self, model: GenerativeModel) -> Score:
        forecasts = np.array(
            [self._forecast(model, origin) for origin in (*self._origins, len(self._values))]
        )
        fit = self.signal.one_step_errors(model, self.signal.training)[self.examples.washout :]
        errors = squared_errors(self._values, self._origins, forecasts[:-1])
        metrics = {"mse_train": fit.mean(), "mse_test": np.nanmean(errors)}
        return Score(metrics, np.empty(0) if self._validating else forecasts.ravel())

    def continued(self, model: GenerativeModel, history: Array, steps: int) -> Array:
        first = max(0, len(history) - self.signal.lag - (self._settings.warm_up or len(history)))
        return self.signal.continued(model, history[first:], steps)

    def _forecast(self, model: GenerativeModel, origin: int) -> Array:
        return self.continued(model, self._filled[:origin], self._settings.horizon)


def make(
    columns: Columns, dataset: str, settings: Settings, rng: np.random.Generator, validating: bool
) -> Forecasting:
    return Forecasting(columns["value"], settings, validating)
