"""From an item's CSV file to its layout, where the study gives it none."""

import itertools
import math
import re
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from evornn.declarations import Study
from evornn.report import formats
from evornn.report.tables import names
from evornn.report.tables.layout import BLEW_UP, Cell, Column, Layout, Panel

_METHODS = ("method", "published_method", "search", "rival")
_SERIES = ("dataset", "series", "region", "task")
_KEYS = ("protocol", "reading", "choice", "alternative", "claim", "verdict_before", "verdict_after", "check")
_POWER = re.compile(r"\b\d[\d.]*e[-+]\d+")


def read(file: Path) -> pd.DataFrame:
    """Names stay text, even a method called `null` or a region called `01`."""
    text = dict.fromkeys((*_METHODS, *_SERIES), str)
    return pd.read_csv(file, keep_default_na=False, na_values=[""], dtype=text)


def general(table: pd.DataFrame, study: Study, form: str = "") -> Layout:
    """The table's own rows and columns, with names in place of keys."""
    namers: dict[str, Callable[[str], str | Cell]] = {
        **dict.fromkeys(_METHODS, lambda key: names.method(study, key)),
        **dict.fromkeys((*_SERIES, "experiment"), names.series),
        **dict.fromkeys(_KEYS, names.words),
        "setting": lambda path: names.words(path.rpartition(".")[2]),
        **dict.fromkeys(("network", "search_network", "rival_network"), names.network),
        **dict.fromkeys(("family", "option"), names.words),
        "metric": lambda key: names.header(study, key),
        **dict.fromkeys(("range", "chosen"), _tuned_value),
    }
    texts = table.select_dtypes(exclude=["number", "bool"])
    columns = {key: table[key].map(namers[key], na_action="ignore") for key in texts if key in namers}
    named = table.assign(**columns)
    layout = plain(named.rename(columns=lambda key: names.header(study, key)), form)
    _name_blow_ups(layout, table)
    for place in reversed(_places_of_estimates(table)):
        _join_interval(layout, place)
    return layout


def _places_of_estimates(table: pd.DataFrame) -> list[int]:
    """The columns of figures that are followed by the two ends of their interval."""
    keys = list(map(str, table.columns))
    return [
        place
        for place, (low, high) in enumerate(itertools.pairwise(keys[1:]))
        if low.endswith("low")
        and high == f"{low.removesuffix('low')}high"
        and table.dtypes.iloc[place].kind == "f"
    ]


def _join_interval(layout: Layout, place: int) -> None:
    """In one cell, no break between the parts of a wide table can separate them."""
    for panel in layout.panels:
        panel.columns[place : place + 3] = [Column(f"{panel.columns[place].name} [95% interval]")]
        for row in panel.rows:
            value, *ends = row.cells[place : place + 3]
            numbers = tuple(number for cell in (value, *ends) for number in cell.numbers)
            has_interval = len(numbers) == 3 and not any(map(math.isnan, numbers))
            row.cells[place : place + 3] = [
                Cell("{} [{}, {}]", numbers, value.form) if has_interval else value
            ]


def _name_blow_ups(layout: Layout, table: pd.DataFrame) -> None:
    """An infinite figure comes from runs that blew up. Only the end of an interval may be printed so."""
    is_infinite = table.eq(math.inf) & ~table.columns.str.endswith("high")
    for row, column in np.argwhere(is_infinite):
        count = f"{table['blew_up'].iloc[row]} " if "blew_up" in table else ""
        layout.panels[0].rows[row].cells[column] = Cell(count + BLEW_UP)


def plain(table: pd.DataFrame, form: str = "") -> Layout:
    """A table as it is. Where the first column repeats itself, a rule marks each change in it."""
    panel = Panel([Column(str(name), numeric=dtype.kind in "iuf") for name, dtype in table.dtypes.items()])
    rows = [[_cell(value, form) for value in row] for row in table.astype(object).itertuples(index=False)]
    blocks = [list(block) for _, block in itertools.groupby(rows, lambda row: row[0])]
    for block in blocks if len(blocks) <= len(rows) / 2 else [rows]:
        panel.add(block)
    return Layout([panel])


def _tuned_value(stored: str) -> Cell:
    """Tuned values and their ranges are text, since they need not be numbers."""
    text = stored.replace("_", " ")
    return Cell(_POWER.sub("{}", text), tuple(map(float, _POWER.findall(text))), ".4g")


def _cell(value: object, form: str) -> Cell:
    if isinstance(value, Cell):
        return value
    return Cell("{}", (value,), form) if isinstance(value, float) else Cell(formats.cell(value))
