"""The delay embedding of a series."""

import numpy as np

from evornn.contracts import Array


def embed(values: Array, delay: int, dimension: int) -> Array:
    """Rows of x(n), x(n - delay), ..., for each n that has them all."""
    return np.lib.stride_tricks.sliding_window_view(values, delay * (dimension - 1) + 1)[:, ::-delay].copy()
