"""One look for every figure."""

from collections import defaultdict
from typing import Any

import matplotlib as mpl

from evornn.declarations import load_study

WIDTH = 9.0
"""The width in inches. The page shows a figure at about this size."""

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


def use() -> None:
    """Sets matplotlib's defaults, so it comes before a figure is made."""
    mpl.rcdefaults()
    mpl.rc("figure", labelsize=9)
    mpl.rc("figure.constrained_layout", use=True)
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


def of_methods(study: str) -> tuple[dict[str, str], dict[str, str]]:
    """The colours and the labels, by method. One that was added in the config goes by its key, in grey."""
    methods = load_study(study).methods
    colours = defaultdict(lambda: "#555555", {name: method.colour for name, method in methods.items()})
    return colours, _Labels({name: method.label for name, method in methods.items()})


class _Labels(dict[str, str]):
    def __missing__(self, name: str) -> str:
        return name
