"""The numbers printed in Tables 1 to 3 of Saadat et al. (2017)."""

from pathlib import Path

import pandas as pd


def means() -> pd.DataFrame:
    return pd.read_csv(Path(__file__).with_name("published.csv")).rename(columns={"series": "dataset"})
