"""Statistics of forecast errors, which are correlated where the forecasts overlap.

Errors are (origins, columns), where the columns are the steps ahead of one seed or of several. A gap is NaN.
`overlap` is how many later origins forecast some of the same steps.

A short test span has too few independent stretches to estimate a variance from, as Diebold and Mariano's
test must. So these statistics are those of a normal sample, at the size that the errors are worth.
"""

import math
from typing import NamedTuple

import numpy as np
import scipy

from evornn.contracts import Array
from evornn.statistics.intervals import ALPHA

_LEAST_FREEDOM = 2
_COSINES_OF_A_TEST, _COSINES_OF_AN_INTERVAL = 0.8, 0.2
"""Times the origins' count to the power 2/3. An interval takes only the slowest, since a long calm spell
misleads it. Such a spell lowers both methods' errors, and so hardly misleads a test."""


class _Worth(NamedTuple):
    """The number of independent pairs that would give a sum of products its variance, found in two ways."""

    if_normal: float
    """From the autocovariances, by Bartlett's formula (Clifford, Richardson and Hémon 1989)."""
    observed: float
    """From the products' own slow variation, which heavy tails and calm spells raise."""
    cosines: int
    """The degrees of freedom of the second, an equal-weighted cosine estimate (Lazarus et al. 2018)."""

    @property
    def size(self) -> float:
        return min(self.if_normal, self.observed)


def _worth(first: Array, second: Array, overlap: int, share: float = _COSINES_OF_A_TEST) -> _Worth:
    """Each has a sum of squares of 1."""
    products, count = first @ second.T, len(first)
    by_lag = [
        np.sum(products[lag:, lag:] * products[: count - lag, : count - lag]) / (count - lag)
        for lag in range(min(count, overlap + int(count ** (1 / 3)) + 1))
    ]
    normal = by_lag[0] + 2 * max(sum(by_lag[1:]), 0)
    cosines = int(np.clip(count / (overlap + 1), 2, max(share * count ** (2 / 3), 2)))
    slow = count * np.mean(np.square(scipy.fft.dct(np.diag(products), norm="ortho")[1 : cosines + 1]))
    return _Worth(1 / max(normal, 1e-12), (1 + np.trace(products) ** 2) / max(slow, 1e-12), cosines)


def _unit(errors: Array) -> Array:
    """With a sum of squares of 1, and zero in the gaps."""
    scaled = np.nan_to_num(errors / np.nanmax(np.abs(errors)))
    return np.asarray(scaled / np.linalg.norm(scaled))


def _varies(errors: Array) -> bool:
    return len(errors) > 2 and not np.isinf(errors).any() and bool(np.nan_to_num(errors).any())


def effective_size(errors: Array, overlap: int) -> float:
    """How many independent normal errors would give the mean square as precisely."""
    if not _varies(errors):
        return 1.0
    worth = _worth(unit := _unit(errors), unit, overlap, _COSINES_OF_AN_INTERVAL)
    doubt = scipy.stats.t.ppf(1 - ALPHA / 2, worth.cosines) / scipy.stats.norm.ppf(1 - ALPHA / 2)
    return float(max(min(worth.if_normal, worth.observed / doubt**2), _LEAST_FREEDOM))


def interval_of_mean_square(errors: Array, overlap: int) -> tuple[float, float]:
    """The 95% interval of a scaled chi-square (Satterthwaite 1946)."""
    size, mean = effective_size(errors, overlap), np.nanmean(np.square(errors))
    low, high = mean * size / scipy.stats.chi2.ppf([1 - ALPHA / 2, ALPHA / 2], size)
    return float(low), float(high)


def p_of_lower_error(errors: Array, rival_errors: Array, overlap: int) -> float:
    """One-sided, by Pitman and Morgan's test.

    The rival's mean square is the larger just where the sum of the errors correlates with their difference.
    """
    if np.isinf(errors).any() or np.isinf(rival_errors).any():
        return float(np.isinf(errors).any())
    sums, differences = rival_errors + errors, rival_errors - errors
    if not (_varies(sums) and _varies(differences)):
        return 1.0
    sums, differences = _unit(sums), _unit(differences)
    correlation = np.sum(sums * differences)
    freedom = max(_worth(sums, differences, overlap).size - 1, _LEAST_FREEDOM)
    statistic = correlation * math.sqrt(freedom / max(1 - correlation**2, 1e-300))
    return float(scipy.stats.t.sf(statistic, freedom))


def detectable_ratio(errors: Array, overlap: int, level: float) -> float:
    """How many times smaller a mean square must be to pass that test about half the time.

    It supposes that the better forecaster removes a part of these errors, and adds none of its own.
    """
    size = _worth(unit := _unit(errors), unit, overlap).size if _varies(errors) else 0
    freedom = max(size - 1, _LEAST_FREEDOM)
    return float(1 + 4 * scipy.stats.t.isf(level, freedom) ** 2 / freedom)


def reach_by_step(errors: Array, origins: Array) -> Array:
    """Half the width of a 95% band at each step ahead, from one column of errors for each.

    It is Student's quantile, at the size that the step's errors are worth, times their root mean square.
    It never shrinks with the step.
    """
    present = np.maximum(np.isfinite(errors).sum(axis=0), 1)
    spreads = np.sqrt(scipy.optimize.isotonic_regression(np.nansum(np.square(errors), axis=0) / present).x)
    overlaps = np.searchsorted(origins, origins[0] + np.arange(errors.shape[1]), side="right") - 1
    sizes = [
        _worth(unit := _unit(own), unit, overlap).if_normal if _varies(own) else 1
        for own, overlap in zip(errors.T[:, :, None], overlaps, strict=True)
    ]
    # Few errors overstate their own autocorrelation. One more degree of freedom makes up for that.
    return np.maximum.accumulate(scipy.stats.t.ppf(1 - ALPHA / 2, np.add(sizes, 1)) * spreads)
