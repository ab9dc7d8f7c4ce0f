"""A series as the Python API takes it: an array, a list or a pandas series."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from evornn.api import labels
from evornn.contracts import Array
from evornn.errors import UserError
from evornn.reading import calendar
from evornn.tasks.signal import filled


@dataclass(frozen=True)
class History:
    values: Array
    """The series, with its gaps filled."""
    index: pd.Index | None = None
    name: str | None = None
    observed: Array | None = None
    """The series, with NaN for each gap and each absent date. It is not saved."""

    @classmethod
    def of(cls, series: Any, shortest: int) -> "History":
        if isinstance(series, pd.DataFrame):
            if series.shape[1] != 1:
                raise UserError(
                    f"The table has {series.shape[1]} columns. Pick one, with any dates as its index."
                )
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
            return cls(filled(values[first:]), observed=values[first:])
        name = None if series.name is None else str(series.name)
        index, observed = labels.completed(labels.checked(series.index)[first:], values[first:])
        return cls(filled(observed), index, name, observed)

    def filled_by(self, season: int | None) -> "History":
        """With its gaps filled as the season suggests: by default, that of its dates."""
        assert self.observed is not None
        if not np.isnan(self.observed).any():
            return self
        return replace(self, values=filled(self.observed, season or self.season))

    def followed_by(self, forecast: Array) -> Any:
        """The forecast of a pandas series continues its index. Any other forecast is an array."""
        if self.index is None:
            return forecast
        try:
            index = labels.following(self.index, len(forecast))
        except (OverflowError, ValueError):
            raise UserError(
                f"The dates cannot go on for {len(forecast):,} steps. Ask for fewer, or give an array."
            ) from None
        return pd.Series(forecast, index, name=self.name)

    @property
    def season(self) -> int:
        """The steps in a season, by the dates; 1 without them."""
        times = self.index.to_timestamp() if isinstance(self.index, pd.PeriodIndex) else self.index
        return calendar.season_of(times) if isinstance(times, pd.DatetimeIndex) and len(times) > 2 else 1

    def to_json(self) -> dict[str, Any]:
        index = None if self.index is None else labels.to_json(self.index)
        return {"values": self.values.tolist(), "index": index, "name": self.name}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "History":
        index = stored["index"] and labels.from_json(stored["index"])
        return cls(np.array(stored["values"], float), index, stored["name"])


def _numbers(series: Any) -> Array:
    try:
        if np.asarray(series).dtype.kind in "mMc":
            raise TypeError
        if isinstance(series, pd.Series):
            return np.array(series.to_numpy(float, na_value=np.nan))
        values: Array = np.ma.filled(np.ma.asarray(series).astype(float), np.nan)
    except (TypeError, ValueError):
        raise UserError("The series must hold real numbers, with NaN for a gap.") from None
    return values[:, 0] if values.shape[1:] == (1,) else values
