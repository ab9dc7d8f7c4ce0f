"""The library's forecasting task, on the user's series."""

import numpy as np

from evornn.contracts import Columns
from evornn.tasks.forecasting import Forecasting, Settings


def make(
    columns: Columns, dataset: str, settings: Settings, rng: np.random.Generator, validating: bool
) -> Forecasting:
    return Forecasting(columns["value"], settings, validating)
