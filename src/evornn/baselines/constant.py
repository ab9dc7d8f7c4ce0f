"""The mean of the training targets, whatever the input."""

from dataclasses import dataclass

import numpy as np

from evornn.contracts import Array, Examples, Fit


@dataclass(frozen=True)
class Constant:
    value: float

    def predict(self, inputs: Array) -> Array:
        return np.full(len(inputs), self.value)

    def generate(self, inputs: Array, steps: int) -> Array:
        return np.full(steps, self.value)


def fit(examples: Examples) -> Fit:
    mean = float(np.nanmean(examples.scored_targets()))
    return Fit(Constant(mean), np.array([mean]))
