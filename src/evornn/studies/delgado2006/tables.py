"""Tables 1 to 5, the errors of all methods, the effect over the readings, and the paper against itself."""

import numpy as np
import pandas as pd

from evornn.declarations import load_study
from evornn.report.sources import Sources
from evornn.statistics.intervals import ALPHA
from evornn.statistics.ranks import kolmogorov_smirnov_p, kruskal_p, lilliefors_p
from evornn.studies.delgado2006 import published

ERRORS = ["mse_train", "mse_test"]
_PUBLISHED_HIDDEN = 7
_PUBLISHED_SETTINGS = {
    "population": 50,
    "elite": 2,
    "blend_alpha": 0.5,
    "crossover_probability": 0.8,
    "mutation": "displacement",
    "mutation_probability": 0.08,
    "replace": "parents",
    "bound": 5.0,
    "niche_radius": 0.35,
    "threshold_decrement": 0.1,
    "epochs": 500,
    "learning_rate": 0.001,
    "unfold": 2,
}


def network(sources: Sources) -> pd.DataFrame:
    setup = next(iter(sources.setups.values()))
    hidden = setup["network"]["hidden"]
    rows = [
        ("input units", 1, 1),
        ("hidden units", _PUBLISHED_HIDDEN, hidden),
        ("output units", 1, 1),
        ("hidden activation", "sigmoid", "sigmoid"),
        ("output activation", "linear", "linear"),
        ("hidden state that the output reads", "", setup["network"]["readout"]),
    ]
    return pd.DataFrame(rows, columns=["setting", "published", "reproduced"])


def settings(sources: Sources, methods: list[str]) -> pd.DataFrame:
    sections = {name: setup["method"] for name, setup in sources.setups.items() if name in methods}
    flat = {name: method | method.get("optimiser", {}) for name, method in sections.items()}
    columns = {
        name: {key: str(value) for key, value in own.items() if value is not None}
        for name, own in flat.items()
    }
    table = pd.DataFrame(columns).drop(["trainer", "optimiser", "name", "minibatches"], errors="ignore")
    table.insert(0, "published", [str(_PUBLISHED_SETTINGS.get(name, "")) for name in table.index])
    return table.rename_axis("setting").reset_index()


def errors_by_region(sources: Sources) -> pd.DataFrame:
    runs = sources.runs.rename(columns={"dataset": "region"})
    groups, printed = runs.groupby(["region", "method"]), published.table(4).set_index(["region", "method"])
    best_runs = runs.loc[groups["mse_train"].idxmin()].set_index(["region", "method"])
    columns = {"runs": groups.size(), "blew_up": groups["blew_up"].sum()}
    for metric in ERRORS:
        columns |= {
            f"{metric}_published": printed[metric],
            f"{metric}_mean": groups[metric].mean(),
            f"{metric}_median": groups[metric].median(),
            f"{metric}_best_run": best_runs[metric],
        }
    columns |= {"seconds_published": printed["seconds"], "seconds": groups["seconds"].mean()}
    columns["note"] = printed["note"]
    order = printed.index[printed.index.isin(best_runs.index)].append(best_runs.index).unique()
    return pd.DataFrame({name: column.reindex(order) for name, column in columns.items()}).reset_index()


def ranking_by_region(sources: Sources) -> pd.DataFrame:
    rows = []
    for region, runs in sources.runs.groupby("dataset", sort=False):
        samples = {method: own["mse_test"].to_numpy() for method, own in runs.groupby("method")}
        order = runs.groupby("method")["mse_test"].mean().sort_values(kind="stable").index
        for place, method in enumerate(order):
            sample = samples[method]
            p = kruskal_p(samples[order[place - 1]], sample) if place else np.nan
            mark = "" if not place else "equivalent" if p >= ALPHA else "different"
            normality = kolmogorov_smirnov_p(sample), lilliefors_p(sample)
            rows.append((region, place + 1, method, sample.mean(), p, mark, *normality))
    names = ["region", "rank", "method", "mse_test_mean", "p_against_previous", "mark"]
    names += ["p_normal_ks", "p_normal_lilliefors"]
    renamed = {"method": "published_method", "p_against_previous": "published_p", "mark": "published_mark"}
    printed = published.table(5).rename(columns=renamed)
    return pd.DataFrame(rows, columns=names).merge(printed, how="left", on=["region", "rank"])


def pooled_errors(runs: pd.DataFrame) -> pd.DataFrame:
    """Each seed's geometric mean over the regions."""
    keys = [runs[name] for name in ("experiment", "protocol", "method", "seed")]
    return np.exp(np.log(runs[ERRORS]).groupby(keys, sort=False).mean()).reset_index()


def errors(sources: Sources) -> pd.DataFrame:
    names = ["experiment", "protocol", "method"]
    table = pooled_errors(sources.runs).groupby(names, sort=False)[ERRORS].median()
    groups = sources.runs.groupby(names)
    return table.assign(runs=groups.size(), blew_up=groups["blew_up"].sum()).reset_index()


def effects(sources: Sources, claims: list[str]) -> pd.DataFrame:
    """How each claim's effect varies over all readings, and over those that take each option of a choice."""
    readings = sources.table("multiverse").query("claim in @claims").assign(all="all")
    choices = ["all", *(each.id for each in load_study(sources.study).choices if each.id in readings)]
    long = readings.melt(["claim", "measured", "low", "high"], choices, "choice", "option")
    long = long.assign(ahead=long["high"] < 1, behind=long["low"] > 1)
    groups = long.groupby(["claim", "choice", "option"], sort=False)
    table = groups["measured"].agg(readings="size", least="min", median="median", greatest="max")
    table[["clearly_ahead", "clearly_behind"]] = groups[["ahead", "behind"]].sum()
    return table.reset_index().sort_values("claim", key=lambda names: names.map(claims.index), kind="stable")


def self_check(sources: Sources) -> pd.DataFrame:
    means, ranks = published.table(4).set_index("method"), published.table(5)
    best = means.groupby("region")[ERRORS].idxmin()
    # A method is tied for first where neither it nor any above it is marked worse.
    tied = ~(ranks["mark"] == "worse").groupby(ranks["region"]).cummax()
    chc = ranks["method"] == "chc"
    rows = [
        ("best_train", "Table 4: CHC has the lowest training error", sum(best["mse_train"] == "chc")),
        ("best_test", "Table 4: CHC has the lowest test error", sum(best["mse_test"] == "chc")),
        ("first", "Table 5: CHC ranks first", sum(chc & (ranks["rank"] == 1))),
        ("first_or_tied", "Table 5: CHC ranks first or is tied with the first", sum(chc & tied)),
    ]
    return pd.DataFrame(rows, columns=["check", "statement", "regions"]).assign(of=len(best))
