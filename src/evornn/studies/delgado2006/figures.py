"""Figure 6, and our own figures."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from evornn.report import plots
from evornn.report.sources import Sources
from evornn.report.style import FAINT, INK, WASH, legend_below, panels
from evornn.statistics.ranks import rank_across_datasets
from evornn.studies.delgado2006.tables import pooled_errors

_NAMES = {
    "andalucia": "Andalucía",
    "aragon": "Aragón",
    "castilla_leon": "Castilla y León",
    "castilla_la_mancha": "Castilla-La Mancha",
    "cataluna": "Cataluña",
    "la_rioja": "La Rioja",
}


def forecasts(sources: Sources, series: str) -> Figure:
    data, regions = sources.series(series), sources.runs["dataset"].unique()
    predictions, training = sources.table("predictions"), sources.table("settings")["task.training_years"][0]
    rows = -(-len(regions) // 3)
    figure, grid = panels(rows, 3, 0.9 + 1.7 * rows, sharex=True)
    for axes, region in zip(grid.flat, regions, strict=False):
        runs = sources.runs[sources.runs["dataset"] == region]
        best = runs.loc[runs["mse_train"].idxmin()]
        outputs = predictions[predictions["dataset"] == region].pivot(
            index="seed", columns="step", values="prediction"
        )
        colour, years = sources.method(best["method"]).colour, data["year"][: outputs.shape[1] + 1]
        low, high = np.quantile(outputs, [0.1, 0.9], axis=0)
        first_test_year = years[training]
        axes.axvspan(first_test_year - 0.5, years[-1] + 0.5, color=WASH, label="test years", zorder=0)
        axes.fill_between(years[1:], low, high, color=colour, alpha=0.2, linewidth=0, label="80% of runs")
        axes.plot(
            years, data[region][: len(years)], "o", color=INK, fillstyle="none", markersize=5, label="data"
        )
        axes.plot(
            years[1:],
            outputs.loc[best["seed"]],
            "+",
            color=colour,
            markeredgewidth=1.2,
            label="network output",
        )
        axes.set_title(_NAMES.get(region, region.title()))
        axes.xaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5]))
    for axes in grid.flat[len(regions) :]:
        axes.axis("off")
    for axes in grid[-1]:
        axes.set_xlabel("year")
    figure.supylabel("GDP per head (thousands of euros)", fontsize=9)
    legend_below(figure)
    return figure


def errors(sources: Sources) -> Figure:
    figure, cells = _by_experiment_and_protocol(sources, 3.0, sharex="row", sharey=True)
    methods = list(sources.runs["method"].unique())
    for axes, runs in cells:
        pooled = pooled_errors(runs)
        for method, own in pooled.groupby("method"):
            plots.strip(
                axes, methods.index(method), own["mse_test"].to_numpy(), sources.method(method).colour, 0.3
            )
        baselines = pooled[pooled["method"].isin(runs.loc[runs["network"] == "none", "method"])]
        axes.axvline(baselines["mse_test"].min(), color=FAINT, linestyle="--", linewidth=0.8)
        plots.label_rows(axes, [sources.method(method).label for method in methods])
        axes.set_xlabel("test error")
    return figure


def convergence(sources: Sources) -> Figure:
    figure, cells = plots.facets(
        sources.table("curves"), "experiment", "protocol", 2.9, "{experiment}, {protocol}"
    )
    for axes, curves in cells:
        for method, points in curves.groupby("method", sort=False):
            plots.learning_curves(axes, points, sources.method(method))
        axes.set(xlabel="network passes", ylabel="training loss")
    legend_below(figure, 8)
    return figure


def mean_ranks(sources: Sources) -> Figure:
    figure, cells = _by_experiment_and_protocol(sources, 2.3)
    for axes, runs in cells:
        medians = runs.groupby(["dataset", "method"])["mse_test"].median().unstack()
        plots.critical_difference(axes, rank_across_datasets(medians), sources)
    return figure


def _by_experiment_and_protocol(
    sources: Sources, height: float, **sharing: object
) -> tuple[Figure, Iterator[tuple[Axes, pd.DataFrame]]]:
    return plots.facets(
        sources.runs, "experiment", "protocol", height, "{experiment}, {protocol}", None, **sharing
    )
