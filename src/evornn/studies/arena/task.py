"""Forecast the last fifth of a series, one step ahead."""

import numpy as np
from pydantic import Field, NonNegativeInt

from evornn.contracts import Array, Columns, Model, Score, Section
from evornn.series.parts.signal import Signal


class Settings(Section):
    held_out: float = Field(default=0.2, gt=0, le=0.3)
    """The share that tests. The same share before it tunes."""
    lags: dict[str, NonNegativeInt] = Field(default_factory=dict)
    """By dataset: learn the change over this many steps, and not the value."""
    as_it_is: bool = False
    """Ignore the lags."""

    @property
    def length(self) -> int:
        return 30

    def steps_learnt(self, length: int) -> int:
        return round((1 - self.held_out) * length)


class OneStep:
    def __init__(self, values: Array, lag: int, held_out: float, validating: bool) -> None:
        self._tested = max(1, int(held_out * len(values)))
        self._values = values[: -self._tested] if validating else values
        self._signal = Signal.of(self._values[: -self._tested], lag)
        self.examples = self._signal.examples()

    def score(self, model: Model) -> Score:
        errors = self._signal.one_step_errors(model, self._values)
        train, test = errors[self.examples.washout : -self._tested], errors[-self._tested :]
        return Score({"mse_train": train.mean(), "mse_test": test.mean()}, np.empty(0))


def make(
    columns: Columns, dataset: str, settings: Settings, rng: np.random.Generator, validating: bool
) -> OneStep:
    values, lag = columns[dataset], 0 if settings.as_it_is else settings.lags.get(dataset, 0)
    return OneStep(values[~np.isnan(values)], lag, settings.held_out, validating)
