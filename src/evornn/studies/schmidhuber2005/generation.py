"""Learn a signal with the right values fed back, then generate it from the network's own output."""

import numpy as np

from evornn import exact
from evornn.contracts import Array, Examples, Model, Score
from evornn.series.embedding import embed
from evornn.tasks.supervised import Supervised


class Sines(Supervised):
    """Its predictions are the fit over the training span, then the free run."""

    def __init__(self, values: Array, training: int, washout: int, delays: int, validating: bool) -> None:
        self._values, self._span = values, training
        if validating:  # the last quarter of the training span is run free
            self._values, self._span = values[: training + 1], training // 4
            training -= self._span
        self._inputs = embed(np.pad(self._values[:-1], (delays - 1, 0)), 1, delays)
        super().__init__(Examples(self._inputs[:training], self._values[1 : training + 1], washout))

    def score(self, model: Model) -> Score:
        """The test span is as long as the training span, and the late span is the next as long."""
        training, span, truth = len(self.examples.targets), self._span, self._values[1:]
        free = model.generate(self._inputs[: training + 1], len(truth) - training)
        predictions = np.concatenate([model.predict(self.examples.inputs), free])
        errors, variance = np.square(predictions - truth), truth[:training].var()
        train = errors[self.examples.washout : training]
        test, late = errors[training:][:span], errors[training + span :][:span]
        metrics = {"mse_train": train.mean(), "mse_test": test.mean()}
        metrics |= {"sse_train": train.sum(), "sse_test": test.sum()}
        metrics["nrmse_test"] = np.sqrt(test.mean() / variance)
        if len(late):
            metrics["nrmse_late"] = np.sqrt(late.mean() / variance)
        return Score(metrics["mse_test"], metrics, predictions)


class MackeyGlass(Supervised):
    """The network sees tanh(y - 1) (Jaeger 2001). Its predictions are those of the first test run."""

    HORIZON = 84
    SHOWN = 300

    def __init__(
        self, values: Array, training: int, washout: int, clamped: int, runs: int, validating: bool
    ) -> None:
        first = training + clamped
        if validating:  # the last fifth of the training span holds the free runs
            values, training = values[: training + 1], training - training // 5
            first = training
        self._values, self._squashed, self._clamped = values, exact.tanh(values - 1), clamped
        self._starts = np.linspace(first, len(values) - 1 - self.HORIZON, runs).astype(int)
        super().__init__(Examples(self._squashed[:training, None], self._squashed[1 : training + 1], washout))

    def score(self, model: Model) -> Score:
        windows = [self._squashed[start + 1 - self._clamped : start + 1, None] for start in self._starts]
        free = _unsquashed(np.array([model.generate(window, self.HORIZON) for window in windows]))
        errors = np.square(free - self._values[self._starts[:, None] + np.arange(1, self.HORIZON + 1)])
        fitted = _unsquashed(model.predict(self.examples.inputs))
        fit_errors = np.square(fitted - self._values[1 : len(fitted) + 1])
        metrics = {
            "mse_train": fit_errors[self.examples.washout :].mean(),
            "mse_test": errors.mean(),
            "nrmse84": np.sqrt(errors[:, -1].mean() / self._values[: len(fitted)].var()),
        }
        shown = model.predict(windows[0][:-1]), model.generate(windows[0], self.SHOWN)
        return Score(metrics["mse_test"], metrics, _unsquashed(np.concatenate(shown)))


def _unsquashed(outputs: Array) -> Array:
    """An output outside the squash's range is a large error, and not an undefined one."""
    return np.asarray(1 + exact.arctanh(outputs.clip(-0.999999, 0.999999)))
