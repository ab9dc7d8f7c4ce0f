"""The results of Schmidhuber et al. (2005), as recalled: every digit in our copy of the paper reads 1.

If you have the paper, correct published.csv. No other file holds these values.
"""

from pathlib import Path

import pandas as pd


def means() -> pd.DataFrame:
    return pd.read_csv(Path(__file__).with_name("published.csv")).assign(sd=float("nan"))
