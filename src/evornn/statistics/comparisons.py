"""The comparisons that a claim calls for, measured on the runs of one experiment."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from evornn.contracts import Array
from evornn.statistics import intervals
from evornn.statistics.claims import Claim, without_networks
from evornn.statistics.intervals import ALPHA, Estimate
from evornn.statistics.ranks import lilliefors_p

POOLED = "all"


@dataclass(frozen=True)
class Comparison:
    dataset: str
    method: str
    rival: str
    estimate: Estimate
    published: float = math.nan
    logs: Array | None = field(default=None, compare=False)
    """The log ratio of each independent unit, where the estimate is made from those."""
    experiment: str = ""
    network: str = ""

    @property
    def methods(self) -> set[str]:
        return without_networks(self.method, self.rival)


def measure(
    claim: Claim, metric: str, runs: pd.DataFrame, published: pd.DataFrame, searches: int = 1
) -> list[Comparison]:
    """`published` has the columns dataset, method, metric, mean, sd and runs.

    Where the seeds take several tuning searches in turn, each search is one unit, so its luck is counted.
    """
    runs = runs.assign(name=run_names(claim, runs))
    runs = runs[runs["name"].isin([*claim.methods, *claim.rivals])]
    groups = runs.groupby(["dataset", "seed", "name"])[metric]
    figures = (groups.max() / groups.min()).fillna(math.inf) if claim.networks == "spread" else groups.first()
    values = figures.unstack("name").dropna()  # the seeds that every method has
    printed = published[published["metric"] == metric].set_index(["dataset", "method"])
    networks = dict(zip(runs["name"], runs["network"], strict=True)) if claim.networks == "each" else {}
    return [
        replace(each, experiment=runs["experiment"].iloc[0], network=networks.get(each.method, ""))
        for each in _MEASURES.get(claim.rule, _ratios)(claim, values, printed, searches)
    ]


def run_names(claim: Claim, runs: pd.DataFrame) -> pd.Series:
    """What the claim calls each run."""
    qualified = any("." in name for name in claim.methods)
    return runs["network"] + "." + runs["method"] if qualified else runs["method"]


def by_search(logs: Array, searches: int) -> Array:
    """The mean over each search's seeds, which are the rows. With one search, the seeds are the units."""
    if not 1 < searches < len(logs):
        return logs
    return np.array([logs[search::searches].mean(axis=0) for search in range(searches)])


def _ratios(claim: Claim, values: pd.DataFrame, printed: pd.DataFrame, searches: int) -> Iterator[Comparison]:
    means = printed["mean"].unstack("method").reindex(columns=values.columns)
    if claim.datasets == "ranked":
        values = pd.concat({POOLED: values.rank(axis=1).groupby("seed").mean()}, names=["dataset"])
        means = means.rank(axis=1).mean().to_frame(POOLED).T
    table = values.unstack("dataset")
    pairs = (
        zip(claim.methods, claim.rivals, strict=True)
        if claim.paired
        else itertools.product(claim.methods, claim.rivals)
    )
    # Either way, the claim fails where the ratio lies above 1.
    region = (0.0, 1.0) if claim.is_about_order else claim.region
    for method, rival in pairs:
        above, below = (rival, method) if claim.higher_is_better else (method, rival)
        datasets, printed_logs = list(table[method].columns), np.log(means[above] / means[below])
        logs = by_search(intervals.log_ratios(table[above].to_numpy(), table[below].to_numpy()), searches)
        if claim.datasets == "pooled":  # datasets are not independent, so each unit gives one pair
            datasets, logs, printed_logs = (
                [POOLED],
                logs.mean(axis=1, keepdims=True),
                {POOLED: printed_logs.mean()},
            )
        for dataset, own in zip(datasets, logs.T, strict=True):
            published = math.exp(printed_logs.get(dataset, math.nan))
            yield Comparison(dataset, method, rival, intervals.typical_ratio(own, region), published, own)


def _levels(claim: Claim, values: pd.DataFrame, printed: pd.DataFrame, searches: int) -> Iterator[Comparison]:
    for method in claim.methods:
        for dataset, ours in values[method].groupby("dataset"):
            if claim.rule == "mostly_within":  # one run of each search, since a share needs independent ones
                independent = ours.iloc[: searches if searches > 1 else None]
                within = independent.clip(upper=1e300).between(*claim.within)
                share = intervals.share(int(within.sum()), len(within), claim.region)
                yield Comparison(dataset, method, "", share)
            else:
                logs = by_search(intervals.log_ratios(ours.to_numpy(), np.ones(len(ours))), searches)
                yield Comparison(dataset, method, "", intervals.typical_ratio(logs, claim.region), logs=logs)


def _sizes(claim: Claim, values: pd.DataFrame, printed: pd.DataFrame, searches: int) -> Iterator[Comparison]:
    for method in claim.methods:
        for dataset, ours in values[method].groupby("dataset"):
            mean, sd, runs = printed.loc[(dataset, method), ["mean", "sd", "runs"]]
            estimate = intervals.mean_over_published(ours.to_numpy(), mean, sd, runs, claim.region)
            yield Comparison(dataset, method, "published", estimate, 1.0, np.log(ours.to_numpy() / mean))


def _normality(
    claim: Claim, values: pd.DataFrame, printed: pd.DataFrame, searches: int
) -> Iterator[Comparison]:
    p_values = values.groupby("dataset").agg(lambda sample: lilliefors_p(sample.to_numpy())).to_numpy()
    estimate = intervals.share(int((p_values < ALPHA).sum()), p_values.size, claim.region)
    unknown = Estimate(math.nan, 0.0, 1.0, 0)
    yield Comparison(POOLED, POOLED, "", estimate if np.isfinite(p_values).all() else unknown)


_MEASURES = {
    "reproduces": _sizes,
    "mostly_not_normal": _normality,
    "value_within": _levels,
    "mostly_within": _levels,
}
