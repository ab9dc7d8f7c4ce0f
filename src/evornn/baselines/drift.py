"""The latest value plus the mean change over the training span."""

from dataclasses import dataclass

import numpy as np

from evornn.contracts import Array, Examples, Fit


@dataclass(frozen=True)
class Drift:
    change: float

    def predict(self, inputs: Array) -> Array:
        return inputs[:, 0] + self.change

    def generate(self, inputs: Array, steps: int) -> Array:
        return np.asarray(inputs[-1, 0] + self.change * np.arange(1, steps + 1))


def fit(examples: Examples) -> Fit:
    change = float(np.mean((examples.targets - examples.inputs[:, 0])[examples.washout :]))
    return Fit(Drift(change), np.array([change]))
