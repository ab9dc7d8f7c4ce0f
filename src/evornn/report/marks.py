"""Marks that several notebooks draw. None of them sets the scale of an axis."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from evornn.contracts import Array
from evornn.report.style import FAINT, INK

if TYPE_CHECKING:
    from evornn.statistics.ranks import Ranking

_LARGEST = 1e30
"""Stands in for the infinite error of a run that diverged."""


def median_with_band(axes: Axes, samples: pd.DataFrame, colour: str, label: str, marker: str = "") -> None:
    """The median over the rows, and their middle half. The columns are the values of x."""
    x = samples.columns.to_numpy()
    low, middle, high = np.nanquantile(samples.clip(upper=_LARGEST), [0.25, 0.5, 0.75], axis=0)
    axes.fill_between(x, low, high, color=colour, alpha=0.18, linewidth=0)
    axes.plot(x, middle, color=colour, label=label, marker="o" if len(x) == 1 else marker, markersize=3.5)


def learning_curve(axes: Axes, points: pd.DataFrame, colour: str, label: str) -> None:
    """One method's rows of curves.csv, as the median and the middle half of the seeds.

    Each seed's curve is the geometric mean over the datasets. A run that stops early keeps its best.
    """
    curves = points.groupby(["dataset", "seed", "evaluations"])["loss"].last().unstack().ffill(axis=1)
    with np.errstate(divide="ignore"):
        logs = np.log(curves.dropna(axis=1).clip(upper=_LARGEST)).groupby("seed").mean()
    median_with_band(axes, np.exp(logs), colour, label)


def strip(
    axes: Axes,
    position: float,
    values: ArrayLike,
    colour: str,
    spread: float = 0.3,
    middle: Callable[[Array], Any] = np.median,
    limit: float = _LARGEST,
) -> None:
    """Every run as a dot, across a row, with a bar at the middle. Runs over the limit are counted."""
    values = np.asarray(values, dtype=float)
    finite = values[values <= limit]
    offsets = np.linspace(-spread, spread, len(finite) + 2)[1:-1]
    axes.plot(finite, position + offsets, "o", color=colour, markersize=2.8, alpha=0.75, markeredgewidth=0)
    if middle(values) <= limit:
        axes.plot([middle(values)] * 2, [position - spread, position + spread], color=colour, linewidth=1.6)
    if lost := len(values) - len(finite):
        edge = axes.get_yaxis_transform()
        axes.text(1.005, position, f"+{lost}", transform=edge, va="center", fontsize=7)


def label_rows(axes: Axes, labels: Sequence[str]) -> None:
    """Names the rows 0, 1, 2 and so on, from the top down."""
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    axes.grid(True, axis="x")


def critical_difference(
    axes: Axes, ranking: "Ranking", colours: Mapping[str, str], labels: Mapping[str, str]
) -> None:
    """Mean ranks on an axis (Demšar 2006). A bar joins methods that the tests cannot tell apart."""
    ranks, count = ranking.mean_ranks, len(ranking.mean_ranks)
    left, top = (count + 1) // 2, 0.5 + 0.4 * max(len(ranking.cliques), 1)
    for place, (name, rank) in enumerate(ranks.items()):
        on_left = place < left
        depth, end = top + (place if on_left else count - 1 - place), 0.7 if on_left else count + 0.3
        axes.plot([rank, rank, end], [0, depth, depth], color=colours[name])
        text = f"{labels[name]} {rank:.1f} " if on_left else f" {rank:.1f} {labels[name]}"
        axes.text(end, depth, text, ha="right" if on_left else "left", va="center", fontsize=8)
    for row, (first, last) in enumerate(ranking.cliques):
        ends = [ranks.iloc[first] - 0.06, ranks.iloc[last] + 0.06]
        axes.plot(ends, [0.4 + 0.4 * row] * 2, color=INK, linewidth=2.4)
    axes.set(xlim=(1 - 0.62 * count, 1.62 * count), ylim=(top + left - 0.4, 0), yticks=[])
    axes.set_xticks(range(1, count + 1, 1 if count < 12 else 2 if count < 16 else 3))
    axes.xaxis.tick_top()
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set(visible=True, bounds=(1, count), color=FAINT)


def legend(figure: Figure, columns: int = 6, where: Any = "outside lower center") -> None:
    """One legend for all panels, with each label once."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries.keys(), loc=where, ncols=columns)
