"""A constant plus a weighted sum of the inputs, by least squares."""

from dataclasses import dataclass

import numpy as np

from evornn.contracts import Array, Examples, Fit


@dataclass(frozen=True)
class Linear:
    coefficients: Array

    def predict(self, inputs: Array) -> Array:
        return np.asarray(self.coefficients[0] + inputs @ self.coefficients[1:])


def fit(examples: Examples) -> Fit:
    inputs, targets = examples.inputs[examples.washout :], examples.targets[examples.washout :]
    coefficients = np.linalg.lstsq(np.column_stack([np.ones(len(inputs)), inputs]), targets)[0]
    return Fit(Linear(coefficients), coefficients)
