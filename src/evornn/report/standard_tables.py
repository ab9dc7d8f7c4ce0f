"""The tables that every study has."""

import json

import pandas as pd

from evornn.report.sources import Sources


def positive_controls(sources: Sources) -> pd.DataFrame:
    return sources.checks


def tuning(sources: Sources) -> pd.DataFrame:
    names = ["experiment", "protocol", "series", "network", "method", "trials", "setting", "range", "chosen"]
    rows = _chosen(sources).query("protocol in ('paper', 'fair')")
    return rows.assign(chosen=rows["chosen"].map(str))[[*names, "at_edge", "search"]]


def tuning_by_dataset(sources: Sources) -> pd.DataFrame:
    """A choice among names has no median."""
    rows = _chosen(sources).query("protocol == 'fair'")
    rows["chosen"] = pd.to_numeric(rows["chosen"], errors="coerce")
    groups = rows.groupby(["experiment", "network", "method", "trials", "setting", "range"], sort=False)
    figures = {
        "median_chosen": ("chosen", "median"),
        "at_edge": ("at_edge", "sum"),
        "of": ("at_edge", "size"),
    }
    return groups.agg(**figures).reset_index()


def _chosen(sources: Sources) -> pd.DataFrame:
    rows = sources.table("chosen")
    values = pd.Series([json.loads(value) for value in rows["chosen"]], dtype=object)
    return rows.assign(range=rows["range"].map(_range), chosen=values)


def _range(written: str) -> str:
    ((kind, values),) = json.loads(written).items()
    if kind == "among":
        return ", ".join(json.dumps(value).strip('"') for value in values)
    return f"{values[0]:g} to {values[1]:g}" + (", log scale" if kind == "log_between" else "")
