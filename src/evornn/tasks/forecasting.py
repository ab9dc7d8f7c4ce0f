"""Forecast several steps ahead, from many origins in the last part of a series."""

from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Model, Score, Section
from evornn.errors import UserError
from evornn.tasks.signal import Signal, filled
from evornn.tasks.supervised import Supervised

SHORTEST = 30
HELD_OUT = 0.2
"""The share that tests. The same share before it tunes."""
_MOST_ORIGINS = 200
_LARGEST = 1e100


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


def require_forecastable(values: Array, name: str) -> None:
    if np.nanmin(values) == np.nanmax(values):
        raise UserError(f"{name} is constant at {values[0]:g}, so there is nothing to forecast.")
    if not 1 / _LARGEST < np.nanmax(np.abs(values)) < _LARGEST:
        raise UserError(f"{name} has values too large or too small to square. Change its unit.")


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


class Learning(Supervised):
    """What a method learns from some values, and how it goes on from a history."""

    def __init__(self, training: Array, settings: Settings) -> None:
        self._settings = settings
        lag = {"change": 1, "seasonal_change": settings.season}.get(settings.signal, 0)
        signal = Signal.of(training, lag)
        self.signal = signal.in_proportion() if settings.signal == "proportion" else signal
        super().__init__(self.signal.examples(settings.warm_up is not None, settings.season))

    def continued(self, model: Model, history: Array, steps: int) -> Array:
        """A series that has never been negative is not forecast to be."""
        first = max(0, len(history) - self.signal.lag - (self._settings.warm_up or len(history)))
        path = self.signal.continued(model, history[first:], steps)
        return np.where(np.isfinite(path), path.clip(0), path) if history.min() >= 0 else path

    def forecast(self, model: Model) -> Array:
        """The horizon after the values that were learnt."""
        return self.continued(model, self.signal.training, self._settings.horizon)


class Forecasting(Supervised):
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
        super().__init__(self._learning.examples)
        self.refit = None if validating else Learning(self._filled, settings)

    def score(self, model: Model) -> Score:
        learning, signal = self._learning, self._learning.signal
        histories = (self._filled[:origin] for origin in self._origins)
        forecasts = np.array([learning.continued(model, history, self._horizon) for history in histories])
        fit = signal.one_step_errors(model, signal.training)[self.examples.washout :]
        errors = errors_of(self._values, self._origins, forecasts)
        metrics = {"mse_train": fit.mean(), "mse_test": np.nanmean(np.square(errors))}
        return Score(metrics["mse_test"], metrics, np.empty(0) if self._validating else forecasts.ravel())
