"""The index of a pandas series: checked, continued and stored."""

import contextlib
import warnings
from typing import Any

import numpy as np
import pandas as pd

from evornn.errors import UserError
from evornn.series.reading import calendar


def checked(index: pd.Index) -> pd.Index:
    """Dates, periods or numbers that rise. Labels of any other kind give way to positions."""
    if index.inferred_type in ("string", "date", "datetime"):
        with contextlib.suppress(ValueError, TypeError), warnings.catch_warnings(action="ignore"):
            index = pd.to_datetime(index, format="ISO8601")
    if not (isinstance(index, pd.DatetimeIndex | pd.PeriodIndex) or index.dtype.kind in "iuf"):
        return pd.RangeIndex(len(index))
    if not (index.is_monotonic_increasing and index.is_unique):
        raise UserError(
            "The series' index must rise. Put the oldest first with sort_index(), or use "
            "reset_index(drop=True)."
        )
    return index


def following(index: pd.Index, count: int) -> pd.Index:
    if isinstance(index, pd.PeriodIndex):
        return pd.period_range(index[-1] + 1, periods=count)
    if not isinstance(index, pd.DatetimeIndex):
        steps = np.sort(np.diff(index))
        return pd.Index(index[-1] + steps[len(steps) // 2] * np.arange(1, count + 1))
    if index.freq:
        return pd.date_range(index[-1], periods=count + 1, freq=index.freq)[1:]
    if index.tz and len(set(index.time)) == 1:  # by the clock on the wall, across a change to summer time
        later = calendar.next_times(index.tz_localize(None), count)
        return later.tz_localize(index.tz, ambiguous=np.ones(count, bool), nonexistent="shift_forward")
    return calendar.next_times(index, count)


def to_json(index: pd.Index) -> dict[str, Any]:
    """A zone with no name is kept as UTC. A frequency with no name is read from the dates again."""
    if isinstance(index, pd.PeriodIndex):
        return {"periods": index.asi8.tolist(), "frequency": index.freqstr}
    if not isinstance(index, pd.DatetimeIndex):
        return {"numbers": index.tolist()}
    stored = {
        "times": [time.isoformat() for time in index],
        "unit": index.unit,
        "zone": index.tz and "UTC",
        "frequency": None,
    }
    for key, value in (("zone", index.tz and str(index.tz)), ("frequency", index.freqstr)):
        with contextlib.suppress(ValueError, KeyError, TypeError, OSError):
            from_json(stored | {key: value})
            stored[key] = value
    return stored


def from_json(stored: dict[str, Any]) -> pd.Index:
    if "periods" in stored:
        return pd.PeriodIndex.from_ordinals(stored["periods"], freq=stored["frequency"])
    if "numbers" in stored:
        return pd.Index(stored["numbers"])
    times = pd.to_datetime(stored["times"], utc=bool(stored["zone"]), format="ISO8601").as_unit(
        stored["unit"]
    )
    return pd.DatetimeIndex(
        times.tz_convert(stored["zone"]) if stored["zone"] else times, freq=stored["frequency"]
    )
