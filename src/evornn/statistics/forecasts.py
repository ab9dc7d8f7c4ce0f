"""Statistics of forecast losses, which are correlated where the forecasts overlap."""

import math

import numpy as np
from scipy import stats

from evornn.contracts import Array
from evornn.statistics.intervals import ALPHA


def _standard_error(values: Array, overlap: int) -> tuple[float, float]:
    """Newey and West's, of the mean; and the degrees of freedom that the independent stretches give."""
    from statsmodels.regression.linear_model import OLS  # slow to import

    lags = min(2 * overlap + 1, len(values) - 1)
    fit = OLS(values, np.ones(len(values))).fit(
        cov_type="HAC", cov_kwds={"maxlags": lags, "use_correction": True}
    )
    return float(fit.bse[0]), max(len(values) / (overlap + 1) - 1, 1)


def interval_of_mean(losses: Array, overlap: int, centre: float) -> tuple[float, float]:
    """A 95% interval around the mean loss, on a log scale so that it stays above zero."""
    if not 0 < centre < math.inf or len(losses) < 2:
        return (centre, centre) if len(losses) > 1 else (0.0, math.inf)
    error, freedom = _standard_error(losses / centre, overlap)
    factor = math.exp(stats.t.ppf(1 - ALPHA / 2, freedom) * error)
    return centre / factor, centre * factor


def diebold_mariano_p(losses: Array, rival_losses: Array, overlap: int) -> float:
    """One-sided, for lower losses. On square roots, so that a few large errors do not drown the rest."""
    gains = np.sqrt(rival_losses) - np.sqrt(losses)
    if len(gains) < 3 or not np.isfinite(gains).all() or not gains.any():
        return 1.0
    error, freedom = _standard_error(gains, overlap)
    return float(stats.t.sf(gains.mean() / max(error, 1e-300), freedom))
