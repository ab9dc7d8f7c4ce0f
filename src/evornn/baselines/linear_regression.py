"""A constant plus a weighted sum of the inputs, by least squares."""

from dataclasses import dataclass

import numpy as np

from evornn.contracts import Array, Examples, Fit

CALLS_LAPACK = True


@dataclass(frozen=True)
class Linear:
    coefficients: Array

    def predict(self, inputs: Array) -> Array:
        return np.asarray(self.coefficients[0] + inputs @ self.coefficients[1:])

    def generate(self, inputs: Array, steps: int) -> Array:
        """Where the inputs are the latest values, newest first: an autoregression."""
        window, outputs = inputs[-1], np.empty(steps)
        for step in range(steps):
            outputs[step] = self.predict(window)
            window = np.concatenate([outputs[step : step + 1], window[:-1]])
        return outputs


def fit(examples: Examples) -> Fit:
    inputs, targets = examples.inputs[examples.washout :], examples.targets[examples.washout :]
    coefficients = np.linalg.lstsq(np.column_stack([np.ones(len(inputs)), inputs]), targets)[0]
    return Fit(Linear(coefficients), coefficients)
