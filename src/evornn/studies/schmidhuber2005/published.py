"""The results of Schmidhuber et al. (2005), as recalled: every digit in our copy of the paper reads 1.

If you have the paper, correct published.csv. No other file holds these values.
"""

from pathlib import Path

import pandas as pd


def means() -> pd.DataFrame:
    """The claims compare the first n that is wrong, and the published rival is the one that stops."""
    printed = pd.read_csv(Path(__file__).with_name("published.csv")).assign(sd=float("nan"))
    longest = printed[printed["metric"] == "longest_n"]
    failures = longest.assign(metric="first_failure", mean=longest["mean"] + 1)
    stopping = failures[failures["method"] == "gradient_lstm"].assign(method="gradient_lstm_stopping")
    return pd.concat([printed, failures, stopping], ignore_index=True)
