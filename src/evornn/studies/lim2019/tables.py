"""Table 1, the larger populations, the two suspicions, and the probe."""

import pandas as pd

from evornn.report.sources import Sources
from evornn.statistics.intervals import log_ratios, typical_ratio
from evornn.studies.lim2019 import published

_OTHER_ERRORS = {"qlike": "qlike_test", "mse_of_log": "mse_log_test"}


def normalised(sources: Sources) -> pd.DataFrame:
    rows = []
    for protocol, runs in sources.runs.groupby("protocol", sort=False):
        reference = runs[(runs["network"] == "lstm") & (runs["method"] == "sgd")].set_index("seed")
        for (network, method), own in runs.set_index("seed").groupby(["network", "method"], sort=False):
            ratios = {
                name: typical_ratio(
                    log_ratios(own[metric].to_numpy(), reference[metric].reindex(own.index).to_numpy())
                )
                for name, metric in ({"mse": "mse_test"} | _OTHER_ERRORS).items()
            }
            error = ratios.pop("mse")
            row = {"protocol": protocol, "network": network, "method": method, "runs": len(own)}
            row["blew_up"] = own["blew_up"].sum()
            row |= {"normalised_mse": error.value, "low": error.low, "high": error.high}
            row |= {name: ratio.value for name, ratio in ratios.items()}
            rows.append(row | {"seconds": own["seconds"].median()})
    printed = published.table().rename(columns={"normalised_mse": "published"})
    table = pd.DataFrame(rows).merge(printed, how="left")
    table.insert(5, "published", table.pop("published"))
    order = {name: place for place, name in enumerate(("lstm", "plstm", "fru", "none"))}
    table = table.sort_values("network", key=lambda names: names.map(order), kind="stable")
    return table.sort_values("protocol", ascending=False, kind="stable")


def populations(sources: Sources) -> pd.DataFrame:
    passes = sources.runs.groupby(["protocol", "method"])["evaluations"].median().rename("passes")
    table = normalised(sources).join(passes, on=["protocol", "method"])
    return table[
        ["protocol", "method", "runs", "blew_up", "passes", "normalised_mse", "low", "high", "seconds"]
    ]


def over_constant(runs: pd.DataFrame) -> pd.Series:
    constants = runs["mse_test"].where(runs["method"] == "constant")
    return runs["mse_test"] / constants.groupby(runs["dataset"]).transform("median")


def suspicions(sources: Sources) -> pd.DataFrame:
    runs = sources.runs.assign(over_constant=over_constant(sources.runs), reading=sources.runs["protocol"])
    groups = runs.groupby(["reading", "method", "network"], sort=False)
    table = groups[["over_constant", "forecast_variance"]].median()
    table["worst_over_constant"] = groups["over_constant"].max()
    return table.assign(runs=groups.size(), blew_up=groups["blew_up"].sum()).reset_index()


def probe(sources: Sources) -> pd.DataFrame:
    medians = sources.runs.pivot_table("mse_test", ["protocol", "method"], "dataset", "median", sort=False)
    return medians.reset_index()
