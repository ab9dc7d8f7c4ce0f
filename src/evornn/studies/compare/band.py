"""The 95% band of a forecast, from the method's errors in the test span."""

import numpy as np

from evornn.contracts import Array
from evornn.statistics.forecasts import reach_by_step
from evornn.studies.compare.entries import Entry
from evornn.tasks import forecasting


def band(entry: Entry) -> tuple[Array, Array]:
    """A series that was never negative is taken in square roots.

    Its band then stays above zero and widens with its level. For counts, the ends are whole numbers.
    """
    values, forecast = entry.values, entry.forecast
    if not entry.is_finite:
        return np.full(len(forecast), np.nan), np.full(len(forecast), np.nan)
    if np.nanmin(values) < 0:
        reach = reach_by_step(forecasting.errors_of(values, entry.origins, entry.tested), entry.origins)
        return forecast - reach, forecast + reach
    shift = 0 if np.nanmin(values) else np.nanmean(values)  # a root would magnify the errors at each zero
    errors = forecasting.errors_of(np.sqrt(values + shift), entry.origins, np.sqrt(entry.tested + shift))
    root, reach = np.sqrt(forecast + shift), reach_by_step(errors, entry.origins)
    low = (np.square((root - reach).clip(0)) - shift).clip(0, forecast)
    high = np.maximum(np.square(root + reach) - shift, forecast)
    are_counts = not np.nan_to_num(values % 1).any()
    return (np.floor(low.round(6)), np.ceil(high.round(6))) if are_counts else (low, high)
