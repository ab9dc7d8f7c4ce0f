"""Forecast several steps ahead, from many origins in the last part of a series."""

import dataclasses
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
_MOST_ORIGINS = 200


class Settings(Section):
    horizon: int = Field(ge=1)
    season: int = Field(ge=1)
    signal: Literal["level", "change", "seasonal_change", "proportion"]
    """What is learnt, standardised on the training span. `proportion` is the level with its zero kept."""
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


def errors_of(values: Array, starts: Array, forecasts: Array) -> Array:
    """(..., origins, steps ahead), in the series' units. A gap is NaN, and a failed forecast is infinite."""
    truth = values[starts[:, None] + np.arange(forecasts.shape[-1])]
    return np.asarray(np.where(np.isfinite(forecasts), forecasts, np.inf) - truth)


def in_proportion(signal: Signal) -> Signal:
    """A positive series is scaled and not centred, so that a baseline can be multiplicative.

    One that varies by under a thousandth of its level would gain nothing by that, and lose digits.
    """
    keeps_zero = not signal.lag and signal.training.min() > 0 and signal.spread > 1e-3 * signal.centre
    return dataclasses.replace(signal, centre=0.0) if keeps_zero else signal


class Learning:
    """What a method learns from some values, and how it goes on from a history."""

    def __init__(self, training: Array, settings: Settings) -> None:
        lag = {"change": 1, "seasonal_change": settings.season}.get(settings.signal, 0)
        signal, self._settings = Signal.of(training, lag), settings
        self.signal = in_proportion(signal) if settings.signal == "proportion" else signal
        self.examples = self.signal.examples(settings.warm_up is not None, settings.season)

    def continued(self, model: GenerativeModel, history: Array, steps: int) -> Array:
        """A series that has never been negative is not forecast to be."""
        first = max(0, len(history) - self.signal.lag - (self._settings.warm_up or len(history)))
        path = self.signal.continued(model, history[first:], steps)
        return np.where(np.isfinite(path), path.clip(0), path) if history.min() >= 0 else path

    def forecast(self, model: GenerativeModel) -> Array:
        """The horizon after the values that were learnt."""
        return self.continued(model, self.signal.training, self._settings.horizon)


class Forecasting:
    """Its predictions are the forecasts from each origin. The runner adds the one past the end, from `refit`.

    A gap is filled from earlier values, and is not scored. Tuning never sees the test span.
    """

    def __init__(self, values: Array, settings: Settings, validating: bool) -> None:
        known = first_test_step(len(values))
        if validating:
            values, known = values[:known], known - int(HELD_OUT * len(values))
        self._values, self._horizon, self._validating = values, settings.horizon, validating
        self._filled = filled(values, settings.season)
        self._origins = origins(known, len(values), settings.horizon)
        self._learning = Learning(self._filled[:known], settings)
        self.examples = self._learning.examples
        self.refit = None if validating else Learning(self._filled, settings)

    def score(self, model: GenerativeModel) -> Score:
        learning, signal = self._learning, self._learning.signal
        forecasts = np.array(
            [learning.continued(model, self._filled[:origin], self._horizon) for origin in self._origins]
        )
        fit = signal.one_step_errors(model, signal.training)[self.examples.washout :]
        errors = errors_of(self._values, self._origins, forecasts)
        metrics = {"mse_train": fit.mean(), "mse_test": np.nanmean(np.square(errors))}
        return Score(metrics, np.empty(0) if self._validating else forecasts.ravel())


def make(
    columns: Columns, dataset: str, settings: Settings, rng: np.random.Generator, validating: bool
) -> Forecasting:
    return Forecasting(columns["value"], settings, validating)
