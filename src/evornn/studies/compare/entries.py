"""What one method forecast, in the test span and past the end."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from evornn.contracts import Array
from evornn.tasks import forecasting


@dataclass(frozen=True)
class Entry:
    network: str
    method: str
    values: Array
    """The series."""
    predictions: Array
    """(seeds, origins and then the end, steps ahead)"""

    @property
    def is_baseline(self) -> bool:
        return self.network == "none"

    @cached_property
    def origins(self) -> Array:
        length = len(self.values)
        return forecasting.origins(forecasting.first_test_step(length), length, self.predictions.shape[-1])

    @property
    def overlap(self) -> int:
        """How many later origins forecast some of the same steps."""
        return int(np.sum(self.origins < self.origins[0] + self.predictions.shape[-1])) - 1

    @cached_property
    def errors(self) -> Array:
        """(origins, the steps ahead of each seed in turn)"""
        return np.hstack(list(forecasting.errors_of(self.values, self.origins, self.predictions[:, :-1])))

    @cached_property
    def mse(self) -> float:
        with np.errstate(over="ignore"):
            return float(np.nanmean(np.square(self.errors)))

    @property
    def is_finite(self) -> bool:
        return bool(np.isfinite(self.mse) and np.isfinite(self.forecast).all())

    @property
    def is_exact(self) -> bool:
        """Whether its error is only rounding."""
        return bool(self.mse <= 1e-20 * np.nanmean(np.square(self.values)))

    @property
    def tested(self) -> Array:
        """From each origin: the median over the seeds."""
        return np.asarray(np.median(self.predictions[:, :-1], axis=0))

    @property
    def forecast(self) -> Array:
        """Past the end: the median over the seeds."""
        return np.asarray(np.median(self.predictions[:, -1], axis=0))
