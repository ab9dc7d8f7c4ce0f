"""The index of a pandas series: checked, continued and stored."""

import contextlib
import datetime
import json
import warnings
import zoneinfo
from typing import Any

import numpy as np
import pandas as pd

from evornn.contracts import Array
from evornn.errors import UserError
from evornn.reading import calendar
from evornn.reading.dates import zone_with
from evornn.reading.kinds import kind_of
from evornn.reading.layout import Column
from evornn.reading.options import ReadOptions
from evornn.reading.timeline import Timeline, find_timeline

_MUST_RISE = "The series' index must rise. Put the oldest first, or use reset_index(drop=True)."
_COMPACT_DATES = {6: "%Y%m", 8: "%Y%m%d"}


def checked(index: pd.Index) -> pd.Index:
    """The index as rising dates, periods, durations or numbers. Other labels become positions."""
    varying = [level for level in range(index.nlevels) if index.get_level_values(level).nunique(False) > 1]
    levels = [_plain(index.get_level_values(level)) for level in varying or [-1]]
    is_understood = isinstance(levels[0], pd.PeriodIndex) or levels[0].dtype.kind in "iufmM"
    index = levels[0] if is_understood and len(levels) == 1 else _read(levels)
    if not index.is_unique:
        raise UserError(
            f"The series' index must rise, but it repeats {index[index.duplicated()][0]}. Pick one series, "
            "or use reset_index(drop=True)."
        )
    if not index.is_monotonic_increasing:
        raise UserError(_MUST_RISE)
    return index


def completed(index: pd.Index, values: Array) -> tuple[pd.Index, Array]:
    """With NaN for each absent date or period, so that later rows keep their place in the season."""
    if isinstance(index, pd.PeriodIndex):
        times, values = calendar.with_absent_dates(index.to_timestamp(), values)
        return (times.to_period(index.freq) if len(times) > len(index) else index), values
    if isinstance(index, pd.DatetimeIndex) and not index.freq:
        return calendar.with_absent_dates(index, values)
    return index, values


def as_times(index: pd.Index) -> pd.Index | None:
    """The index as dates, periods or durations, in any order. None if its labels are something else."""
    levels = [_plain(index.get_level_values(level)) for level in range(index.nlevels)]
    if len(levels) == 1 and (isinstance(levels[0], pd.PeriodIndex) or levels[0].dtype.kind in "mM"):
        return levels[0]
    if len(levels) == 1 and levels[0].dtype.kind in "iufb":
        return None
    columns = _as_columns(levels)
    timeline = _timeline(columns)
    return timeline.times if timeline and {*columns} <= {*timeline.used} else None


def _plain(index: pd.Index) -> pd.Index:
    """Converts an index of categories or objects to the type of its values."""
    if isinstance(index, pd.CategoricalIndex) or index.dtype == object:
        index = pd.Index(index.tolist(), name=index.name, tupleize_cols=False)
    if index.inferred_type in ("string", "date", "datetime"):
        with contextlib.suppress(ValueError, TypeError), warnings.catch_warnings(action="ignore"):
            return pd.to_datetime(index, format="ISO8601")
    return index


def _as_columns(levels: list[pd.Index]) -> list[Column]:
    names = [str(level.name or place) for place, level in enumerate(levels)]
    columns = []
    for place, level in enumerate(levels):
        cells = [str(label).strip() for label in level]
        name = names[place] if names.count(names[place]) == 1 else str(place)
        columns.append(Column([name], pd.Series(cells, dtype=object), kind_of(cells)))
    return columns


def _timeline(columns: list[Column]) -> Timeline | None:
    """None where there are dates that cannot all be read in just one way."""
    try:
        timeline = find_timeline(columns, ReadOptions(), [])
    except UserError:
        return None
    return None if timeline.times is not None and timeline.times.hasnans else timeline


def _read(levels: list[pd.Index]) -> pd.Index:
    """Text, or levels such as a year and a month, are read as a file's columns are."""
    columns = _as_columns(levels)
    timeline = _timeline(columns)
    if timeline is None:
        raise UserError(
            f"The series' index has dates, such as {levels[0][0]!r}, that cannot all be read in just one "
            "way. Convert it with pd.to_datetime and a format."
        )
    if len(levels) > 1 and (timeline.times is None or not {*columns} <= {*timeline.used}):
        raise UserError(
            "The series' index has levels that are not the parts of a date, so it may hold several series. "
            "Pick one with xs(), or use reset_index(drop=True)."
        )
    if timeline.times is not None:
        return timeline.times
    if timeline._replace(used=[each for each in columns if each.kind != "text"]).runs_backwards():
        raise UserError(_MUST_RISE)
    warnings.warn(
        f"The series' labels, such as {levels[0][0]!r}, are not dates. The first is taken for the oldest, "
        "and the forecast is numbered by position. Use reset_index(drop=True) to say so.",
        stacklevel=5,
    )
    return pd.RangeIndex(len(levels[0]))


