"""The arena's figures."""

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from evornn.networks import lstm
from evornn.report import plots
from evornn.report.sources import Sources
from evornn.report.style import FAINT, legend_below, panels
from evornn.statistics.ranks import rank_by_nemenyi
from evornn.studies.arena import tables
from evornn.studies.arena.tables import ERRORS, NETWORKS, SERIES, YARDSTICK


def _title(network: str) -> str:
    name = NETWORKS.get(network, "baselines")
    return name[0].upper() + name[1:]


def search_ranks(sources: Sources) -> Figure:
    figure, (row,) = panels(1, 2, 3.0)
    for axes, (metric, name) in zip(row, ERRORS.items(), strict=True):
        plots.critical_difference(axes, rank_by_nemenyi(tables.search_places(sources, metric)), sources)
        axes.set_title(f"Mean rank by {name} error")
    return figure


def network_ranks(sources: Sources) -> Figure:
    runs = tables.main_runs(sources)
    networks = [name for name in runs["network"].unique() if name != "none"]
    figure, grid = panels(-(-len(networks) // 2), 2, 3.1 * -(-len(networks) // 2))
    for axes in grid.flat:
        axes.set_visible(False)
    for axes, network in zip(grid.flat, networks, strict=False):
        errors = tables.medians(runs[runs["network"].isin([network, "none"])], "mse_test")
        plots.critical_difference(axes, rank_by_nemenyi(errors), sources)
        axes.set(title=_title(network), visible=True)
    return figure


def error_map(sources: Sources) -> Figure:
    runs = tables.relative(sources).query("experiment == 'main'")
    groups = list(runs.groupby("network", sort=False))
    groups.sort(key=lambda group: group[0] == "none")
    columns = min(len(groups), 4)
    rows = -(-len(groups) // columns)
    figure, grid = panels(rows, columns, 0.7 + 2.9 * rows)
    for axes, (network, own) in zip(grid.flat, groups, strict=False):
        cells = tables.medians(own, "mse_test").T
        mesh = axes.pcolormesh(
            cells.clip(upper=1e30), norm=LogNorm(1 / 30, 30), cmap="RdBu_r", edgecolors="white", linewidth=0.4
        )
        series = [SERIES.get(name, name) for name in cells.columns]
        axes.set_xticks(np.arange(len(series)) + 0.5, series, rotation=90, fontsize=7)
        axes.set_yticks(
            np.arange(len(cells)) + 0.5, [sources.method(name).label for name in cells.index], fontsize=7
        )
        axes.set_title(_title(network), fontsize=8)
        axes.set(ylim=(len(cells), 0), aspect="equal", anchor="N")
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
    for axes in grid.flat[len(groups) :]:
        axes.set_visible(False)
    label = "test error over the autoregression's"
    figure.colorbar(
        mesh,
        ax=grid,
        location="bottom",
        shrink=0.5,
        aspect=35,
        extend="both",
        label=label,
        pad=0.02,
        panchor=False,
    )
    return figure


def error_against_budget(sources: Sources) -> Figure:
    budgets = _setting_by_experiment(sources, "method.budget")
    return _sweep(sources, budgets, "budget, in network passes")


def error_against_weights(sources: Sources) -> Figure:
    hidden = _setting_by_experiment(sources, "network.hidden")
    return _sweep(
        sources,
        {name: lstm.layout_of(units, 1).weights + units + 1 for name, units in hidden.items()},
        "weights",
    )


def _setting_by_experiment(sources: Sources, name: str) -> dict[str, int]:
    return dict(
        sources.table("settings").query("network == 'lstm'").groupby("experiment")[name].first().astype(int)
    )


def _sweep(sources: Sources, places: dict[str, int], label: str) -> Figure:
    runs = tables.relative(sources)
    own = runs[runs["network"] == "lstm"]
    counts = own.groupby("method", sort=False)["experiment"].nunique()
    figure, (row,) = panels(1, 2, 3.7, sharey=True)
    for axes, (metric, name) in zip(row, ERRORS.items(), strict=True):
        for method in counts.index[counts == counts.max()]:
            by_seed: pd.DataFrame = own[own["method"] == method].pivot_table(
                metric, "seed", own["experiment"].map(places), tables.typical
            )
            plots.median_with_band(
                axes, by_seed.columns.to_numpy(), by_seed.to_numpy(), sources.method(method), "o"
            )
        for baseline, style in ((YARDSTICK, "-"), ("persistence", "--")):
            level = tables.typical(runs[runs["method"] == baseline].groupby("dataset")[metric].median())
            axes.axhline(
                level, color=FAINT, linestyle=style, linewidth=0.9, label=sources.method(baseline).label
            )
        axes.set(xscale="log", yscale="log", xlabel=label, title=f"{name.capitalize()} error")
        axes.grid(True)
    row[0].set_ylabel("error over the autoregression's")
    legend_below(figure, 8)
    return figure
