"""The figures that every study has."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evornn.report.plots import label_rows
from evornn.report.sources import Sources
from evornn.report.style import VERDICT_COLOURS, legend_below, panels

_FARTHEST = 1e7


def verdicts(sources: Sources) -> Figure:
    comparisons = sources.table("comparisons")
    claims = list(comparisons["claim"].unique())
    figure, (row,) = panels(1, 2, 1.3 + 0.36 * len(claims), sharey=True)
    for axes, protocol in zip(row, ("paper", "fair"), strict=True):
        own = comparisons[comparisons["protocol"] == protocol]
        figures = own[["measured", "low", "high"]].to_numpy()
        shown = np.append(figures[(figures > 1 / _FARTHEST) & (figures < _FARTHEST)], [0.2, 5])
        limits = shown.min() / 1.5, shown.max() * 1.5
        for claim, parts in own.groupby("claim"):
            _draw_claim(axes, claims.index(claim), parts, limits)
        label_rows(axes, claims)
        axes.set(title=f"Protocol: {protocol}", xlim=limits, xlabel="measured ratio, share or value")
    legend_below(figure)
    return figure


def _draw_claim(axes: Axes, position: int, parts: pd.DataFrame, limits: tuple[float, float]) -> None:
    figures = parts[["claimed_low", "claimed_high", "measured", "low", "high"]].clip(*limits)
    claimed = figures.iloc[0, :2]
    axes.fill_betweenx([position - 0.44, position + 0.44], *claimed, color="#dcecf7", linewidth=0, zorder=0)
    heights = position + np.linspace(-0.42, 0.42, len(parts) + 2)[1:-1]
    weight = 1.0 if len(parts) < 25 else 0.4
    for verdict, colour in VERDICT_COLOURS.items():
        chosen = (parts["verdict"] == verdict).to_numpy()
        if chosen.any():
            own, label = figures[chosen], verdict.replace("_", " ")
            axes.hlines(heights[chosen], own["low"], own["high"], color=colour, linewidth=0.8 * weight)
            axes.plot(own["measured"], heights[chosen], "o", color=colour, markersize=2.6 * weight)
            axes.plot([], [], "o-", color=colour, markersize=3, label=label)
