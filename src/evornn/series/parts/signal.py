"""What a network learns of a series: its values or their changes, standardised."""

from dataclasses import dataclass

import numpy as np

from evornn.contracts import Array, Examples, GenerativeModel, Model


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
    centre: float
    spread: float

    @classmethod
    def of(cls, training: Array, lag: int) -> "Signal":
        changes = _changes(training, lag)
        return cls(training, lag, changes.mean(), changes.std() or training.std() or 1.0)

    def inputs(self, values: Array) -> Array:
        return ((_changes(values, self.lag) - self.centre) / self.spread)[:, None]

    def examples(self, washout: bool = True, season: int = 1) -> Examples:
        inputs = self.inputs(self.training)
        return Examples(inputs[:-1], inputs[1:, 0], washout * min((len(inputs) - 1) // 10, 50), season=season)

    def one_step_errors(self, model: Model, values: Array) -> Array:
        """The squared errors, in the series' units, for each value from step `lag + 1` on."""
        inputs = self.inputs(values)
        return np.asarray(np.square(self.spread * (model.predict(inputs[:-1]) - inputs[1:, 0])))

    def continued(self, model: GenerativeModel, history: Array, steps: int) -> Array:
        """The next values, with the model running on its own output."""
        signal = model.generate(self.inputs(history), steps) * self.spread + self.centre
        path = np.concatenate([history[len(history) - self.lag :], signal])
        for step in range(self.lag, len(path) if self.lag else 0):
            path[step] += path[step - self.lag]
        return path[self.lag :]


def _changes(values: Array, lag: int) -> Array:
    return values[lag:] - values[:-lag] if lag else values
