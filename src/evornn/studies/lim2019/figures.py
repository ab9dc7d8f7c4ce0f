"""Errors, the probe, forecasts and convergence."""

import numpy as np
from matplotlib.figure import Figure

from evornn.report import plots
from evornn.report.sources import Sources
from evornn.report.style import FAINT, legend_below
from evornn.studies.lim2019.tables import over_constant

_NAMES = {"lstm": "LSTM", "plstm": "Phased LSTM", "fru": "FRU", "sp500": "S&P 500"}
_TRUNCATION = 20
_LARGEST_SHOWN = 5
_STEPS_SHOWN = 170


def errors(sources: Sources) -> Figure:
    runs = sources.runs.assign(ratio=over_constant(sources.runs))
    order = [*_NAMES, "none"]
    pairs = sorted(
        dict.fromkeys(zip(runs["network"], runs["method"], strict=True)),
        key=lambda pair: order.index(pair[0]),
    )
    labels = [
        ", ".join(filter(None, (_NAMES.get(network), sources.method(name).label))) for network, name in pairs
    ]
    figure, cells = plots.facets(
        runs, "experiment", "protocol", 3.4, "{experiment}, {protocol}", _NAMES, sharex="row", sharey=True
    )
    for axes, own in cells:
        for pair, ratios in own.groupby(["network", "method"])["ratio"]:
            plots.strip(
                axes,
                pairs.index(pair),
                ratios.to_numpy(),
                sources.method(pair[1]).colour,
                0.3,
                limit=_LARGEST_SHOWN,
            )
        axes.axvline(1, color=FAINT, linestyle="--", linewidth=0.8)
        plots.label_rows(axes, labels)
        axes.set_xlabel("test error over the constant's")
    return figure


def probe(sources: Sources) -> Figure:
    runs = sources.runs.assign(lag=sources.runs["dataset"].str.extract(r"(\d+)$")[0].astype(int))
    figure, cells = plots.facets(runs, "experiment", "protocol", 3.4, "Protocol: {protocol}", sharey=True)
    for axes, own in cells:
        for name, method_runs in own.groupby("method", sort=False):
            by_lag = method_runs.pivot(index="seed", columns="lag", values="mse_test")
            plots.median_with_band(
                axes, by_lag.columns.to_numpy(), by_lag.to_numpy(), sources.method(name), "o"
            )
        axes.axvline(_TRUNCATION, color=FAINT, linestyle="--", linewidth=0.8)
        axes.set(yscale="log", xlabel="lag (steps)", ylabel="test error", xticks=sorted({*own["lag"]}))
        axes.grid(True, axis="y")
        axes.label_outer()
    legend_below(figure)
    return figure


def forecasts(sources: Sources) -> Figure:
    variance = sources.series("intraday")["variance"][1:]
    shown = sources.table("predictions").query(
        f"network == 'lstm' and seed == seed.min() and step < {_STEPS_SHOWN}"
    )
    figure, cells = plots.facets(
        shown, "protocol", "experiment", 2.5, "Protocol: {protocol}", sharex=True, sharey=True
    )
    known = sources.table("settings")[["task.training_share", "task.validation_share"]].iloc[0].sum()
    realised = variance[round(known * len(variance)) :][:_STEPS_SHOWN]
    for axes, predictions in cells:
        for name, own in predictions.groupby("method", sort=False):
            method = sources.method(name)
            axes.plot(own["step"], own["prediction"], color=method.colour, linewidth=1, label=method.label)
        axes.plot(realised, ".", color=FAINT, markersize=3, label="Realised")
        axes.set_ylim(0, 1.2 * np.max(realised))
        axes.set(xlabel="half-hour of the test span", ylabel="variance")
        axes.label_outer()
    legend_below(figure)
    return figure


def convergence(sources: Sources) -> Figure:
    trained = sources.table("curves")
    figure, cells = plots.facets(
        trained, "protocol", "network", 2.6, "{network}, {protocol}", _NAMES, sharex=True, sharey="row"
    )
    for axes, curves in cells:
        for name, points in curves.groupby("method", sort=False):
            plots.learning_curves(axes, points, sources.method(name))
        axes.set(xlabel="network passes", ylabel="training loss")
        axes.label_outer()
    lowest = min(1, trained["loss"].min())
    for axes in figure.axes:  # a first draw can be thousands of times worse than a constant, whose loss is 1
        axes.set_ylim(0.9 * lowest, 2)
    legend_below(figure)
    return figure
