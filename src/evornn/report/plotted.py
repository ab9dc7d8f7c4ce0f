"""The data behind a figure, read from what was drawn."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection, QuadMesh
from matplotlib.figure import Figure

from evornn.contracts import Array

_COLUMNS = ["panel", "mark", "kind", "label", "x", "y", "value"]


def plotted_values(figure: Figure) -> pd.DataFrame:
    """A row for each point of each mark. A schematic, which has no axes, gives none."""
    marks = [
        pd.DataFrame(dict(zip(("x", "y", "value"), points.T, strict=False))).assign(
            panel=axes.get_title() or str(place), mark=mark, kind=kind, label=_label(axes, artist, points)
        )
        for place, axes in enumerate(figure.axes, 1)
        if axes.axison and axes.get_label() != "<colorbar>"
        for mark, (kind, artist, points) in enumerate(_marks(axes), 1)
        if len(points)
    ]
    table = pd.concat(marks) if marks else pd.DataFrame()
    return table.reindex(columns=_COLUMNS if "value" in table else _COLUMNS[:-1])


def _marks(axes: Axes) -> Iterator[tuple[str, Any, Array]]:
    for line in axes.lines:
        if line.get_transform() is axes.transData:
            yield "points" if line.get_linestyle() == "None" else "line", line, np.asarray(line.get_xydata())
    for collection in axes.collections:
        if isinstance(collection, LineCollection):
            yield (
                "intervals",
                collection,
                np.concatenate([np.empty((0, 2)), *filter(len, collection.get_segments())]),
            )
        elif isinstance(collection, QuadMesh):
            cells: Array = np.ma.filled(np.ma.asarray(collection.get_array()), np.nan)
            rows, columns = np.indices(cells.shape)
            yield "cells", collection, np.column_stack([columns.ravel(), rows.ravel(), cells.ravel()])
        elif isinstance(collection, PolyCollection):
            yield from (("band", collection, np.asarray(path.vertices)) for path in collection.get_paths())


def _label(axes: Axes, artist: Any, points: Array) -> str:
    """Its entry in the legend, or else the name of the row that it lies in."""
    if not artist.get_label().startswith("_"):
        return str(artist.get_label())
    labels = [text.get_text() for text in axes.get_yticklabels()]
    names = dict(zip(axes.get_yticks(), labels, strict=False))
    rows = set(np.round(points[:, 1]).tolist())
    return names.get(rows.pop(), "") if len(rows) == 1 and axes.yaxis_inverted() else ""
