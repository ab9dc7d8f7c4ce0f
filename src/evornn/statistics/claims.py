"""A paper's claim, its decision rule, and the comparisons that the rule calls for."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from pydantic import Field

from evornn.contracts import Section
from evornn.statistics import intervals
from evornn.statistics.intervals import ALPHA, Estimate, Region
from evornn.statistics.ranks import lilliefors_p

POOLED = "all"


class Claim(Section):
    """One entry of a study's claims.yaml. `docs/verdicts.md` explains the rules."""

    id: str
    statement: str
    place: str
    rule: Literal[
        "beats",
        "no_worse",
        "close",
        "ratio_within",
        "value_within",
        "mostly_within",
        "reproduces",
        "mostly_not_normal",
        "not_testable",
    ]
    metrics: dict[str, str] = Field(default_factory=dict)
    """Each is judged as a claim of its own, whose id ends in the key."""
    methods: list[str] = Field(default_factory=list)
    rivals: list[str] = Field(default_factory=list)
    """A name is a method's, or `network.method` where it trains several."""
    paired: bool = False
    """Each method meets only the rival in the same place of the list."""
    networks: Literal["each", "spread"] = "each"
    """With `spread`, a method's figure is its largest over its smallest across the networks."""
    datasets: Literal["each", "pooled", "ranked"] = "each"
    only_datasets: list[str] | None = None
    experiments: list[str] = Field(default_factory=list)
    """With more than one, these are substitutes for the paper's data, and must agree."""
    protocols: list[str] = Field(default_factory=lambda: ["paper", "fair"])
    margin: float = Field(default=1.05, gt=1)
    within: tuple[float, float] = (0.0, 1.0)
    reason: str = ""
    """Why a claim is not testable."""
    note: str = ""
    """Ends each reason."""
    if_contradicted: str = ""
    """What a reader should know of the controls or the runs before they trust that verdict."""
    is_ours: bool = False
    """A test that the paper suggests, and does not claim to have passed."""
    doubts: dict[str, str] = Field(default_factory=dict)
    """By protocol, or by `protocol.metric`: why a failure there may be ours, and so is inconclusive."""

    @property
    def region(self) -> Region:
        """Where the claim puts the measured quantity."""
        regions = {
            "beats": (0.0, 1 / self.margin),
            "no_worse": (0.0, self.margin),
            "close": (1 / self.margin, self.margin),
            "reproduces": (1 / 3, 3.0),
            "mostly_not_normal": (0.5, 1.0),
            "mostly_within": (0.5, 1.0),
        }
        return regions.get(self.rule, self.within)


@dataclass(frozen=True)
class Part:
    experiment: str
    dataset: str
    network: str
    method: str
    rival: str
    estimate: Estimate
    published: float = math.nan

    @property
    def methods(self) -> set[str]:
        return without_networks(self.method, self.rival)


def without_networks(*names: str) -> set[str]:
    return {name.rpartition(".")[2] for name in names}


def measure(claim: Claim, metric: str, runs: pd.DataFrame, published: pd.DataFrame) -> list[Part]:
    """The parts of a claim in one experiment under one protocol.

    `published` has the columns dataset, method, metric, mean, sd and runs.
    """
    experiment = runs["experiment"].iloc[0]
    values = _values(claim, metric, runs)
    printed = published[published["metric"] == metric].set_index(["dataset", "method"])
    networks = (
        dict(zip(run_names(claim, runs), runs["network"], strict=True)) if claim.networks == "each" else {}
    )
    measures = _MEASURES.get(claim.rule, _ratios)
    return [
        Part(experiment, dataset, networks.get(method, ""), method, rival, estimate, printed_value)
        for dataset, method, rival, estimate, printed_value in measures(claim, values, printed)
    ]


def run_names(claim: Claim, runs: pd.DataFrame) -> pd.Series:
    """What the claim calls each run."""
    qualified = any("." in name for name in claim.methods)
    return runs["network"] + "." + runs["method"] if qualified else runs["method"]


def _values(claim: Claim, metric: str, runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each dataset and seed, and a column for each name."""
    runs = runs.assign(name=run_names(claim, runs))
    named = runs[runs["name"].isin([*claim.methods, *claim.rivals])]
    if claim.networks == "spread":
        groups = named.groupby(["dataset", "seed", "name"])[metric]
        return (groups.max() / groups.min()).fillna(math.inf).unstack("name")
    return named.pivot(index=["dataset", "seed"], columns="name", values=metric)


_Measures = Iterator[tuple[str, str, str, Estimate, float]]


def _ratios(claim: Claim, values: pd.DataFrame, printed: pd.DataFrame) -> _Measures:
    means = printed["mean"].unstack("method").reindex(columns=values.columns)
    if claim.datasets == "ranked":
        ranked = claim.methods + claim.rivals
        values = pd.concat({POOLED: values[ranked].rank(axis=1).groupby("seed").mean()}, names=["dataset"])
        means = means[ranked].rank(axis=1).mean().to_frame(POOLED).T
    pairs = (
        zip(claim.methods, claim.rivals, strict=True)
        if claim.paired
        else itertools.product(claim.methods, claim.rivals)
    )
    for method, rival in pairs:
        logs = pd.Series(
            intervals.log_ratios(values[method].to_numpy(), values[rival].to_numpy()), values.index
        )
        printed_logs = np.log(means[method] / means[rival])
        if claim.datasets == "pooled":
            # Seeds are independent and datasets are not, so each seed gives one pair.
            logs = pd.concat({POOLED: logs.groupby("seed").mean()}, names=["dataset"])
            printed_logs = pd.Series({POOLED: printed_logs.mean()})
        for dataset, own in logs.groupby("dataset"):
            estimate = intervals.typical_ratio(own.to_numpy(), claim.region)
            yield dataset, method, rival, estimate, math.exp(printed_logs.get(dataset, math.nan))


def _levels(claim: Claim, values: pd.DataFrame, printed: pd.DataFrame) -> _Measures:
    for method in claim.methods:
        for dataset, ours in values[method].groupby("dataset"):
            if claim.rule == "mostly_within":
                estimate = intervals.share(
                    int(ours.clip(upper=1e300).between(*claim.within).sum()), len(ours), claim.region
                )
            else:
                estimate = intervals.typical_ratio(
                    intervals.log_ratios(ours.to_numpy(), np.ones(len(ours))), claim.region
                )
            yield dataset, method, "", estimate, math.nan


def _sizes(claim: Claim, values: pd.DataFrame, printed: pd.DataFrame) -> _Measures:
    for method in claim.methods:
        for dataset, ours in values[method].groupby("dataset"):
            mean, sd, runs = printed.loc[(dataset, method), ["mean", "sd", "runs"]]
            estimate = intervals.mean_over_published(ours.to_numpy(), mean, sd, runs, claim.region)
            yield dataset, method, "published", estimate, 1.0


def _normality(claim: Claim, values: pd.DataFrame, printed: pd.DataFrame) -> _Measures:
    p_values = values[claim.methods].groupby("dataset").agg(lambda sample: lilliefors_p(sample.to_numpy()))
    rejected = p_values.to_numpy().ravel() < ALPHA
    tested = np.isfinite(p_values.to_numpy()).all()
    estimate = intervals.share(int(rejected.sum()), len(rejected), claim.region)
    yield POOLED, POOLED, "", estimate if tested else Estimate(math.nan, 0.0, 1.0, 0, 1.0), math.nan


_MEASURES = {
    "reproduces": _sizes,
    "mostly_not_normal": _normality,
    "value_within": _levels,
    "mostly_within": _levels,
}
