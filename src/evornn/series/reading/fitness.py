"""Series that can be read but not forecast."""

import numpy as np

from evornn.contracts import Array
from evornn.errors import UserError

_LARGEST = 1e100


def require_forecastable(values: Array, name: str) -> None:
    if np.nanmin(values) == np.nanmax(values):
        raise UserError(f"{name} is constant at {values[0]:g}, so there is nothing to forecast.")
    if not 1 / _LARGEST < np.nanmax(np.abs(values)) < _LARGEST:
        raise UserError(f"{name} has values too large or too small to square. Change its unit.")
