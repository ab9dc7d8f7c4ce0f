"""A straight line in time, by least squares."""

from dataclasses import dataclass

import numpy as np

from evornn.contracts import Array, Examples, Fit

CALLS_LAPACK = True


@dataclass(frozen=True)
class Line:
    slope: float
    intercept: float

    def predict(self, inputs: Array) -> Array:
        return self.intercept + self.slope * np.arange(len(inputs))

    def generate(self, inputs: Array, steps: int) -> Array:
        return self.intercept + self.slope * (len(inputs) - 1 + np.arange(steps))


def fit(examples: Examples) -> Fit:
    # The first input is a known value too, one step before the first target.
    values = np.concatenate([examples.inputs[:1, 0], examples.targets])
    coefficients = np.polyfit(np.arange(len(values)) - 1, values, 1)
    return Fit(Line(*coefficients), coefficients)
