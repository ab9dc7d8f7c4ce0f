"""A series as the Python API takes it: an array, a list or a pandas series."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from evornn.contracts import Array
from evornn.errors import UserError
from evornn.series.parts.signal import filled
from evornn.series.reading import calendar


@dataclass(frozen=True)
class History:
    values: Array
    """With its gaps filled."""
    index: pd.Index | None = None
    name: str | None = None

    @classmethod
    def of(cls, series: Any, shortest: int) -> "History":
        if isinstance(series, pd.DataFrame) and series.shape[1] == 1:
            series = series.iloc[:, 0]
        values = _numbers(series)
        if values.ndim != 1:
            raise UserError(f"The series has the shape {values.shape}. Give one column of numbers.")
        if np.isinf(values).any():
            raise UserError(f"The series is infinite at position {np.isinf(values).argmax()}.")
        if (count := int(np.isfinite(values).sum())) < shortest:
            raise UserError(f"The series has {count} values. At least {shortest} are needed.")
        first = int(np.isfinite(values).argmax())
        if not isinstance(series, pd.Series):
            return cls(filled(values[first:]))
        if isinstance(series.index, pd.DatetimeIndex | pd.PeriodIndex) and not (
            series.index.is_monotonic_increasing and series.index.is_unique
        ):
            raise UserError("The series' dates must rise. Sort it with sort_index(), and drop repeats.")
        return cls(
            filled(values[first:]), series.index[first:], None if series.name is None else str(series.name)
        )

    def followed_by(self, forecast: Array) -> Any:
        """A pandas series goes on with its index; any other is an array."""
        if self.index is None:
            return forecast
        return pd.Series(forecast, _next_labels(self.index, len(forecast)), name=self.name)

    def to_json(self) -> dict[str, Any]:
        index, stored = self.index, None
        if isinstance(index, pd.PeriodIndex):
            stored = {"periods": index.asi8.tolist(), "frequency": index.freqstr}
        elif isinstance(index, pd.DatetimeIndex):
            times = [time.isoformat() for time in index]
            stored = {
                "times": times,
                "zone": index.tz and str(index.tz),
                "frequency": index.freqstr,
                "unit": index.unit,
            }
        elif index is not None:
            stored = {"numbers": index.tolist() if _counts(index) else list(range(len(index)))}
        return {"values": self.values.tolist(), "index": stored, "name": self.name}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "History":
        index = stored["index"]
        if index and "periods" in index:
            index = pd.PeriodIndex.from_ordinals(index["periods"], freq=index["frequency"])
        elif index and "times" in index:
            times = pd.to_datetime(index["times"], utc=bool(index["zone"]), format="ISO8601").as_unit(
                index["unit"]
            )
            times = times.tz_convert(index["zone"]) if index["zone"] else times
            index = pd.DatetimeIndex(times, freq=index["frequency"])
        elif index:
            index = pd.Index(index["numbers"])
        return cls(np.array(stored["values"], float), index, stored["name"])


def _numbers(series: Any) -> Array:
    try:
        array = (
            series.to_numpy(na_value=np.nan)
            if isinstance(series, pd.Series) and series.dtype.kind in "fO"
            else series
        )
        if np.asarray(array).dtype.kind in "mMc":
            raise TypeError
        return np.array(array, dtype=float)
    except (TypeError, ValueError):
        raise UserError("The series must hold real numbers, with NaN for a gap.") from None


def _counts(index: pd.Index) -> bool:
    return index.dtype.kind in "iuf" and len(index) > 1 and bool(index.is_monotonic_increasing)


def _next_labels(index: pd.Index, count: int) -> pd.Index:
    if isinstance(index, pd.PeriodIndex):
        return pd.period_range(index[-1] + 1, periods=count)
    if isinstance(index, pd.DatetimeIndex):
        if index.freq:
            return pd.date_range(index[-1], periods=count + 1, freq=index.freq)[1:]
        return calendar.next_times(index, count)
    last, step = (index[-1], index[-1] - index[-2]) if _counts(index) else (len(index) - 1, 1)
    return pd.Index(last + step * np.arange(1, count + 1))
