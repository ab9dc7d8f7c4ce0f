"""Tables 1 to 3 as the paper prints them."""

from collections.abc import Iterator

import pandas as pd

from evornn.declarations import Study
from evornn.report.tables import layout, names
from evornn.report.tables.layout import THREE_DIGITS, Cell, Column, Layout, Panel, figure

_PRINTED = {"pso": "PSO-ESN", "hs": "HS-ESN", "rls": "RLS-ESN", "hs_rls": "HS-RLS-ESN"}
_MEASURES = {"mse_train": "MSE train", "mse_test": "MSE test", "seconds": "Execution time (s)"}


def performance(table: pd.DataFrame, study: Study) -> Layout:
    sides = [Column(side, group) for group in _MEASURES.values() for side in ("Published", "Reproduced")]
    panel = Panel([Column("Training algorithm", numeric=False), *sides])
    is_control = table["method"].isin(set(study.methods) - set(_PRINTED))
    trainers, controls = table[~is_control], table[is_control]
    best = trainers.min(numeric_only=True)
    panel.add(_rows(trainers, study, best))
    panel.add(_rows(controls, study, best * float("nan")), "Controls")
    note = f"Our means are of {layout.count_of_runs(table['runs'])}. Standard deviations are in brackets."
    bold = "The lowest among the training algorithms is in bold."
    return Layout([panel], [note, bold, *layout.blow_up_note(table["blew_up"])])


def _rows(table: pd.DataFrame, study: Study, best: pd.Series) -> Iterator[list[Cell | str]]:
    """Each method's means, and under them its standard deviations."""
    for row in table.to_dict("records"):
        name = _PRINTED.get(row["method"]) or names.method(study, row["method"])
        means: list[Cell | str] = [name + layout.blow_up_mark(row["blew_up"])]
        spreads: list[Cell | str] = [""]
        for metric in _MEASURES:
            forms = (".1f", THREE_DIGITS) if metric == "seconds" else (".2e", ".2e")
            for mean, sd, form in zip(("published", "mean"), ("published_sd", "sd"), forms, strict=True):
                means.append(figure(row[f"{metric}_{mean}"], form, best[f"{metric}_{mean}"]))
                spreads.append(Cell("({})", (row[f"{metric}_{sd}"],), form))
        yield from (means, spreads)
