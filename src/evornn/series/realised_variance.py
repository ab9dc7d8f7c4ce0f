"""A user's files of ready realised variances: one a day, or several at fixed times of day."""

import numpy as np
import pandas as pd

from evornn.contracts import Array, Columns
from evornn.errors import UserError
from evornn.series.market import FEWEST_STEPS, MarketFiles, in_hours, read_market

LACKS = ("oracle",)
_LONGEST_USUAL_GAP = pd.Timedelta(days=4)


class Settings(MarketFiles):
    @property
    def length(self) -> int:
        return max(self.rows, FEWEST_STEPS)


def generate(settings: Settings) -> Columns:
    variances = in_hours(read_market(settings), settings)
    if zeros := (variances == 0).sum():
        print(f"Left out {zeros} variance(s) of zero, which have no log.")
    variances = variances[variances > 0]
    if len(variances) < FEWEST_STEPS:
        raise UserError(
            f"{settings.file} has {len(variances)} variances above zero; it needs at least {FEWEST_STEPS}."
        )
    if variances.nunique() == 1:
        raise UserError(f"{settings.file}: all its variances are equal. Is it the right column?")
    return {"variance": variances.to_numpy(), "slot": _slots(variances.index, settings.file)}


def _slots(times: pd.DatetimeIndex, file: str) -> Array:
    """Each value's place among the times of day."""
    days = times.normalize()
    if days.is_unique:
        if (gap := (days[1:] - days[:-1]).median()) > _LONGEST_USUAL_GAP:
            raise UserError(f"{file} has a value every {gap.days} days; it must be daily or intraday.")
        print("There is one value a day. docs/files.md has the HAR windows and FRU frequencies for that.")
        return np.zeros(len(times))
    clocks, slots = np.unique((times - days).round("min"), return_inverse=True)
    if len(clocks) > 2 * (most := days.value_counts().max()):
        raise UserError(
            f"{file} has at most {most} values a day, at {len(clocks)} different times of day. "
            "Give each interval the same time on every day."
        )
    return np.asarray(slots)
