"""The contests of a stored reference whose arena had short runs, each at several budgets, and no `control`.

This is the rule that was committed before those runs. It is `answers.py`'s, without Holm's correction.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from evornn.records.record import KEY
from evornn.report.sources import Sources
from evornn.statistics import intervals
from evornn.statistics.verdicts import word_for_ratio
from evornn.studies.arena.answers import LEARNT, SOLVED
from evornn.studies.arena.tables import ONE_STEP, WITH_DERIVATIVES, relative

SECONDS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2)
_LEAST_SHARE_OF_THE_TIME = 0.4
USUAL = "adam"
_WINNERS = {"better": "search wins", "worse": "gradient wins"}


def wins(sources: Sources) -> pd.DataFrame:
    rows = []
    for task, runs in _units(sources).groupby("task", sort=False):
        for comparison, limit, errors in _comparisons(runs):
            rows.append({"comparison": comparison, "dataset": task, "limit": limit} | duel(errors))
    return pd.DataFrame(rows).sort_values("comparison", kind="stable", ignore_index=True)


def duel(errors: pd.DataFrame) -> dict[str, Any]:
    """Compares the best search and the best rival, which the log errors in `picking` alone select."""
    picks = errors["picking"].groupby("method", sort=False).mean()
    is_rival = picks.index.isin(WITH_DERIVATIVES)
    search, rival = picks[~is_rival].idxmin(), picks[is_rival].idxmin()
    tests = np.exp(errors["test"].unstack("method")[[search, rival]])
    ratio, medians = intervals.typical_ratio(intervals.log_ratios(*tests.to_numpy().T)), tests.median()
    if medians.min() >= LEARNT:
        outcome = "neither beats the baseline"
    else:
        both_solve = np.isclose(medians, SOLVED).all()
        outcome = _WINNERS.get(word_for_ratio(ratio), "both solve" if both_solve else "no clear winner")
    return {
        "outcome": outcome,
        "search": search,
        "rival": rival,
        "search_error": medians[search],
        "rival_error": medians[rival],
        "ratio": ratio.value,
        "low": ratio.low,
        "high": ratio.high,
    }


def _units(sources: Sources) -> pd.DataFrame:
    """The logs of each independent unit's errors. A unit has its own tuning search: a seed, or a series."""
    budgets = sources.table("settings")[[*KEY, "method.budget"]].rename(columns={"method.budget": "budget"})
    runs = relative(sources.runs).merge(budgets).dropna(subset="budget")
    pooled = runs["experiment"].isin(ONE_STEP)
    picking = runs.get("mse_validation", runs["mse_train"]).fillna(runs["mse_train"])
    runs = runs.assign(
        task=runs["dataset"].mask(pooled, "one_step"),
        unit=runs["dataset"].where(pooled, runs["seed"].astype(str)),
        picking=picking,
        test=runs["mse_test"],
    )[~pooled | (runs["network"] == "lstm")]
    units = runs.groupby(["task", "budget", "method", "unit"], sort=False)[["picking", "test", "seconds"]]
    table = units.median()
    table["picking"] = np.log(table["picking"].clip(SOLVED, 1e30))  # the fewer blow-ups, the better
    table["test"] = np.log(table["test"].clip(SOLVED))
    return table.reset_index()


def _comparisons(runs: pd.DataFrame) -> Iterator[tuple[str, float, pd.DataFrame]]:
    for budget, own in runs.groupby("budget"):
        is_rival, is_usual = own["method"].isin(WITH_DERIVATIVES), own["method"] == USUAL
        if is_rival.any() and not is_rival.all():
            yield "passes", budget, own.set_index(["method", "unit"])
            if is_usual.any() and (is_rival & ~is_usual).any():
                yield "usual rival", budget, own[is_usual | ~is_rival].set_index(["method", "unit"])
    seconds = runs.groupby(["method", "budget"])["seconds"].median()
    for limit in SECONDS:
        spans = seconds.groupby("method").agg(["min", "max"]).query("min <= @limit")
        sides = spans.groupby(spans.index.isin(WITH_DERIVATIVES))["max"].max()
        if len(sides) == 2 and sides.min() >= _LEAST_SHARE_OF_THE_TIME * limit:
            errors = {name: _at(limit, runs[runs["method"] == name], seconds[name]) for name in spans.index}
            yield "seconds", limit, pd.concat(errors, names=["method"])


def _at(limit: float, runs: pd.DataFrame, seconds: pd.Series) -> pd.DataFrame:
    """One method's errors, between those of its budgets on log scales. Beyond the largest, they stay."""
    weights = {
        budget: np.interp(np.log(limit), np.log(seconds), seconds.index == budget) for budget in seconds.index
    }
    runs = runs[runs["budget"].map(weights) > 0]  # no share of an infinite error is zero
    return runs[["picking", "test"]].mul(runs["budget"].map(weights), axis=0).groupby(runs["unit"]).sum()
