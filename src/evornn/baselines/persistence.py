"""The latest value, unchanged."""

import numpy as np

from evornn.baselines.drift import Drift
from evornn.contracts import Examples, Fit


def fit(examples: Examples) -> Fit:
    return Fit(Drift(0.0), np.empty(0))
