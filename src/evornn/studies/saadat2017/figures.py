"""Errors, convergence, forecasts and attractors."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evornn.report import plots
from evornn.report.sources import Sources
from evornn.report.style import INK, PUBLISHED_MARK, legend_below, panels
from evornn.studies.saadat2017.tables import SERIES_NAMES

_SEARCHES = ("pso", "hs", "random_search")


def errors(sources: Sources) -> Figure:
    figure, cells = _by_protocol_and_series(sources, 3.0, sharex=True, sharey=True)
    methods = [name for name in sources.runs["method"].unique() if name != "noise_floor"]
    printed = sources.published[sources.published["metric"] == "mse_test"]
    for axes, runs in cells:
        for name, own in runs[runs["method"].isin(methods)].groupby("method"):
            plots.strip(
                axes, methods.index(name), own["mse_test"].to_numpy(), sources.method(name).colour, 0.3
            )
        theirs = printed[(printed["dataset"] == runs["dataset"].iloc[0]) & printed["method"].isin(methods)]
        axes.plot(theirs["mean"], theirs["method"].map(methods.index), label="Published", **PUBLISHED_MARK)
        for name, style in (("noise_floor", "-"), ("persistence", "--")):
            _level(axes, runs, name, "mse_test", sources, style, upright=True)
        plots.label_rows(axes, [sources.method(name).label for name in methods])
        if axes.get_subplotspec().is_last_row():  # type: ignore[union-attr]
            axes.set_xlabel("test error")
    legend_below(figure)
    return figure


def error_against_time(sources: Sources) -> Figure:
    figure, cells = _by_protocol_and_series(sources, 2.8, sharex=True, sharey=True)
    for axes, runs in cells:
        for name, own in runs[runs["network"] != "none"].groupby("method", sort=False):
            method = sources.method(name)
            axes.plot(
                own["seconds"], own["mse_test"], "o", color=method.colour, markersize=3, label=method.label
            )
        _level(axes, runs, "noise_floor", "mse_test", sources, "-")
        axes.set(xscale="log", yscale="log", xlabel="CPU seconds", ylabel="test error")
        axes.label_outer()
    legend_below(figure, 5)
    return figure


def convergence(sources: Sources) -> Figure:
    figure, cells = _by_protocol_and_series(sources, 2.7, sharey=True)
    curves = sources.table("curves").groupby(["dataset", "protocol", "method"])
    for axes, runs in cells:
        for name in _SEARCHES:
            if (key := (*runs[["dataset", "protocol"]].iloc[0], name)) in curves.groups:
                plots.learning_curves(axes, curves.get_group(key), sources.method(name))
        for name, style in (("least_squares", "-"), ("persistence", "--")):
            _level(axes, runs, name, "mse_train", sources, style)
        axes.set_xlabel("evaluations")
    figure.supylabel("training error", fontsize=9)
    legend_below(figure)
    return figure


def forecasts(sources: Sources) -> Figure:
    first = sources.table("predictions").query("seed == seed.min()")
    datasets = first["dataset"].unique()
    figure, grid = panels(len(datasets), 1, 0.8 + 1.8 * len(datasets), sharex=True)
    for axes, dataset in zip(grid.flat, datasets, strict=True):
        for name, own in first[first["dataset"] == dataset].groupby("method", sort=False):
            if name == "noise_floor":  # its forecast is the clean series
                axes.plot(
                    own["step"], own["prediction"], color=INK, linewidth=1.0, label="Clean series", zorder=3
                )
            else:
                method = sources.method(name)
                axes.plot(
                    own["step"], own["prediction"], color=method.colour, linewidth=0.8, label=method.label
                )
        axes.set(title=SERIES_NAMES.get(dataset, dataset), ylabel="scaled value")
    grid[-1, 0].set_xlabel("step of the test span")
    legend_below(figure)
    return figure


def attractors(sources: Sources) -> Figure:
    figure, (row,) = panels(1, 4, 2.6)
    values = sources.series("mackey_glass")["x"][:15_000:5]
    row[0].plot(values[34:], values[:-34], color=INK, linewidth=0.3)
    row[0].set(title="Mackey-Glass", xlabel="x(t)", ylabel="x(t − 17)")
    views = (
        ("lorenz", "Lorenz", "z"),
        ("rossler", "Rössler", "y"),
        ("lorenz_as_printed", "Lorenz, c = 8/2", "z"),
    )
    for axes, (name, title, upward) in zip(row[1:], views, strict=True):
        series = sources.series(name)
        axes.plot(series["x"], series[upward], color=INK, linewidth=0.3)
        axes.set(title=title, xlabel="x", ylabel=upward)
    row[-1].plot(series["x"][-1], series["z"][-1], "o", color="#d55e00")
    return figure


def _level(
    axes: Axes,
    runs: pd.DataFrame,
    name: str,
    metric: str,
    sources: Sources,
    style: str,
    upright: bool = False,
) -> None:
    if name in set(runs["method"]):
        method, line = sources.method(name), axes.axvline if upright else axes.axhline
        level = runs.loc[runs["method"] == name, metric].median()
        line(level, color=method.colour, linestyle=style, linewidth=0.9, label=method.label)


def _by_protocol_and_series(
    sources: Sources, height: float, **sharing: object
) -> tuple[Figure, Iterator[tuple[Axes, pd.DataFrame]]]:
    return plots.facets(
        sources.runs, "protocol", "dataset", height, "{dataset}, {protocol}", SERIES_NAMES, **sharing
    )
