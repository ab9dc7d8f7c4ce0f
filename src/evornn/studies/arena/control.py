"""The tables of the tasks that are learnt from reward. A run that fails counts as its whole budget."""

import pandas as pd

from evornn.report.formats import number
from evornn.report.sources import Sources
from evornn.statistics import intervals

PUBLISHED_EVALUATIONS = {"cma_es": 6061, "esp": 26342, "large_esp": 26342}
"""Gomez et al. (2008), as others quote them."""
MOST_FAILURES = 0.2
"""The share of its runs that a method may fail on a positive control."""


def _by_method(sources: Sources) -> pd.api.typing.DataFrameGroupBy:
    runs = sources.runs.assign(solved=sources.runs["status"] == "ok")
    return runs.groupby(["dataset", "network", "method"], sort=False)


def steps(sources: Sources) -> pd.DataFrame:
    figures = {"solved": ("solved", "sum"), "of": ("solved", "size"), "median_steps": ("steps", "median")}
    return _by_method(sources).agg(**figures, median_seconds=("seconds", "median")).reset_index()


def positive_controls(sources: Sources) -> pd.DataFrame:
    table = steps(sources).drop(columns="median_seconds")
    return table.assign(passed=table["of"] - table["solved"] <= MOST_FAILURES * table["of"])


def beside_gomez(sources: Sources) -> pd.DataFrame:
    figures = {
        "solved": ("solved", "sum"),
        "of": ("solved", "size"),
        "mean_evaluations": ("episodes", "mean"),
    }
    table = _by_method(sources).agg(**figures).reset_index().drop(columns=["dataset", "network"])
    table["published_second_hand"] = table["method"].map(PUBLISHED_EVALUATIONS)
    return table.assign(ratio=table["mean_evaluations"] / table["published_second_hand"])


def white_box(sources: Sources) -> pd.DataFrame:
    """Each task's picked search against backpropagation through the simulator."""
    by_seed = sources.runs.pivot_table("steps", ["dataset", "seed"], "method")
    rows = []
    for contest in sources.table("contests").query("family == 'control'").itertuples():
        pairs = by_seed.loc[contest.task].reindex(columns=[contest.search, "through_simulator"]).dropna()
        if len(pairs):
            ratio = intervals.typical_ratio(intervals.log_ratios(*pairs.to_numpy().T))
            rows.append((contest.task, contest.search, *pairs.median(), ratio.value, ratio.low, ratio.high))
    columns = ["dataset", "search", "search_steps", "gradient_steps", "ratio", "low", "high"]
    return pd.DataFrame(rows, columns=columns)


def ranking(sources: Sources) -> pd.DataFrame:
    """Of one experiment, by the mean rank of the median steps."""
    medians = sources.runs.pivot_table("steps", "method", "dataset", "median", sort=False)
    solved = sources.runs["status"].eq("ok").groupby(sources.runs["method"]).mean()
    table = pd.DataFrame({"mean_rank": medians.rank().mean(axis=1), "share_solved": solved})
    table = table.join(medians.add_prefix("steps_")).sort_values("mean_rank", kind="stable")
    table = table.rename_axis("method").reset_index()
    table.insert(0, "rank", table["mean_rank"].rank(method="min").astype(int))
    return table


def standing(sources: Sources, method: str) -> str:
    table = ranking(sources).set_index("method")
    return (
        f"By its steps to solve, {method} ranks {table['rank'][method]} of {len(table)}, with a mean rank of "
        f"{number(table['mean_rank'][method])}. It solved {table['share_solved'][method]:.0%} of its runs."
    )
