"""The numbers printed in Tables 4 and 5 of Delgado et al. (2006). A `note` marks a damaged cell."""

from pathlib import Path

import pandas as pd

_RUNS = 30


def table(number: int) -> pd.DataFrame:
    return pd.read_csv(Path(__file__).with_name(f"published_table{number}.csv"))


def means() -> pd.DataFrame:
    errors = table(4).drop(columns="note").rename(columns={"region": "dataset"})
    long = errors.melt(["dataset", "method"], var_name="metric", value_name="mean")
    return long.assign(sd=float("nan"), runs=_RUNS)
