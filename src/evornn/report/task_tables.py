"""The results on a user's task: each method against the gradient method, and as its budget grows."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import scipy

from evornn.records.record import ERROR_AT_BUDGET, KEY
from evornn.report.sources import Sources
from evornn.statistics import intervals
from evornn.statistics.comparisons import by_search

_CASE = ["experiment", "protocol", "dataset"]
_ENTRANT = ["network", "method"]
_POINTS = 25


def results(sources: Sources) -> pd.DataFrame:
    """Each ratio is to the gradient method on the same network, where there is one."""
    runs = _with_settings(sources)
    measure, cost = ("mean_return", "steps") if "steps" in runs else ("mse_test", "mse_test")
    name = {"mean_return": "return", "mse_test": "test_error"}[measure]
    rows = []
    for case, of_network in runs.groupby([*_CASE, "network"], sort=False):
        searches = sources.analysis.searches.get(case[0], 1) if case[1] == "fair" else 1
        costs = of_network.pivot(index="seed", columns="method", values=cost)
        rivals = of_network.loc[~of_network["method.trainer"].isin(["search", np.nan]), "method"].unique()
        for method, own in of_network.groupby("method", sort=False):
            row = dict(zip([*_CASE, *_ENTRANT], (*case, method), strict=True)) | {"runs": len(own)}
            row |= _with_interval(name, *median_with_interval(own[measure].to_numpy()))
            if cost == "steps":
                is_solved = own["status"].eq("ok")
                steps = own["steps"].where(is_solved, np.inf).median()
                row |= {"solved": is_solved.sum(), "median_steps": steps if steps < np.inf else np.nan}
            if len(rivals) and method != rivals[0]:
                logs = intervals.log_ratios(*costs[[method, rivals[0]]].dropna().to_numpy().T)
                ratio = intervals.typical_ratio(by_search(logs, searches))
                row |= _with_interval("ratio", ratio.value, ratio.low, ratio.high)
            rows.append(row)
    table = pd.DataFrame(rows)
    if cost == "steps" and not table["solved"].any():  # every run has spent its budget
        table = table.drop(columns=table.filter(regex="^ratio|^solved|steps$").columns)
    table = table[sorted(table, key=lambda column: column.startswith("ratio"))]
    return table.drop(columns=[column for column in _CASE if table[column].nunique() == 1])


def median_with_interval(values: np.ndarray) -> tuple[float, float, float]:
    """The interval is the sign test's, which needs six values."""
    ordered = np.sort(values)
    cut = int(scipy.stats.binom.ppf(intervals.ALPHA / 2, len(values), 0.5))
    low, high = (ordered[cut - 1], ordered[-cut]) if cut else (-np.inf, np.inf)
    return float(np.median(values)), low, high


def progress(sources: Sources) -> pd.DataFrame:
    """Quartiles over the seeds, under the last protocol."""
    runs = _with_settings(sources).dropna(subset="method.budget")
    runs = runs.merge(runs[_CASE].tail(1))
    tables = {}
    for entrant, own in runs.groupby(_ENTRANT, sort=False):
        budget = int(own["method.budget"].max())
        points = _returns(own, sources.table("curves")) if "steps" in runs else errors_at_budgets(own, budget)
        tables[entrant] = points.clip(upper=1e30).quantile([0.25, 0.5, 0.75]).T
    table = pd.concat(tables, names=[*_ENTRANT, "steps" if "steps" in runs else "passes"])
    return table.set_axis(["lower_quartile", "median", "upper_quartile"], axis=1).dropna().reset_index()


def errors_at_budgets(runs: pd.DataFrame, largest: int) -> pd.DataFrame:
    """The test errors, with a column for each budget at which the runs were scored."""
    earlier = runs.filter(like=ERROR_AT_BUDGET)
    earlier = earlier.rename(columns=lambda name: int(name.removeprefix(ERROR_AT_BUDGET)))
    return earlier.loc[:, earlier.columns < largest].join(runs["mse_test"].rename(largest)).sort_index(axis=1)


def _returns(runs: pd.DataFrame, curves: pd.DataFrame) -> pd.DataFrame:
    """Of the best weights so far, in validation. A run that has solved the task keeps its last."""
    budget = runs["method.budget"].max()
    grid = np.unique(np.geomspace(max(budget / 100, 1), budget, _POINTS).round().astype(int))

    def of_each_seed() -> Iterator[pd.Series]:
        for _, curve in curves.merge(runs[list(KEY)]).groupby("seed"):
            yield -curve.set_index("evaluations")["loss"].sort_index().reindex(grid, method="ffill")

    return pd.DataFrame(list(of_each_seed())).dropna(axis=1)


def _with_settings(sources: Sources) -> pd.DataFrame:
    settings = sources.table("settings").reindex(columns=[*KEY, "method.trainer", "method.budget"])
    return sources.runs.merge(settings)


def _with_interval(name: str, value: float, low: float, high: float) -> dict[str, Any]:
    return {name: value, f"{name}_low": low, f"{name}_high": high}
