"""The page that `evornn compare` writes."""

from pathlib import Path
from typing import Any

import pandas as pd

from evornn.report import html
from evornn.report.catalogue import load_study


def render(folder: Path, forecast: pd.DataFrame, facts: dict[str, Any]) -> str:
    """`folder` holds the study's items."""
    study, ranking = load_study("compare"), pd.read_csv(folder / "ranking.csv")
    shown = {name: html.shown_item("compare", name, item, folder) for name, item in study.items.items()}
    shown["forecast"] |= html.shown_table(forecast.drop(columns=["network", "method"]), digits=6)
    methods = {name: method for name, method in study.methods.items() if name in set(ranking["method"])}
    return html.template("compare.html").render(items=shown, methods=methods, **facts)
