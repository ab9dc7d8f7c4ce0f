"""The S&P 500's daily variance from its high and low (Parkinson 1980), 1999 to 2018.

The prices come with the package `arch`, which has them from Yahoo Finance.
"""

import numpy as np

from evornn import exact
from evornn.contracts import Columns, Section

LACKS = ("oracle",)


class Settings(Section):
    @property
    def length(self) -> int:
        return 5031


def generate(settings: Settings) -> Columns:
    from arch.data import sp500  # slow to import

    prices = sp500.load()
    variance = exact.log(prices["High"] / prices["Low"]) ** 2 / (4 * exact.log(2))
    return {"variance": variance, "slot": np.zeros(len(variance))}
