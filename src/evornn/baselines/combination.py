"""The mean of the forecasts of ETS, Theta and ARIMA."""

from dataclasses import dataclass

import numpy as np

from evornn.baselines import arima, ets, theta
from evornn.contracts import Array, Examples, Fit, Model

CALLS_LAPACK = True
KEEPS_ITS_START = True


@dataclass(frozen=True)
class Combination:
    members: list[Model]

    def predict(self, inputs: Array) -> Array:
        return np.asarray(np.mean([each.predict(inputs) for each in self.members], axis=0))

    def generate(self, inputs: Array, steps: int) -> Array:
        return np.asarray(np.mean([each.generate(inputs, steps) for each in self.members], axis=0))


def fit(examples: Examples) -> Fit:
    fits = [member.fit(examples) for member in (ets, theta, arima)]
    return Fit(Combination([each.model for each in fits]), np.concatenate([each.weights for each in fits]))
