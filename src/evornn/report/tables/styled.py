"""A panel in pandas' Styler, which sets both HTML and LaTeX."""

from collections.abc import Sequence
from typing import Any

import pandas as pd


def styler(rows: Sequence[Sequence[str]], names: Sequence[str], groups: Sequence[str]) -> Any:
    """All three are already in the markup. Columns go by their places, since their names repeat."""
    table, places = pd.DataFrame(rows, dtype=object), range(len(names))
    if any(groups):
        table.columns = pd.MultiIndex.from_arrays([groups, places])
    return table.style.hide().format_index(names.__getitem__, axis="columns", level=table.columns.nlevels - 1)
