"""Forecast the last fifth of a series, one step ahead."""

import numpy as np

from evornn.contracts import Array, Model, Score
from evornn.series.parts.signal import Signal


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
