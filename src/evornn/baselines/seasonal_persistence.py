"""The value of one season before."""

from dataclasses import dataclass

import numpy as np

from evornn.contracts import Array, Examples, Fit


@dataclass(frozen=True)
class LastSeason:
    season: int

    def predict(self, inputs: Array) -> Array:
        return np.asarray(inputs[np.maximum(np.arange(len(inputs)) + 1 - self.season, 0), 0])

    def generate(self, inputs: Array, steps: int) -> Array:
        return np.resize(inputs[-self.season :, 0], steps)


def fit(examples: Examples) -> Fit:
    return Fit(LastSeason(examples.season), np.empty(0))
