"""The numbers printed in Table 1 of Lim et al. (2019): each test error over that of the SGD-trained LSTM."""

from pathlib import Path

import pandas as pd


def table() -> pd.DataFrame:
    return pd.read_csv(Path(__file__).with_name("published.csv"))


def means() -> pd.DataFrame:
    printed = table()
    names, values = printed["network"] + "." + printed["method"], printed["normalised_mse"]
    columns = {"method": names, "metric": "mse_test", "mean": values, "sd": float("nan"), "runs": 1}
    means = pd.DataFrame(columns)
    return pd.DataFrame({"dataset": ["intraday", "sp500"]}).merge(means, how="cross")  # both are substitutes
