"""The mean of the training targets, whatever the input."""

from dataclasses import dataclass

import numpy as np

from evornn.contracts import Array, Examples, Fit


@dataclass(frozen=True)
class Constant:
    value: Array
    """The mean of each output."""

    def predict(self, inputs: Array) -> Array:
        return self.generate(inputs, len(inputs))

    def generate(self, inputs: Array, steps: int) -> Array:
        return np.full((steps, *self.value.shape), self.value)


def fit(examples: Examples) -> Fit:
    mean = np.asarray(np.nanmean(examples.scored_targets(), axis=0))
    return Fit(Constant(mean), mean.ravel())
