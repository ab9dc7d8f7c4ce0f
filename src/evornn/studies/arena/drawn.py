"""A task on three sets of examples that a seed has drawn.

The second set picks among each run's checkpoints, so that no trainer wins by fitting too slowly to overfit.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evornn.contracts import Array, Examples, GenerativeModel, Score


class DrawnTask:
    def __init__(self, sets: Sequence[Examples], runs_free: bool = False) -> None:
        self._sets, self._runs_free = dict(zip(("train", "validation", "test"), sets, strict=True)), runs_free
        self.examples = replace(sets[0], validation=sets[1])

    def score(self, model: GenerativeModel) -> Score:
        """A share of wrong signs is the mean squared error of a yes or a no, so it keeps that name."""
        return Score(
            {f"mse_{name}": self._error(model, own) for name, own in self._sets.items()}, np.empty(0)
        )

    def _error(self, model: GenerativeModel, examples: Examples) -> float:
        sequences = np.split(examples.inputs, examples.starts[1:])
        outputs = np.concatenate([self._outputs(model, each, examples.washout) for each in sequences])
        targets = examples.scored_targets()
        outputs, targets = outputs[~np.isnan(targets)], targets[~np.isnan(targets)]
        if examples.loss == "wrong_sign":
            outputs, targets = np.heaviside(outputs, 0), np.heaviside(targets, 0)
        return float(np.square(outputs - targets).mean())

    def _outputs(self, model: GenerativeModel, inputs: Array, washout: int) -> Array:
        if not self._runs_free:
            return model.predict(inputs)
        return np.pad(model.generate(inputs[: washout + 1], len(inputs) - washout), (washout, 0))
