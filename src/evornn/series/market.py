"""A market's series from one file or many, in the market's own time."""

import glob
import re
import zoneinfo
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import field_validator, model_validator

from evornn.errors import UserError
from evornn.reading.options import ReadOptions
from evornn.reading.reader import read_series

FEWEST_STEPS = 60
_BYTES_A_ROW = 25
_HOURS = re.compile(r"(\d\d?):([0-5]\d) ?[-–] ?(\d\d?):([0-5]\d)")


class MarketFiles(ReadOptions):
    file: str
    """A file, or a pattern such as `quotes/**/*.csv`."""
    time_zone: str | None = None
    """The market's time zone. Without it, times stay as the files show them."""
    file_time_zone: str = "UTC"
    """The time zone of the times that state none."""
    hours: str | None = None
    """The trading hours in the market's time, such as 08:00-16:30."""
    needs_zones = True

    @property
    def files(self) -> list[str]:
        return _matches(self.file)

    @property
    def rows(self) -> int:
        """A guess from the files' size, for the estimate of a job's cost."""
        return sum(Path(file).stat().st_size for file in self.files) // _BYTES_A_ROW

    @property
    def session(self) -> tuple[int, int]:
        """The open and the close, in minutes since midnight."""
        return _session(self.hours or "00:00-24:00")

    @field_validator("file")
    @classmethod
    def _exist(cls, pattern: str) -> str:
        if not _matches(pattern):
            hint = f"it is a folder; name its files, as in {Path(pattern, '*.csv')}"
            raise ValueError(hint if Path(pattern).is_dir() else "there is no such file")
        return pattern

    @field_validator("time_zone", "file_time_zone")
    @classmethod
    def _be_a_zone(cls, name: str | None) -> str | None:
        if name is not None and name not in zoneinfo.available_timezones():
            raise ValueError("it must be the name of a time zone, such as Europe/London or UTC")
        return name

    @field_validator("hours", mode="before")
    @classmethod
    def _be_a_session(cls, hours: Any) -> Any:
        if hours is not None:
            _session(str(hours))
        return hours

    @model_validator(mode="after")
    def _name_the_markets_zone(self) -> "MarketFiles":
        if self.file_time_zone != "UTC" and not self.time_zone:
            raise ValueError("file_time_zone needs time_zone, the market's zone to change the times to")
        return self


def _matches(pattern: str) -> list[str]:
    """A file whose own name has brackets is no pattern."""
    names = [pattern] if Path(pattern).is_file() else glob.glob(pattern, recursive=True)  # noqa: PTH207
    return sorted({name for name in names if Path(name).is_file()})


def _session(hours: str) -> tuple[int, int]:
    if found := _HOURS.fullmatch(hours):
        opens, closes = (60 * int(found[group]) + int(found[group + 1]) for group in (1, 3))
        if opens < closes <= 24 * 60:
            return opens, closes
    raise ValueError("it must be an open and a later close on the same day, such as 08:00-16:30")


def read_market(settings: MarketFiles) -> pd.Series:
    """The values of all the files, by local time. Missing ones are left out, and notes are printed."""
    files = settings.files
    parts = [_read_file(file, settings) for file in files]
    rows = pd.concat(parts, keys=files, names=["file", "time"]).rename("value").reset_index()
    rows = rows.drop_duplicates(["time", "value"]).sort_values("time", kind="stable")
    clashes = rows[rows["time"].duplicated(keep=False)]
    if len(clashes):
        one, other = clashes["file"].iloc[:2]
        raise UserError(
            f"{one} and {other} give different values for {clashes['time'].iloc[0]}. Keep one of them."
        )
    print(f"Read {len(rows)} values from {len(files)} file(s).")
    return _once_each(pd.Series(rows["value"].to_numpy(), pd.DatetimeIndex(rows["time"]).tz_localize(None)))


def _once_each(values: pd.Series) -> pd.Series:
    repeated = values.index.duplicated()
    if repeated.any():
        print(f"Left out {repeated.sum()} value(s) in the hour that repeats when summer time ends.")
    return values[~repeated].sort_index()


def _read_file(file: str, settings: MarketFiles) -> pd.Series:
    series = read_series(Path(file), settings)
    for note in series.notes:
        print(f"{file}: {note}")
    if series.times is None:
        raise UserError(f"{file}: each row needs a date or a time, and no column has them.")
    values = pd.Series(series.values, series.times).dropna()
    for time, value in values[values < 0].head(1).items():
        raise UserError(
            f"{file}: the value for {time} is {value:g}; a price or a variance cannot be negative."
        )
    if not settings.time_zone:
        return _once_each(values.tz_localize(None))
    if values.index.tz is None:
        values = values.tz_localize(settings.file_time_zone, ambiguous="NaT", nonexistent="NaT")
        if unclear := values.index.isna().sum():
            print(f"{file}: Left out {unclear} row(s) in an hour that file_time_zone skips or repeats.")
    return values[values.index.notna()].tz_convert(settings.time_zone)


def minutes_since_open(times: pd.DatetimeIndex, settings: MarketFiles) -> pd.Index:
    return 60 * times.hour + times.minute - settings.session[0]


def in_hours(values: pd.Series, settings: MarketFiles) -> pd.Series:
    """The values whose time is at the open or later, and before the close."""
    (opens, closes), minutes = settings.session, minutes_since_open(values.index, settings)
    kept = values[(minutes >= 0) & (minutes < closes - opens)]
    if len(values) and not len(kept):
        raise UserError(
            f"{settings.file} has nothing within the hours {settings.hours}. Check them and time_zone."
        )
    return kept
