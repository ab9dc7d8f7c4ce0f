"""The page that `evornn compare` writes."""

import csv
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from evornn.declarations import Study, load_study
from evornn.location import WORKFLOW
from evornn.pages import html
from evornn.reading.options import Series
from evornn.report import notebooks
from evornn.report.tables import arranging

_FIGURE = "forecast_figure"
_MOST_STEPS_ACROSS = 6


def render(
    folder: Path, series: Series, forecast: pd.DataFrame, forecasts: pd.DataFrame, facts: dict[str, Any]
) -> str:
    """`folder` holds the study's items. The two tables have their dates, which the workflow does not know."""
    study, ranking = load_study("compare"), arranging.read(folder / "ranking.csv")
    shown = {name: html.shown_item(study, name, folder) for name in study.items if name != _FIGURE}
    shown[_FIGURE] = _figure(study, series, forecast)
    tables = {
        "forecast": (forecast.drop(columns=["network", "method"]), ".6g"),
        "ranking": (_in_units_of_series(ranking), ""),
        "forecasts": (_across(forecasts), ".6g"),
    }
    for name, (table, form) in tables.items():
        shown[name] |= html.shown_table(arranging.general(table, study, form), name)
    methods = {name: method for name, method in study.methods.items() if name in set(ranking["method"])}
    return html.template("compare.html").render(items=shown, methods=methods, **facts)


def _in_units_of_series(ranking: pd.DataFrame) -> pd.DataFrame:
    roots = np.sqrt(ranking[["mse_test", "low", "high"]]).rename(columns={"mse_test": "error"})
    return ranking[["rank", "network", "method"]].join(roots)


def _across(forecasts: pd.DataFrame) -> pd.DataFrame:
    """A row for each method, and a column for each step, or for some where they are many."""
    steps = np.linspace(1, forecasts["step"].max(), _MOST_STEPS_ACROSS).round()
    rows = forecasts[forecasts["step"].isin(steps)]
    rows = rows.assign(when=rows["date"] if "date" in rows else "step " + rows["step"].astype(str))
    by_method = rows.groupby(["network", "method"], sort=False)
    return pd.DataFrame(
        {"network": network, "method": method, **dict(zip(own["when"], own["forecast"], strict=True))}
        for (network, method), own in by_method
    )


def _figure(study: Study, series: Series, forecast: pd.DataFrame) -> dict[str, Any]:
    dates = [] if series.times is None else [pd.Series(series.iso_times(series.times), name="date")]
    label = f"column {series.column}" if series.column.isdigit() else series.column  # a file with no header
    labelled = pd.concat([*dates, pd.Series(series.values, name=label)], axis=1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = {"series_file": f"{folder}/series.csv", "forecast_file": f"{folder}/forecast.csv"}
        labelled.to_csv(files["series_file"], index=False, quoting=csv.QUOTE_NONNUMERIC)
        forecast.to_csv(files["forecast_file"], index=False)
        notebook = WORKFLOW / study.items[_FIGURE].notebook(study.name, _FIGURE)
        notebooks.execute(notebook, files | {"output": str(folder / _FIGURE)}, folder / "executed.ipynb")
        return html.shown_item(study, _FIGURE, folder)
