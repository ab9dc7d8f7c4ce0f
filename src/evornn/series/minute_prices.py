"""Realised variance from a user's files of minute prices.

Only the return between two neighbouring minutes counts, so a night, a weekend or a gap adds nothing.
A stretch with some minutes missing is scaled up to its full length, and one with too few is left out.
"""

import numpy as np
import pandas as pd
from pydantic import Field

from evornn import exact
from evornn.contracts import Columns
from evornn.errors import UserError
from evornn.series.market import FEWEST_STEPS, MarketFiles, in_hours, minutes_since_open, read_market

LACKS = ("oracle",)


class Settings(MarketFiles):
    minutes: int = Field(default=30, ge=2, le=1440)
    least_share: float = Field(default=0.66, gt=0, le=1)
    """The share of a stretch's minutes whose return must be known."""

    @property
    def length(self) -> int:
        return max(self.rows // self.minutes, FEWEST_STEPS)


def generate(settings: Settings) -> Columns:
    prices = read_market(settings)
    for time in prices.index[prices == 0][:1]:
        raise UserError(f"{settings.file}: the price for {time} is 0. If that marks a gap, set missing to 0.")
    columns = realised_variance(prices, settings)
    if len(columns["variance"]) < FEWEST_STEPS:
        raise UserError(
            f"{settings.file} gives {len(columns['variance'])} stretches of {settings.minutes} minutes, "
            f"and at least {FEWEST_STEPS} are needed. It must have a price for most minutes of each."
        )
    return columns


def realised_variance(prices: pd.Series, settings: Settings) -> Columns:
    """A return belongs to the minute at which it starts. Stretches are counted from the open."""
    logs = pd.Series(exact.log(prices), prices.index)
    minutes = settings.minutes
    logs = logs.groupby(logs.index.floor("min")).last()
    starts = logs.index[:-1]
    is_one_minute = logs.index[1:] - starts == pd.Timedelta(minutes=1)
    squares = pd.Series(np.diff(logs.to_numpy()) ** 2, starts)[is_one_minute]
    squares = in_hours(squares, settings)
    slots = minutes_since_open(squares.index, settings) // minutes
    stretches = squares.groupby([squares.index.normalize(), slots]).agg(["mean", "size"])
    kept = stretches[(stretches["size"] >= settings.least_share * minutes) & (stretches["mean"] > 0)]
    print(
        f"Left out {len(stretches) - len(kept)} of {len(stretches)} stretches, for too few minutes or no "
        "change in price."
    )
    _, slot = np.unique(kept.index.get_level_values(1), return_inverse=True)
    return {"variance": minutes * kept["mean"].to_numpy(), "slot": slot}
