"""Table 1 as the paper prints it."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from evornn.declarations import Study
from evornn.report.tables import layout, names
from evornn.report.tables.layout import Cell, Column, Layout, Panel, figure

_PRINTED = ("sgd", "es", "npso")


def normalised(table: pd.DataFrame, study: Study) -> Layout:
    """Networks by trainers. The controls and any added methods have no place in that grid, and follow it."""
    trainers = [method for method in _PRINTED if method in set(table["method"])]
    labels = [names.method(study, trainer) for trainer in trainers]
    sides = [Column(side, label) for label in labels for side in ("Published", "Reproduced")]
    grid = Panel([Column("Network", numeric=False), *sides])
    others = table[~table["method"].isin(_PRINTED)]
    first = "Control" if others["method"].isin(set(study.methods)).all() else "Other method"
    controls = Panel([Column(first, numeric=False), Column("Reproduced"), Column("95% interval")])
    for protocol, rows in table.groupby("protocol", sort=False):
        heading = f"{protocol.capitalize()} protocol" if table["protocol"].nunique() > 1 else ""
        grid.add(_grid(rows[rows["method"].isin(_PRINTED)], trainers), heading)
        controls.add(_controls(others[others["protocol"] == protocol], study), heading)
    runs = layout.count_of_runs(table["runs"])
    note = f"Each of our ratios is of {runs}, with its 95% interval in brackets."
    bold = "The lowest for each network is in bold."
    return Layout([grid, controls], [note, bold, *layout.blow_up_note(table["blew_up"])])


def _grid(table: pd.DataFrame, trainers: list[str]) -> Iterator[list[Cell | str]]:
    for network, rows in table.groupby("network", sort=False):
        ratios: list[Cell | str] = [names.network(network)]
        intervals: list[Cell | str] = [""]
        for row in rows.set_index("method").reindex(trainers).fillna({"blew_up": 0}).to_dict("records"):
            ratios.append(figure(row["published"], _form(row["published"]), rows["published"].min()))
            ratios.append(_ratio(row, rows["normalised_mse"].min()))
            intervals += ["", _interval(row)]
        yield from (ratios, intervals)


def _controls(table: pd.DataFrame, study: Study) -> Iterator[list[Cell | str]]:
    for row in table.to_dict("records"):
        network = "" if row["network"] == "none" else f" ({names.network(row['network'])})"
        yield [names.method(study, row["method"]) + network, _ratio(row), _interval(row)]


def _ratio(row: Mapping[str, Any], best: float = math.nan) -> Cell:
    ratio = row["normalised_mse"]
    if ratio == 0:
        return Cell(f"SGD {layout.BLEW_UP}")
    return layout.figure_of_runs(ratio, row, _form(ratio), best)


def _interval(row: Mapping[str, Any]) -> Cell:
    if row["normalised_mse"] in (0, math.inf):
        return Cell()
    return Cell("[{}, {}]", (row["low"], row["high"]), _form(row["low"], row["high"]))


def _form(*values: float) -> str:
    """The paper's three decimals, wherever they serve."""
    return ".3f" if all(0.01 <= each < 1000 or each in (0, math.inf) for each in values) else ""
