"""Forecast the last values of a series, each from the true values before it."""

from evornn.contracts import Array, Model, Score
from evornn.tasks.signal import Signal
from evornn.tasks.supervised import Supervised


class OneStep(Supervised):
    def __init__(self, values: Array, lag: int, tested: int) -> None:
        self._values, self._tested = values, tested
        self._signal = Signal.of(values[:-tested], lag)
        super().__init__(self._signal.examples())

    def score(self, model: Model) -> Score:
        errors = self._signal.one_step_errors(model, self._values)
        train, test = errors[self.examples.washout : -self._tested], errors[-self._tested :]
        return Score(test.mean(), {"mse_train": train.mean(), "mse_test": test.mean()})
