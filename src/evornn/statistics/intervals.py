"""Estimates with 95% intervals, each judged against the region in which a claim puts it."""

import functools
import math
from dataclasses import dataclass

import numpy as np
import scipy  # it loads `stats` on first use, which most jobs never reach

from evornn.contracts import Array

ALPHA = 0.05
MARGIN = 1.05
"""Two errors within this factor of each other are equivalent."""
LOST = 1e6
"""The log ratio of a pair in which one run diverged: beyond any that finite errors can give."""

Region = tuple[float, float]
ANYWHERE: Region = (0.0, math.inf)


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float
    count: int
    p_outside: float = 1.0
    """The two-sided p-value for lying outside the region. Below ALPHA, the interval lies wholly outside."""
    p_equivalent: float = 1.0
    """The p-value for lying within MARGIN of 1, from two one-sided tests."""


def log_ratios(errors: Array, rival_errors: Array) -> Array:
    """A run that diverged counts as the worse of its pair, and two such runs tie."""
    finite, rival_finite = np.isfinite(errors), np.isfinite(rival_errors)
    with np.errstate(invalid="ignore"):
        ratios = np.log(np.maximum(errors, 1e-300)) - np.log(np.maximum(rival_errors, 1e-300))
    return np.where(finite & rival_finite, ratios, LOST * (rival_finite.astype(float) - finite))


def typical_ratio(logs: Array, region: Region = ANYWHERE) -> Estimate:
    """The Hodges-Lehmann estimate of exp(logs), with the exact signed-rank interval.

    Fewer than six pairs cannot reach 95%, and give an unbounded interval.
    """
    first, second = np.triu_indices(len(logs))
    walsh = np.sort((logs[first] + logs[second]) / 2)
    tail = _signed_rank_distribution(len(logs))
    cut = int(np.searchsorted(tail, ALPHA / 2))
    low, high = (walsh[cut - 1], walsh[-cut]) if cut else (-math.inf, math.inf)
    with np.errstate(over="ignore", divide="ignore"):
        # The signed-rank statistic about a point is the number of Walsh averages on one side of it.
        inside_each_edge = np.sum(walsh >= np.log(region[0])), np.sum(walsh <= np.log(region[1]))
        value, low, high = np.exp([np.median(walsh), low, high]).tolist()
    beyond_margin = max(np.sum(walsh < -math.log(MARGIN)), np.sum(walsh > math.log(MARGIN)))
    p_values = np.minimum(2 * tail[[min(inside_each_edge), beyond_margin]], 1.0).tolist()
    return Estimate(value, low, high, len(logs), *p_values)


def share(successes: int, trials: int, region: Region = ANYWHERE) -> Estimate:
    """A share with the exact binomial (Clopper-Pearson) interval."""
    interval = scipy.stats.binomtest(successes, trials).proportion_ci(1 - ALPHA)
    below = scipy.stats.binom.cdf(successes, trials, region[0])
    above = scipy.stats.binom.sf(successes - 1, trials, min(region[1], 1.0))
    return Estimate(successes / trials, interval.low, interval.high, trials, min(1.0, 2 * below, 2 * above))


def mean_over_published(
    values: Array, mean: float, sd: float, runs: int, region: Region = ANYWHERE
) -> Estimate:
    """Our mean over a published one, counting both spreads: the delta method on logs, with Welch's t."""
    count = len(values)
    if not np.isfinite(values).all():
        return Estimate(math.inf, 0.0, math.inf, count, 1.0)
    if count < 2:
        return Estimate(float(values.mean() / mean), 0.0, math.inf, count, 1.0)
    ours, theirs = values.var(ddof=1) / values.mean() ** 2 / count, (sd / mean) ** 2 / runs
    freedom = (ours + theirs) ** 2 / (ours**2 / (count - 1) + theirs**2 / (runs - 1))
    log_ratio = scipy.stats.t(freedom, loc=math.log(values.mean() / mean), scale=math.sqrt(ours + theirs))
    low, high = np.exp(log_ratio.interval(1 - ALPHA)).tolist()
    with np.errstate(divide="ignore"):
        outside = min(log_ratio.sf(np.log(region[0])), log_ratio.cdf(np.log(region[1])))
    return Estimate(float(values.mean() / mean), low, high, count, min(1.0, 2 * float(outside)))


@functools.cache
def _signed_rank_distribution(pairs: int) -> Array:
    """P(W <= w) for each w. SciPy has the test but not these quantiles."""
    mass = np.ones(1)
    for rank in range(1, pairs + 1):
        mass = (np.pad(mass, (0, rank)) + np.pad(mass, (rank, 0))) / 2
    return np.cumsum(mass)
