"""Realised variance from a user's file of minute prices.

Only the return between two neighbouring minutes counts, so a night, a weekend or a gap adds nothing.
A stretch with some minutes missing is scaled up to its full length, and one with too few is left out.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from pydantic import Field, field_validator

from evornn.contracts import Columns
from evornn.errors import UserError
from evornn.series.reading.options import ReadOptions
from evornn.series.reading.reader import read_series

LACKS = ("oracle",)
_FEWEST_STEPS, _BYTES_A_ROW = 60, 25


class Settings(ReadOptions):
    file: str
    minutes: int = Field(default=30, ge=2, le=1440)
    least_share: float = Field(default=0.66, gt=0, le=1)
    """Of a stretch's minutes, the share whose return must be known."""

    @property
    def length(self) -> int:
        """A guess from the file's size, for the estimate of a job's cost."""
        return max(Path(self.file).stat().st_size // (_BYTES_A_ROW * self.minutes), _FEWEST_STEPS)

    @field_validator("file")
    @classmethod
    def _exist(cls, name: str) -> str:
        if not Path(name).is_file():
            raise ValueError("there is no such file")
        return name


def generate(settings: Settings) -> Columns:
    series = read_series(Path(settings.file), settings)
    for note in series.notes:
        print(note)
    if series.times is None or np.nanmin(series.values) <= 0:
        raise UserError(f"{settings.file}: minute prices need a time for each row, and must be above zero.")
    columns = realised_variance(
        pd.Series(series.values, series.times), settings.minutes, settings.least_share
    )
    if len(columns["variance"]) < _FEWEST_STEPS:
        raise UserError(
            f"{settings.file} gives {len(columns['variance'])} stretches of {settings.minutes} minutes, "
            f"and at least {_FEWEST_STEPS} are needed. It must have a price for most minutes of each."
        )
    return columns


def realised_variance(prices: pd.Series, minutes: int, least_share: float) -> Columns:
    logs = np.log(prices.dropna())
    logs = logs.groupby(logs.index.floor("min")).last()
    starts = logs.index[:-1]
    squares = pd.Series(np.diff(logs.to_numpy()) ** 2, starts)[
        logs.index[1:] - starts == pd.Timedelta(minutes=1)
    ]
    slots = (60 * squares.index.hour + squares.index.minute) // minutes
    stretches = squares.groupby([squares.index.normalize(), slots]).agg(["mean", "size"])
    kept = stretches[(stretches["size"] >= least_share * minutes) & (stretches["mean"] > 0)]
    print(
        f"Left out {len(stretches) - len(kept)} of {len(stretches)} stretches, for too few minutes or no "
        "change in price."
    )
    _, slot = np.unique(kept.index.get_level_values(1), return_inverse=True)
    return {"variance": minutes * kept["mean"].to_numpy(), "slot": slot}
