"""Figures 4 and 5, every run, and error against size."""

import pandas as pd
from matplotlib.figure import Figure

from evornn.contracts import Array
from evornn.report import plots
from evornn.report.sources import Sources
from evornn.report.style import FAINT, INK, PUBLISHED_MARK, WASH, legend_below, panels
from evornn.studies.schmidhuber2005.generation import MackeyGlass
from evornn.studies.schmidhuber2005.tables import HEADLINES, headline

_MEASURES = {"language": "longest n", "sines": "NRMSE, running free", "mackey_glass": "NRMSE84"}
_WORST_SHOWN = 1e4


def triple_sine(sources: Sources) -> Figure:
    run, predictions = _median_run(sources, "nrmse_test")
    truth, steps = sources.series("triple_sine")["x"][1:], len(predictions)
    return _free_run(
        sources, run, predictions, truth, run["task.training_steps"], range(steps - 90, steps - 10)
    )


def mackey_glass(sources: Sources) -> Figure:
    run, predictions = _median_run(sources, "nrmse84")
    truth, clamped = (
        sources.series("mackey_glass")["x"][run["task.training_steps"] + 2 :],
        run["task.clamped_steps"] - 1,
    )
    horizon = clamped + MackeyGlass.HORIZON
    return _free_run(sources, run, predictions, truth, clamped, range(horizon - 20, horizon + 30))


def _median_run(sources: Sources, metric: str) -> tuple[pd.Series, Array]:
    runs = sources.runs.merge(sources.table("settings")).sort_values(metric)
    run = runs.iloc[(len(runs) - 1) // 2]
    return run, sources.table("predictions").query(f"seed == {run['seed']}")["prediction"].to_numpy()


def _free_run(
    sources: Sources, run: pd.Series, predictions: Array, truth: Array, clamped: int, detail: range
) -> Figure:
    figure, ((whole,), (magnified,)) = panels(2, 1, 4.8, height_ratios=[3, 2])
    method = sources.method(run["method"])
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
        margin = 0.2 * (truth[steps].max() - truth[steps].min())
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
    runs = sources.runs.merge(sources.table("settings")).query(
        "network != 'none' and method != 'random_lstm'"
    )
    runs = runs.assign(weights=runs.apply(_weights, axis=1))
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


def _weights(run: pd.Series) -> int:
    if run["network"] == "esn":  # and each unit's input, bias and readout
        return int(round(run["network.density"] * run["network.units"] ** 2) + 3 * run["network.units"])
    cells = run["network.cells"]
    return int(
        4 * cells * (cells + 1 + run["network.bias_input"]) + 2 * cells + run["network.readout_constant"]
    )
