"""Tables 1 to 3, the errors under both protocols, and the costs."""

import pandas as pd

from evornn.report.sources import Sources

METHODS = ["pso", "hs", "rls", "hs_rls"]


def beside_published(sources: Sources) -> pd.DataFrame:
    runs = sources.runs
    groups = runs.groupby("method", sort=False)
    printed = sources.published[sources.published["dataset"] == runs["dataset"].iloc[0]]
    columns = {"runs": groups.size(), "blew_up": groups["blew_up"].sum()}
    for metric in ("mse_train", "mse_test", "seconds"):
        theirs = printed[printed["metric"] == metric].set_index("method")
        columns |= {f"{metric}_published": theirs["mean"], f"{metric}_published_sd": theirs["sd"]}
        columns |= {f"{metric}_mean": groups[metric].mean(), f"{metric}_sd": groups[metric].std()}
        if metric != "seconds":
            columns[f"{metric}_median"] = groups[metric].median()
    return pd.DataFrame(columns).reindex(columns["runs"].index).reset_index()


def errors(sources: Sources) -> pd.DataFrame:
    runs = sources.runs
    floors = runs["mse_test"].where(runs["method"] == "noise_floor")
    same_data = [runs[name] for name in ("dataset", "protocol", "seed")]
    runs = runs.assign(over_noise_floor=runs["mse_test"] / floors.groupby(same_data).transform("max"))
    groups = runs.groupby(["dataset", "protocol", "method"], sort=False)
    return groups[["mse_train", "mse_test", "over_noise_floor"]].median().reset_index()


def costs(sources: Sources) -> pd.DataFrame:
    printed = sources.published[sources.published["metric"] == "seconds"]
    by_run = sources.runs.pivot(index=["dataset", "seed"], columns="method")
    spent = {
        "seconds_published": printed.pivot(index="dataset", columns="method", values="mean"),
        "seconds": by_run["seconds"],
        "arithmetic": by_run["operations"],
    }
    spent = {name: costs.reindex(columns=METHODS) for name, costs in spent.items()}
    shares = {name: costs.div(costs["rls"], axis=0).median() for name, costs in spent.items()}
    return pd.DataFrame(shares).rename_axis("method").reset_index()
