"""Panels that several studies draw."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evornn.contracts import Array
from evornn.report.catalogue import Method
from evornn.report.sources import Sources
from evornn.report.style import FAINT, INK, panels
from evornn.statistics.ranks import Ranking


def facets(
    runs: pd.DataFrame,
    down: str,
    across: str,
    height: float,
    title: str,
    names: Mapping[str, str] | None = None,
    **sharing: Any,
) -> tuple[Figure, Iterator[tuple[Axes, pd.DataFrame]]]:
    """A panel, with its runs, for each pair of values in two columns. `title` is a format for the two."""
    rows, columns = list(runs[down].unique()), list(runs[across].unique())
    figure, grid = panels(len(rows), len(columns), 0.4 + height * len(rows), **sharing)
    cells = []
    for pair, own in runs.groupby([down, across], sort=False):
        axes = grid[rows.index(pair[0]), columns.index(pair[1])]
        shown = [(names or {}).get(value, value) for value in pair]
        axes.set_title(title.format(**dict(zip((down, across), shown, strict=True))))
        cells.append((axes, own))
    for axes in grid.flat:
        axes.set_visible(bool(axes.get_title()))
    return figure, iter(cells)


def median_with_band(axes: Axes, x: Array, samples: Array, method: Method, marker: str = "") -> None:
    """The median over the rows of `samples`, and their middle half."""
    low, middle, high = np.quantile(samples.clip(max=1e30), [0.25, 0.5, 0.75], axis=0)
    axes.fill_between(x, low, high, color=method.colour, alpha=0.18, linewidth=0)
    axes.plot(
        x,
        middle,
        color=method.colour,
        label=method.label,
        marker="o" if len(x) == 1 else marker,
        markersize=3.5,
    )


def learning_curves(axes: Axes, points: pd.DataFrame, method: Method) -> None:
    """Each seed's curve is the geometric mean over the datasets. A run that stops early keeps its best."""
    curves = points.groupby(["dataset", "seed", "evaluations"])["loss"].last().unstack().ffill(axis=1)
    with np.errstate(divide="ignore"):
        logs = np.log(curves.dropna(axis=1).clip(upper=1e30)).groupby("seed").mean()
    median_with_band(axes, logs.columns.to_numpy(), np.exp(logs.to_numpy()), method)
    axes.set(xscale="log", yscale="log")
    axes.grid(True)


def strip(
    axes: Axes,
    position: float,
    values: Array,
    colour: str,
    spread: float = 0.2,
    middle: Callable[[Array], Any] = np.median,
    limit: float = 1e30,
) -> None:
    """Every run as a dot, across a row, with a bar at the middle. Runs over the limit are counted."""
    finite = values[values <= limit]
    offsets = np.linspace(-spread, spread, len(finite) + 2)[1:-1]
    axes.plot(finite, position + offsets, "o", color=colour, markersize=2.8, alpha=0.75, markeredgewidth=0)
    if middle(values) <= limit:
        axes.plot([middle(values)] * 2, [position - spread, position + spread], color=colour, linewidth=1.6)
    if lost := len(values) - len(finite):
        edge = axes.get_yaxis_transform()
        axes.text(1.005, position, f"+{lost}", transform=edge, va="center", fontsize=7)


def label_rows(axes: Axes, labels: Sequence[str]) -> None:
    """Rows from the top down, against a log scale."""
    axes.set_yticks(range(len(labels)), labels)
    axes.set(ylim=(len(labels) - 0.5, -0.5), xscale="log")
    axes.tick_params(axis="y", length=0)
    axes.grid(True, axis="x")


def critical_difference(axes: Axes, ranking: Ranking, sources: Sources) -> None:
    """Mean ranks on an axis (Demšar 2006). A bar joins methods that the tests cannot tell apart."""
    ranks, count = ranking.mean_ranks, len(ranking.mean_ranks)
    left, top = (count + 1) // 2, 0.5 + 0.4 * max(len(ranking.cliques), 1)
    for place, (name, rank) in enumerate(ranks.items()):
        method, on_left = sources.method(name), place < left
        depth, end = top + (place if on_left else count - 1 - place), 0.7 if on_left else count + 0.3
        axes.plot([rank, rank, end], [0, depth, depth], color=method.colour)
        text = f"{method.label} {rank:.1f} " if on_left else f" {rank:.1f} {method.label}"
        axes.text(end, depth, text, ha="right" if on_left else "left", va="center", fontsize=8)
    for row, (first, last) in enumerate(ranking.cliques):
        ends = [ranks.iloc[first] - 0.06, ranks.iloc[last] + 0.06]
        axes.plot(ends, [0.4 + 0.4 * row] * 2, color=INK, linewidth=2.4)
    axes.set(xlim=(1 - 0.62 * count, 1.62 * count), ylim=(top + left - 0.4, 0), yticks=[])
    axes.set_xticks(range(1, count + 1, 1 if count < 12 else 2 if count < 16 else 3))
    axes.xaxis.tick_top()
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set(visible=True, bounds=(1, count), color=FAINT)
