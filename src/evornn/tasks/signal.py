"""What a network learns of a series: its values or their changes, standardised."""

from dataclasses import dataclass

import numpy as np

from evornn.contracts import Array, Examples, Model
from evornn.tasks.scaling import Scaling


def filled(values: Array, season: int = 1) -> Array:
    """Fills each gap from earlier values alone. With no season, it takes the last value before it.

    With one, it changes as it did a season before, but stays between the last value and that season's.
    """
    gaps = np.isnan(values)
    result: Array = values[np.maximum.accumulate(np.where(gaps, 0, np.arange(len(values))))]
    for step in season + 1 + np.flatnonzero(gaps[season + 1 :]) if season > 1 else ():
        last, seasonal = result[step - 1], result[step - season]
        changed = last + seasonal - result[step - season - 1]
        result[step] = sorted([last, seasonal, changed])[1]
    return result


@dataclass(frozen=True)
class Signal:
    training: Array
    """The values that are learnt from, with no gaps."""
    lag: int
    """The signal is the change over this many steps; with 0, the value itself."""
    scaling: Scaling

    @classmethod
    def of(cls, training: Array, lag: int) -> "Signal":
        return cls(training, lag, Scaling.standard(_changes(training, lag), training.std() or 1.0))

    def in_proportion(self) -> "Signal":
        """A positive series is scaled and not centred, so that a baseline can be multiplicative.

        One that varies by under a thousandth of its level would gain nothing by that, and lose digits.
        """
        centre, spread = self.scaling.centre, self.scaling.spread
        keeps_zero = not self.lag and self.training.min() > 0 and spread > 1e-3 * centre
        return Signal(self.training, self.lag, Scaling(0.0, spread)) if keeps_zero else self

    def inputs(self, values: Array) -> Array:
        return self.scaling.scaled(_changes(values, self.lag))[:, None]

    def examples(self, washout: bool = True, season: int = 1) -> Examples:
        inputs = self.inputs(self.training)
        return Examples(inputs[:-1], inputs[1:, 0], washout * min((len(inputs) - 1) // 10, 50), season=season)

    def one_step_errors(self, model: Model, values: Array) -> Array:
        """The squared errors, in the series' units, for each value from step `lag + 1` on."""
        inputs = self.inputs(values)
        return np.asarray(np.square(self.scaling.spread * (model.predict(inputs[:-1]) - inputs[1:, 0])))

    def continued(self, model: Model, history: Array, steps: int) -> Array:
        """The next values, with the model running on its own output."""
        signal = self.scaling.restored(model.generate(self.inputs(history), steps))
        path = np.concatenate([history[len(history) - self.lag :], signal])
        for step in range(self.lag, len(path) if self.lag else 0):
            path[step] += path[step - self.lag]
        return path[self.lag :]


def _changes(values: Array, lag: int) -> Array:
    return values[lag:] - values[:-lag] if lag else values
