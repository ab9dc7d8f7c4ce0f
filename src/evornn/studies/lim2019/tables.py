"""Table 1, the two suspicions, and the probe."""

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
            row = {
                "protocol": protocol,
                "network": network,
                "method": method,
                "runs": len(own),
                "blew_up": own["blew_up"].sum(),
            }
            row |= {"normalised_mse": error.value, "low": error.low, "high": error.high}
            rows.append(
                row
                | {name: ratio.value for name, ratio in ratios.items()}
                | {"seconds": own["seconds"].median()}
            )
    table = pd.DataFrame(rows).merge(
        published.table().rename(columns={"normalised_mse": "published"}), how="left"
    )
    table.insert(5, "published", table.pop("published"))
    order = {name: place for place, name in enumerate(("lstm", "plstm", "fru", "none"))}
    return table.sort_values("network", key=lambda names: names.map(order), kind="stable").sort_values(
        "protocol", ascending=False, kind="stable"
    )


def over_constant(runs: pd.DataFrame) -> pd.Series:
    constants = runs["mse_test"].where(runs["method"] == "constant")
    return runs["mse_test"] / constants.groupby(runs["dataset"]).transform("median")


def suspicions(sources: Sources) -> pd.DataFrame:
    runs = sources.runs.assign(over_constant=over_constant(sources.runs), reading=sources.runs["protocol"])
    groups = runs.groupby(["reading", "method", "network"], sort=False)
    table = (
        groups[["over_constant", "forecast_variance"]]
        .median()
        .assign(worst_over_constant=groups["over_constant"].max())
        .assign(runs=groups.size(), blew_up=groups["blew_up"].sum())
    )
    return table.reset_index()


def probe(sources: Sources) -> pd.DataFrame:
    medians = sources.runs.pivot_table("mse_test", ["protocol", "method"], "dataset", "median", sort=False)
    return medians.reset_index()
