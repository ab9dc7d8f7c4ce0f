"""One look for every figure."""

from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

WIDTH = 9.0
"""Inches. The page shows a figure at about this size."""

INK, FAINT, WASH = "#1d2430", "#6b7482", "#eef1f5"
VERDICT_COLOURS = {
    "supported": "#0072b2",
    "contradicted": "#d55e00",
    "inconclusive": "#8c8c8c",
    "not_testable": "#b5b5b5",
}
PUBLISHED_MARK: dict[str, Any] = {
    "marker": "D",
    "markersize": 6,
    "markerfacecolor": "white",
    "markeredgecolor": INK,
    "markeredgewidth": 1.3,
    "linestyle": "none",
    "zorder": 5,
}


def use_style() -> None:
    mpl.rcdefaults()
    mpl.rc("font", size=9)
    mpl.rc("text", color=INK)
    mpl.rc("axes", titlesize=9.5, edgecolor=FAINT, labelcolor=INK, axisbelow=True, linewidth=0.7)
    mpl.rc("axes.spines", top=False, right=False)
    mpl.rc("xtick", color=FAINT, labelcolor=INK, labelsize=8)
    mpl.rc("ytick", color=FAINT, labelcolor=INK, labelsize=8)
    mpl.rc("grid", color="#e3e6eb", linewidth=0.6)
    mpl.rc("legend", frameon=False, fontsize=8.5)
    mpl.rc("lines", linewidth=1.3)
    mpl.rc("svg", hashsalt="evornn")  # the same figure gives the same file
    mpl.rc("pdf", fonttype=42)


def panels(rows: int, columns: int, height: float, **sharing: Any) -> tuple[Figure, Any]:
    """A figure of the page's width, and its axes as a (rows, columns) array."""
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **sharing)


def legend_below(figure: Figure, columns: int = 6, where: Any = "outside lower center") -> None:
    """One legend for all panels, with each label once."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries.keys(), loc=where, ncols=columns)


def label_short_log_axes(axes: Axes) -> None:
    """A log axis that spans few powers of ten would have one label or none."""
    for axis in (axes.xaxis, axes.yaxis):
        low, high = sorted(axis.get_view_interval())
        if axis.get_scale() != "log" or low <= 0:
            continue
        axis.set_minor_formatter(NullFormatter())
        if high / low < 300:
            steps = (1, 3) if high / low > 40 else (1, 2, 5)
            axis.set_major_locator(
                LogLocator(subs=steps) if high / low > 6 else MaxNLocator(4, steps=[1, 2, 5])
            )
            axis.set_major_formatter(lambda value, _: f"{value:g}".replace("e-0", "e-"))
