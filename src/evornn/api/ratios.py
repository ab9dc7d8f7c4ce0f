"""One method's error over another's, paired by seed."""

import pandas as pd

from evornn.errors import UserError
from evornn.records.record import KEY
from evornn.statistics.intervals import log_ratios, typical_ratio

_PLACE = ["experiment", "protocol", "dataset"]


def paired_ratio(runs: pd.DataFrame, method: str, baseline: str, metric: str = "mse_test") -> pd.DataFrame:
    """The typical ratio of `method`'s error to `baseline`'s, with its 95% interval. Below 1 is better.

    `runs` comes from `read_runs`. There is a row for each experiment, protocol, dataset and network.
    Where tuning was repeated, the seeds that share tuned settings are averaged into one pair.
    """
    if not isinstance(runs, pd.DataFrame) or not set(KEY) <= set(runs):
        raise UserError("paired_ratio takes the data frame that read_runs gives, or some of its rows.")
    if metric not in runs.select_dtypes("number"):
        raise UserError(f"These runs have no metric {metric!r}.")
    ours, theirs = (_errors(runs, name, metric) for name in (method, baseline))
    # A baseline that ran on one network, or on none, is the rival on every network.
    theirs["is_alone"] = theirs.groupby(_PLACE)["network"].transform("nunique") == 1
    pairs = ours.merge(theirs, on=[*_PLACE, "seed"], suffixes=("", "_of_baseline"))
    pairs = pairs[pairs["is_alone"] | (pairs["network"] == pairs["network_of_baseline"])]
    if pairs.empty:
        raise UserError(f"{method} and {baseline} have no {metric} on the same data, network and seed.")
    rows = []
    for place, own in pairs.groupby([*_PLACE, "network"], sort=False):
        logs = pd.Series(log_ratios(own["error"].to_numpy(), own["error_of_baseline"].to_numpy()), own.index)
        by_search = logs.groupby([own["settings"], own["settings_of_baseline"]]).mean()
        ratio = typical_ratio((by_search if len(by_search) > 1 else logs).to_numpy())
        rows.append((*place, ratio.value, ratio.low, ratio.high, ratio.count))
    return pd.DataFrame(rows, columns=[*_PLACE, "network", "ratio", "low", "high", "pairs"])


def _errors(runs: pd.DataFrame, method: str, metric: str) -> pd.DataFrame:
    own = runs[runs["method"] == method]
    if own.empty:
        raise UserError(
            f"These runs have no method {method!r}. They have: {', '.join(runs['method'].unique())}."
        )
    if own.duplicated(list(KEY)).any():
        raise UserError(f"These runs hold a run of {method} twice, so they cannot be paired by seed.")
    if (own[metric] <= 0).any():
        raise UserError(
            f"A ratio needs positive errors, but {method} has a {metric} of {own[metric].min():g}."
        )
    settings = [str(row) for row in own.filter(like=".").itertuples(index=False, name=None)] or ""
    return own[list(KEY)].assign(error=own[metric], settings=settings).dropna(subset="error")
