"""Figures 4 and 5, every run, and error against size."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from evornn.contracts import Array
from evornn.records.record import Record
from evornn.report import plots
from evornn.report.sources import Sources
from evornn.report.style import FAINT, INK, PUBLISHED_MARK, WASH, legend_below, panels
from evornn.studies.schmidhuber2005.generation import MackeyGlass
from evornn.studies.schmidhuber2005.tables import HEADLINES, headline

_MEASURES = {"language": "longest n", "sines": "NRMSE, running free", "mackey_glass": "NRMSE84"}
_WORST_SHOWN = 1e4


def triple_sine(sources: Sources) -> Figure:
    record = _median_run(sources, "nrmse_test")
    truth, steps = sources.series("triple_sine")["x"][1:], len(record.predictions)
    return _free_run(
        sources, record, truth, record.settings["task"]["training_steps"], range(steps - 90, steps - 10)
    )


def mackey_glass(sources: Sources) -> Figure:
    record = _median_run(sources, "nrmse84")
    task = record.settings["task"]
    truth, clamped = (
        sources.series("mackey_glass")["x"][task["training_steps"] + 2 :],
        task["clamped_steps"] - 1,
    )
    return _free_run(
        sources,
        record,
        truth,
        clamped,
        range(clamped + MackeyGlass.HORIZON - 20, clamped + MackeyGlass.HORIZON + 30),
    )


def _median_run(sources: Sources, metric: str) -> Record:
    return sorted(sources.records, key=lambda record: record.metrics[metric])[(len(sources.records) - 1) // 2]


def _free_run(sources: Sources, record: Record, truth: Array, clamped: int, detail: range) -> Figure:
    figure, ((whole,), (magnified,)) = panels(2, 1, 4.8, height_ratios=[3, 2])
    method, predictions = sources.method(record.method), np.array(record.predictions)
    for axes, steps, marker in ((whole, range(len(predictions)), ""), (magnified, detail, ".")):
        axes.plot(steps, truth[steps], color=INK, linewidth=0.9, label="The signal")
        axes.plot(
            steps,
            predictions[steps],
            color=method.colour,
            linestyle="--",
            linewidth=1.1,
            marker=marker,
            label=method.label,
        )
        margin = 0.2 * np.ptp(truth[steps])
        axes.set(
            xlabel="step",
            ylabel="value",
            xlim=(steps[0], steps[-1]),
            ylim=(truth[steps].min() - margin, truth[steps].max() + margin),
        )
    whole.axvline(clamped, color=FAINT, linestyle="--")
    whole.axvspan(detail[0], detail[-1], color=WASH, zorder=0)
    legend_below(figure)
    return figure


def results(sources: Sources) -> Figure:
    runs = sources.runs.assign(result=headline(sources.runs))
    rows = {
        name: list(dict.fromkeys(zip(own["dataset"], own["method"], strict=True)))
        for name, own in runs.groupby("experiment", sort=False)
    }
    heights = [len(pairs) + 3 for pairs in rows.values()]
    figure, grid = panels(
        len(rows), 2, 0.5 + 0.2 * sum(heights), sharex="row", sharey="row", height_ratios=heights
    )
    recalled = sources.published.set_index(["metric", "dataset", "method"])["mean"]
    for (experiment, pairs), both in zip(rows.items(), grid, strict=True):
        for axes, protocol in zip(both, ("paper", "fair"), strict=True):
            own = runs[(runs["experiment"] == experiment) & (runs["protocol"] == protocol)]
            for pair, values in own.groupby(["dataset", "method"])["result"]:
                shown = values.clip(lower=0.5 if experiment == "language" else 0).to_numpy()
                plots.strip(
                    axes, pairs.index(pair), shown, sources.method(pair[1]).colour, 0.3, limit=_WORST_SHOWN
                )
                if (key := (HEADLINES[experiment], *pair)) in recalled:
                    axes.plot(
                        recalled[key], pairs.index(pair), label="Published (unverified)", **PUBLISHED_MARK
                    )
            plots.label_rows(axes, [f"{dataset}: {sources.method(name).label}" for dataset, name in pairs])
            axes.set(title=f"{experiment}, {protocol}", xlabel=_MEASURES[experiment])
    legend_below(figure)
    return figure


def error_against_weights(sources: Sources) -> Figure:
    runs = sources.runs.assign(
        weights=[_weights(record.network, record.settings) for record in sources.records]
    )
    runs = runs[(runs["network"] != "none") & (runs["method"] != "random_lstm")]
    figure, cells = plots.facets(
        runs, "experiment", "protocol", 3.4, "Protocol: {protocol}", sharex=True, sharey=True
    )
    for axes, own in cells:
        for network, family in own.groupby("network"):
            method, errors = (
                sources.method("esn" if network == "esn" else "evolino"),
                family["nrmse84"].clip(upper=_WORST_SHOWN),
            )
            medians: pd.Series = errors.groupby(family["weights"]).median()
            axes.plot(family["weights"], errors, "o", color=method.colour, markersize=2.5, alpha=0.5)
            axes.plot(medians.index, medians, color=method.colour, label=method.label)
        axes.set(xscale="log", yscale="log", xlabel="weights", ylabel="NRMSE84")
        axes.label_outer()
    legend_below(figure)
    return figure


def _weights(network: str, setup: dict[str, Any]) -> int:
    shape = setup.get("network", {})
    if network == "esn":  # and each unit's input, bias and readout
        return int(round(shape["density"] * shape["units"] ** 2) + 3 * shape["units"])
    cells = shape.get("cells", 0)
    return int(
        4 * cells * (cells + 1 + shape.get("bias_input", 0)) + 2 * cells + shape.get("readout_constant", 0)
    )
