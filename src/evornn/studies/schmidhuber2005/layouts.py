"""Table 1 as the paper prints it."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from evornn.declarations import Study
from evornn.report.tables import layout, names
from evornn.report.tables.layout import Cell, Column, Layout, Panel

_GRADIENT, _EVOLINO = "Gradient LSTM", "Evolino LSTM"
_PUBLISHED = {_GRADIENT: "gradient_lstm", _EVOLINO: "evolino"}
_VARIANTS = {
    (_GRADIENT, "Stops when solved"): [("paper", "gradient_lstm"), ("fair", "gradient_lstm_stopping")],
    (_GRADIENT, "Whole budget"): [("fair", "gradient_lstm")],
    (_EVOLINO, "Recalled budget"): [("paper", "evolino_3000"), ("fair", "evolino_3000")],
    (_EVOLINO, "Larger budget"): [("paper", "evolino"), ("fair", "evolino")],
}
"""What fills each column. In config.yaml, a method's variant depends on the protocol."""
_COLUMN = {pair: column for column, pairs in _VARIANTS.items() for pair in pairs}
_UNVERIFIED = "Published (unverified)"


def generalisation(table: pd.DataFrame, study: Study) -> Layout:
    """Training sets by methods. The controls and any added methods follow, with a row each."""
    records = table.to_dict("records")
    rivals = [row for row in records if (row["protocol"], row["method"]) in _COLUMN]
    others = [row for row in records if (row["protocol"], row["method"]) not in _COLUMN]
    datasets = list(dict.fromkeys(table["dataset"]))
    notes = [
        f"Each of our ranges ends at the median of {layout.count_of_runs(table['runs'])}. In brackets are "
        "the mean, which the paper prints, and the runs that were solved. A row's widest range, published "
        "and ours, is in bold.",
        *layout.blow_up_note(table["blew_up"]),
    ]
    return Layout([_rivals(rivals), _others(others, datasets, study)], notes)


def _rivals(rows: list[dict[str, Any]]) -> Panel:
    filled = {_COLUMN[row["protocol"], row["method"]] for row in rows}
    columns = [
        (group, name)
        for group in _PUBLISHED
        if (variants := [name for own, name in _VARIANTS if own == group and (own, name) in filled])
        for name in (_UNVERIFIED, *variants)
    ]
    panel = Panel([Column("Training data", numeric=False), *(Column(name, group) for group, name in columns)])
    for protocol in dict.fromkeys(row["protocol"] for row in rows):
        own = [row for row in rows if row["protocol"] == protocol]
        panel.add(_training_sets(own, columns), f"{protocol.capitalize()} protocol")
    return panel


def _training_sets(rows: list[dict[str, Any]], columns: list[tuple[str, str]]) -> Iterator[list[Cell | str]]:
    for dataset in dict.fromkeys(row["dataset"] for row in rows):
        ours = {_COLUMN[row["protocol"], row["method"]]: row for row in rows if row["dataset"] == dataset}
        published = {
            (group, _UNVERIFIED): row["longest_n_published_unverified"]
            for (group, _), row in ours.items()
            if row["method"] == _PUBLISHED[group]
        }
        medians = {column: row["longest_n_median"] for column, row in ours.items()}
        ranges = {
            column: _range(value, max(side.values()))
            for side in (published, medians)
            for column, value in side.items()
        }
        yield [names.series(dataset), *(ranges.get(column, "") for column in columns)]
        yield ["", *(_spread(ours[column]) if column in ours else "" for column in columns)]


def _others(rows: list[dict[str, Any]], datasets: list[str], study: Study) -> Panel:
    first = "Control" if all(row["method"] in study.methods for row in rows) else "Other method"
    columns = [Column(names.series(each), "Training data") for each in datasets]
    panel = Panel([Column(first, numeric=False), *columns])

    def cell(row: Mapping[str, Any]) -> str:
        return f"{_range(row['longest_n_median']).template} {_spread(row)}"

    for protocol in dict.fromkeys(row["protocol"] for row in rows):
        cells = {(row["method"], row["dataset"]): cell(row) for row in rows if row["protocol"] == protocol}
        methods = dict.fromkeys(method for method, _ in cells)
        lines = (
            [names.method(study, key), *(cells.get((key, each), "") for each in datasets)] for key in methods
        )
        panel.add(lines, f"{protocol.capitalize()} protocol")
    return panel


def _range(longest: float, best: float = math.nan) -> Cell:
    """The strings that are accepted, as the paper writes them."""
    if not math.isfinite(longest):
        return Cell()
    return Cell(f"1..{round(longest)}", bold=longest == best) if round(longest) else Cell("none")


def _spread(row: Mapping[str, Any]) -> str:
    mark = layout.blow_up_mark(row["blew_up"])
    return f"({row['longest_n_mean']:.0f}; {row['solved']}/{row['runs']}){mark}"
