"""The page that `evornn compare` writes."""

from pathlib import Path
from typing import Any

import pandas as pd

from evornn.report import html
from evornn.report.catalogue import load_study
from evornn.report.tables.arranging import general


def render(folder: Path, forecast: pd.DataFrame, facts: dict[str, Any]) -> str:
    """`folder` holds the study's items."""
    study, ranking = load_study("compare"), pd.read_csv(folder / "ranking.csv")
    shown = {name: html.shown_item(study, name, folder) for name in study.items}
    shown["forecast"] |= html.shown_table(
        general(forecast.drop(columns=["network", "method"]), study, ".6g"), "forecast"
    )
    methods = {name: method for name, method in study.methods.items() if name in set(ranking["method"])}
    return html.template("compare.html").render(items=shown, methods=methods, **facts)
