"""The main series beside the statistics of real markets.

FTSE 100: daily realised variance, 2000 to 2018, from the Oxford-Man realized library (Heber et al. 2009).
DAX: half-hourly realised variance, 2010 to 2018, from HistData's minute bars.
One series must serve for both markets, which differ: hence the tolerances.
"""

import numpy as np
import pandas as pd
import scipy

from evornn.contracts import Array, Columns
from evornn.report.sources import Sources

DAILY, HALF_HOURLY = "daily (FTSE 100)", "half-hourly (DAX)"
PROFILE = (
    0.864, 0.434, 0.255, 0.021, -0.093, -0.277, -0.364, -0.461, -0.417,
    -0.497, -0.432, -0.066, -0.312, 0.477, 0.464, 0.226, 0.178,
)  # fmt: skip
CORRELATIONS = {
    DAILY: {1: 0.770, 5: 0.693, 22: 0.552, 66: 0.440, 250: 0.197},
    HALF_HOURLY: {1: 0.764, 17: 0.672, 85: 0.598, 374: 0.469},
}
TARGETS = {
    (DAILY, "mean"): (-9.657, 0.2),
    (DAILY, "SD"): (1.010, 0.1),
    (DAILY, "skew"): (0.52, 0.2),
    (HALF_HOURLY, "mean"): (-12.664, 0.2),
    (HALF_HOURLY, "SD"): (1.105, 0.1),
    (HALF_HOURLY, "skew"): (0.15, 0.2),
    (HALF_HOURLY, "variance of the profile"): (0.157, 0.02),
    (HALF_HOURLY, "variance between days"): (0.753, 0.2),
    (HALF_HOURLY, "variance of the rest"): (0.310, 0.02),
    (HALF_HOURLY, "autocorrelation of the rest, lag 1"): (0.25, 0.02),
    (HALF_HOURLY, "largest departure from the profile"): (0.0, 0.05),
} | {
    (scale, f"autocorrelation, lag {lag}"): (value, 0.06)
    for scale, values in CORRELATIONS.items()
    for lag, value in values.items()
}
"""For each statistic of log realised variance: the market's value, and the tolerance."""


def autocorrelation(values: Array, lag: int) -> float:
    centred = values.ravel() - values.mean()
    return float(centred[lag:] @ centred[:-lag] / (centred @ centred))


def _logs(columns: Columns) -> tuple[dict[str, Array], Array]:
    """The log variances by day and by half-hour, and the day of each half-hour."""
    slots = columns["slot"].astype(int)
    days = np.cumsum(np.diff(slots, prepend=slots[0]) <= 0) - 1
    return {
        DAILY: np.log(np.bincount(days, columns["variance"])),
        HALF_HOURLY: np.log(columns["variance"]),
    }, days


def _group_means(values: Array, groups: Array) -> Array:
    return np.asarray(np.bincount(groups, values) / np.maximum(np.bincount(groups), 1))


def measure(columns: Columns) -> dict[tuple[str, str], float]:
    (logs, days), slots = _logs(columns), columns["slot"].astype(int)
    measured: dict[tuple[str, str], float] = {}
    for scale, values in logs.items():
        measured |= {
            (scale, "mean"): values.mean(),
            (scale, "SD"): values.std(),
            (scale, "skew"): scipy.stats.skew(values),
        }
        for lag in CORRELATIONS[scale]:
            correlation = autocorrelation(values, lag) if lag < len(values) else np.nan
            measured[scale, f"autocorrelation, lag {lag}"] = correlation
    if not has_market_day(columns):
        return {key: value for key, value in measured.items() if key[0] == DAILY}
    between = _group_means(logs[HALF_HOURLY], days)[days]
    profile = _group_means(logs[HALF_HOURLY] - between, slots)
    rest = logs[HALF_HOURLY] - between - profile[slots]
    parts = {
        "variance of the profile": profile[slots].var(),
        "variance between days": between.var(),
        "variance of the rest": rest.var(),
        "autocorrelation of the rest, lag 1": autocorrelation(rest, 1),
        "largest departure from the profile": np.abs(profile - PROFILE).max(),
    }
    return measured | {(HALF_HOURLY, name): value for name, value in parts.items()}


def has_market_day(columns: Columns) -> bool:
    """Whether a day has as many steps as the DAX's, without which its lags and profile do not apply."""
    return len(set(columns["slot"])) == len(PROFILE)


def compare(columns: Columns) -> pd.DataFrame:
    rows = [(*key, TARGETS[key][0], value, TARGETS[key][1]) for key, value in measure(columns).items()]
    result = pd.DataFrame(rows, columns=["scale", "statistic", "market", "ours", "tolerance"])
    return result.assign(within=(result["ours"] - result["market"]).abs() <= result["tolerance"])


def table(sources: Sources) -> pd.DataFrame:
    return compare(sources.series("intraday"))
