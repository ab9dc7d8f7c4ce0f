"""Whether a series keeps to a level, and whether it has a season."""

import warnings

import numpy as np

from evornn.contracts import Array

_STRONG = 0.64  # as in R's forecast package


def wanders(values: Array, cautious: bool) -> bool:
    """Whether the KPSS test rejects, at 5%, that the series has a level to which it returns.

    With the usual few lags it often rejects for a series that only returns slowly. `cautious` allows more.
    """
    from statsmodels.tsa.stattools import kpss  # slow to import

    if np.ptp(values) <= 1e-9 * np.abs(values).max():
        return False
    with warnings.catch_warnings(action="ignore"):  # its table of p-values is short
        return bool(kpss(values, nlags="auto" if cautious else int(3 * np.sqrt(len(values)) / 13))[1] < 0.05)


def has_strong_season(values: Array, season: int) -> bool:
    """By the share of the variance about the trend that the season of an STL decomposition explains."""
    from statsmodels.tsa.seasonal import STL  # slow to import

    if season == 1:
        return False
    parts = STL(values, period=season, seasonal=11, seasonal_deg=0).fit()
    return bool(parts.resid.var() < (1 - _STRONG) * (parts.resid + parts.seasonal).var())
