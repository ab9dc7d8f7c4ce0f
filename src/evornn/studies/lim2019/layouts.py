"""Table 1 as the paper prints it."""

import math
from collections.abc import Iterator

import pandas as pd

from evornn.report.catalogue import Study
from evornn.report.tables import layout, names
from evornn.report.tables.layout import Cell, Column, Layout, Panel, figure

_PRINTED = ("sgd", "es", "npso")


def normalised(table: pd.DataFrame, study: Study) -> Layout:
    """Networks by trainers. The controls and any added methods have no place in that grid, and follow it."""
    trainers = [method for method in _PRINTED if method in set(table["method"])]
    sides = [
        Column(side, names.method(study, each)) for each in trainers for side in ("Published", "Reproduced")
    ]
    grid = Panel([Column("Network", numeric=False), *sides])
    others = table[~table["method"].isin(_PRINTED)]
    first = "Control" if others["method"].isin(set(study.methods)).all() else "Other method"
    controls = Panel([Column(first, numeric=False), Column("Reproduced"), Column("95% interval")])
    for protocol, rows in table.groupby("protocol", sort=False):
        heading = f"{protocol.capitalize()} protocol" if table["protocol"].nunique() > 1 else ""
        grid.add(_grid(rows[rows["method"].isin(_PRINTED)], trainers), heading)
        controls.add(_controls(others[others["protocol"] == protocol], study), heading)
    note = (
        f"Each of our ratios is of {layout.count_of_runs(table['runs'])}, with its 95% interval in brackets."
    )
    bold = "The lowest for each network is in bold."
    return Layout([grid, controls], [note, bold, *layout.diverged_note(table["diverged"])])


def _grid(table: pd.DataFrame, trainers: list[str]) -> Iterator[list[Cell | str]]:
    for network, rows in table.groupby("network", sort=False):
        ratios: list[Cell | str] = [names.network(network)]
        intervals: list[Cell | str] = [""]
        for row in rows.set_index("method").reindex(trainers).fillna({"diverged": 0}).to_dict("records"):
            ours, mark = row["normalised_mse"], layout.diverged_mark(row["diverged"])
            ratios.append(figure(row["published"], _form(row["published"]), rows["published"].min()))
            ratios.append(figure(ours, _form(ours), rows["normalised_mse"].min(), mark))
            intervals += ["", _interval(row["low"], row["high"])]
        yield from (ratios, intervals)


def _controls(table: pd.DataFrame, study: Study) -> Iterator[list[Cell | str]]:
    for row in table.to_dict("records"):
        network = "" if row["network"] == "none" else f" ({names.network(row['network'])})"
        ours, mark = row["normalised_mse"], layout.diverged_mark(row["diverged"])
        name = names.method(study, row["method"]) + network
        yield [name, figure(ours, _form(ours), mark=mark), _interval(row["low"], row["high"])]


def _interval(low: float, high: float) -> Cell:
    return Cell("[{}, {}]", (low, high), _form(low, high))


def _form(*values: float) -> str:
    """The paper's three decimals, wherever they serve."""
    return ".3f" if all(0.01 <= each < 1000 or each in (0, math.inf) for each in values) else ""
