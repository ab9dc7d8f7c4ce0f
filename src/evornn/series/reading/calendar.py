"""How often a series is sampled: its season, and the dates that come next."""

from typing import Any

import numpy as np
import pandas as pd

_DAY = pd.Timedelta(days=1)


def next_times(times: pd.DatetimeIndex, count: int) -> pd.DatetimeIndex:
    step = _step(times)
    later = pd.DatetimeIndex([times[-1] + step * steps for steps in range(1, count + 1)])
    return later + pd.offsets.MonthEnd(0) if hasattr(step, "months") and times.is_month_end.all() else later


def season_of(times: pd.DatetimeIndex) -> int:
    """The steps in a year, a week or a day. 1 where there is none, or too many rows are absent to keep it."""
    step = _step(times)
    if absent_share(times) > 0.01:
        return 1
    if isinstance(step, pd.offsets.BusinessDay):
        return 5
    if not isinstance(step, pd.Timedelta):
        return int(12 // step.months) if 12 % step.months == 0 else 1
    if step < _DAY:
        return int(_DAY // step) if _DAY % step == pd.Timedelta(0) else 1
    return {_DAY: 7, 7 * _DAY: 52}.get(step, 1)


def absent_share(times: pd.DatetimeIndex) -> float:
    """The share of steps that are longer than the usual one."""
    step, gaps = _step(times), times[1:] - times[:-1]
    if isinstance(step, pd.offsets.BusinessDay):
        days = times.to_numpy().astype("datetime64[D]")
        return float(np.mean(np.busday_count(days[:-1], days[1:]) > 1))
    return float(np.mean(gaps > 1.4 * gaps.median()))


def _step(times: pd.DatetimeIndex) -> Any:
    usual = (times[1:] - times[:-1]).median()
    months = round(usual / _DAY / 30.44)
    if months and abs(usual / _DAY - 30.44 * months) < 2.2:
        return pd.DateOffset(months=months)
    return pd.offsets.BusinessDay() if usual == _DAY and (times.day_of_week < 5).all() else usual
