"""Table 1, the errors that the paper gives in prose, and what matters to Evolino."""

from collections.abc import Sequence

import pandas as pd

from evornn.report.sources import Sources

HEADLINES = {"language": "longest_n", "sines": "nrmse_test", "mackey_glass": "nrmse84"}


def summary(sources: Sources, metrics: Sequence[str], medians: Sequence[str] = ()) -> pd.DataFrame:
    names = ["dataset", "protocol", "method"]
    runs = sources.runs.assign(solved=sources.runs["status"] == "ok")
    groups = runs.groupby(names, sort=False)
    table = pd.DataFrame({"runs": groups.size(), "blew_up": groups["blew_up"].sum()})
    if "longest_n" in metrics:
        table["solved"] = groups["solved"].sum()
    for metric in metrics:
        recalled = sources.published.query("metric == @metric").set_index(["dataset", "method"])["mean"]
        cells = table.index.droplevel("protocol")
        table[f"{metric}_published_unverified"] = recalled.reindex(cells).to_numpy()
        table[f"{metric}_mean"], table[f"{metric}_median"] = groups[metric].mean(), groups[metric].median()
    for metric in (*medians, "seconds"):
        table[f"{metric}_median"] = groups[metric].median()
    return table.reset_index()


def headline(runs: pd.DataFrame) -> pd.Series:
    """Each run's result, by the measure of its experiment."""
    return pd.concat(own[HEADLINES[name]] for name, own in runs.groupby("experiment"))


def what_matters(sources: Sources) -> pd.DataFrame:
    runs = sources.runs.assign(result=headline(sources.runs))
    shared_seeds = set.intersection(*(set(seeds) for _, seeds in runs.groupby("protocol")["seed"]))
    shared = runs[runs["seed"].isin(shared_seeds)]
    medians = shared.pivot_table("result", "protocol", "dataset", "median", sort=False)
    return medians.sort_index(key=lambda names: names == "fair", kind="stable").reset_index()
