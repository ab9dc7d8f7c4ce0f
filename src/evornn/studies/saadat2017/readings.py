"""Whether any reading of the noise, the scaling and the sampling gives the paper's tables."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evornn.report import plots
from evornn.report.sources import Sources
from evornn.report.style import PUBLISHED_MARK, WASH, legend_below, panels
from evornn.studies.saadat2017.tables import METHODS, SERIES_NAMES

_READINGS = {
    "paper": "noise everywhere",
    "paper+noise=clean_score": "scored on the clean series",
    "paper+noise=clean_test": "no noise in the test span",
    "paper+noise=inputs": "noise on inputs only",
    "paper+noise=none": "no noise",
    "paper+scaling=standardised": "standardised",
    "paper+noise_standardised=clean_score": "standardised, clean score",
    "paper+noise_standardised=clean_test": "standardised, clean test span",
    "paper+noise_standardised=inputs": "standardised, noisy inputs",
    "paper+noise_standardised=none": "standardised, no noise",
    "paper+sampling=every_step": "finer sampling",
    "paper+sampling=every_step_no_noise": "finer sampling, no noise",
}
_ERRORS = {"mse_train": "training error", "mse_test": "test error"}
_FACTOR = 3


def _runs(sources: Sources) -> pd.DataFrame:
    runs = sources.runs.assign(reading=sources.runs["protocol"].map(_READINGS)).dropna(subset="reading")
    return runs.melt(["reading", "dataset", "method"], list(_ERRORS), "metric", "error")


def _in_order(runs: pd.DataFrame) -> list[str]:
    return [reading for reading in _READINGS.values() if reading in set(runs["reading"])]


def summary(sources: Sources) -> pd.DataFrame:
    runs = _runs(sources)
    means = runs.groupby(["reading", "dataset", "method", "metric"])["error"].mean().reset_index()
    both = means.merge(sources.published)
    both["log"] = np.log(both["error"] / both["mean"])
    matched = (both["log"].abs() <= np.log(_FACTOR)).groupby(both["reading"])
    typical = np.exp(both.pivot_table("log", "reading", "method")).reindex(columns=METHODS)
    is_reached = both["log"] <= np.log(_FACTOR)
    reached = is_reached.groupby(both["reading"])
    table = pd.DataFrame({"matched": matched.sum(), "matched_or_lower": reached.sum(), "of": matched.size()})
    for name, methods in (("hs_and_pso", ["hs", "pso"]), ("rls_and_hs_rls", ["rls", "hs_rls"])):
        table[f"reached_by_{name}"] = (
            (is_reached & both["method"].isin(methods)).groupby(both["reading"]).sum()
        )
    return table.join(typical.add_suffix("_over_published")).reindex(_in_order(runs)).reset_index()


def figure(sources: Sources) -> Figure:
    runs = _runs(sources)
    readings, datasets = _in_order(runs), list(runs["dataset"].unique())
    drawn, grid = panels(2, len(datasets), 2.4 + 0.8 * len(readings), sharex=True, sharey=True)
    printed = sources.published.set_index(["metric", "dataset", "method"])["mean"]
    for (metric, dataset), own in runs.groupby(["metric", "dataset"]):
        axes = grid[list(_ERRORS).index(metric), datasets.index(dataset)]
        _draw_panel(axes, own, printed[metric][dataset], readings, sources)
        plots.label_rows(axes, ["published", *readings])
        axes.set(title=f"{SERIES_NAMES.get(dataset, dataset)}, {_ERRORS[metric]}")
    drawn.supxlabel("mean squared error", fontsize=9)
    legend_below(drawn, where="outside upper center")
    return drawn


def _draw_panel(
    axes: Axes, runs: pd.DataFrame, printed: pd.Series, readings: list[str], sources: Sources
) -> None:
    for row in range(1, len(readings) + 1, 2):
        axes.axhspan(row - 0.5, row + 0.5, color=WASH, zorder=0)
    for place, name in enumerate(METHODS):
        method, offset = sources.method(name), 0.22 * (place - 1.5)
        axes.axvline(printed[name], color=method.colour, linestyle="--", linewidth=0.7)
        mark: dict[str, Any] = PUBLISHED_MARK | {"markeredgecolor": method.colour, "markersize": 4.5}
        axes.plot(printed[name], offset, **mark)
        axes.plot([], [], "o", color=method.colour, label=method.label)
        for reading, own in runs[runs["method"] == name].groupby("reading"):
            height = readings.index(reading) + 1 + offset
            plots.strip(axes, height, own["error"].to_numpy(), method.colour, 0.1, np.mean)