def following(index: pd.Index, count: int) -> pd.Index:
    if isinstance(index, pd.DatetimeIndex) and index.freq:
        return pd.date_range(index[-1], periods=count + 1, freq=index.freq)[1:]
    if len(index) < 2 and not isinstance(index, pd.PeriodIndex):
        raise UserError("One label does not show how the index goes on. Give more values, or an array.")
    if isinstance(index, pd.DatetimeIndex):
        return calendar.next_times(index, count)
    if isinstance(index, pd.PeriodIndex):
        if len(index) < 3 or (np.diff(index.asi8) == index.freq.n).all():
            return pd.period_range(index[-1] + 1, periods=count)
        return calendar.next_times(index.to_timestamp(), count).to_period(index.freq)
    steps = np.sort(np.diff(index))
    if (
        index.dtype.kind in "iu"
        and steps[0] != steps[-1]
        and (form := _COMPACT_DATES.get(len(str(index[0]))))
    ):
        times = pd.to_datetime(index.astype(str), format=form, errors="coerce")
        if not times.hasnans:  # 202312 is followed by 202401
            return calendar.next_times(times, count).strftime(form).astype(int)
    return pd.Index(index[-1] + steps[len(steps) // 2] * np.arange(1, count + 1))


def to_json(index: pd.Index) -> dict[str, Any]:
    if isinstance(index, pd.PeriodIndex):
        return {"periods": index.asi8.tolist(), "frequency": index.freqstr}
    if isinstance(index, pd.TimedeltaIndex):
        return {"numbers": index.asi8.tolist(), "unit": index.unit}
    if not isinstance(index, pd.DatetimeIndex):
        return {"numbers": index.tolist()}
    stored: dict[str, Any] = {"times": [time.isoformat() for time in index], "unit": index.unit}
    stored["zone"] = index.tz and _zone_name(index)
    try:
        offset = index.freq and _offset_to_json(index.freq)
        from_json(json.loads(json.dumps(stored | {"offset": offset})))
    except (ValueError, TypeError, KeyError):
        warnings.warn(f"{index.freq} cannot be saved. Loading reads it from the dates again.", stacklevel=4)
        return stored
    return stored | {"offset": offset}


def _zone_name(index: pd.DatetimeIndex) -> str:
    """A zone with no known name takes that of one whose clocks agree for two more years."""
    if (name := getattr(index.tz, "key", None) or str(index.tz)) in zoneinfo.available_timezones():
        return name
    instants = index.tz_convert("UTC").append(pd.date_range(index[-1].tz_convert("UTC"), periods=730))
    ahead = instants.tz_convert(index.tz).tz_localize(None) - instants.tz_localize(None)
    return str(zone_with(instants, ahead))


def _offset_to_json(offset: Any) -> dict[str, Any]:
    settings = dict(offset.kwds)
    if days := settings.pop("calendar", None):
        settings |= {"weekmask": days.weekmask.tolist(), "holidays": days.holidays.astype(str).tolist()}
    settings |= {key: [f"{time:%H:%M}" for time in settings[key]] for key in {"start", "end"} & {*settings}}
    if settings.get("offset") == datetime.timedelta(0):
        del settings["offset"]
    return {
        "kind": type(offset).__name__,
        "settings": {"n": offset.n, "normalize": offset.normalize} | settings,
    }


def from_json(stored: dict[str, Any]) -> pd.Index:
    if "periods" in stored:
        return pd.PeriodIndex.from_ordinals(stored["periods"], freq=stored["frequency"])
    if "numbers" in stored:
        return pd.Index(stored["numbers"], f"timedelta64[{stored['unit']}]" if "unit" in stored else None)
    times = pd.to_datetime(stored["times"], utc=bool(stored["zone"]), format="ISO8601")
    times = times.as_unit(stored["unit"])
    frequency = stored.get("frequency")  # format 1 has only the offset's name
    if offset := stored.get("offset"):
        kinds = {name: getattr(pd.offsets, name) for name in pd.offsets.__all__}
        frequency = kinds[offset["kind"]](**offset["settings"])
    return pd.DatetimeIndex(times.tz_convert(stored["zone"]) if stored["zone"] else times, freq=frequency)
