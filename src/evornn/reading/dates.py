"""A column of dates, in any usual spelling, and the zone that they are in."""

import re
from datetime import UTC, date, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from evornn.contracts import Array
from evornn.errors import UserError
from evornn.reading.kinds import CLOCK, MONTHS, PERIOD, WORD, YEAR, kind
from evornn.reading.options import ReadOptions

_MONTHS_IN = {"M": 1, "W": 1, "Q": 3, "T": 3, "H": 6, "S": 6}
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_LATEST_YEAR = date.today().year + 10


def read_dates(cells: pd.Series, options: ReadOptions, notes: list[str]) -> pd.DatetimeIndex:
    """Where periods of several lengths are mixed, all but the shortest that fill a dozen rows are NaT."""
    parts = [(cell[: at.start()], at[0]) if (at := CLOCK.search(cell)) else (cell, "") for cell in cells]
    (day_of, days), (clock_of, clocks) = map(pd.factorize, np.array(parts, object).T)
    orders = [options.date_order] if options.date_order else [*_ORDER_NAMES]
    readings = {order: np.array([_day(day, order) for day in days], "datetime64[us]") for order in orders}
    seconds, offsets = np.array([_clock(clock) for clock in clocks])[clock_of].T
    fewest = min(readings.values(), key=lambda dates: np.isnat(dates).sum())
    for line, cell in cells[np.isnat(fewest)[day_of] | np.isnan(seconds)].head(1).items():
        raise UserError(f"line {line}: {cell[:60]!r} is not a date like the others.")
    dates = _choose({key: each for key, each in readings.items() if not np.isnat(each).any()}, days, notes)
    counts = np.bincount(lengths := np.array([_length(day) for day in days]))
    if (others := lengths != np.argmax(counts >= min(counts.max(), 12))).any():
        notes.append(f"Read periods like {days[~others][0]!r}, and skipped those like {days[others][0]!r}.")
        dates[others] = np.datetime64("NaT", "us")
    times = pd.DatetimeIndex(dates[day_of] + np.round(seconds * 1e6).astype("timedelta64[us]"))
    unstated = cells[np.isnan(offsets)]
    if options.needs_zones and 0 < len(unstated) < len(cells):
        raise UserError(f"line {unstated.index[0]}: {unstated.iloc[0]!r} states no time zone, but others do.")
    if len(unstated) or not (seconds.any() or options.needs_zones):
        return times
    instants = (times - (ahead := pd.to_timedelta(offsets, "s"))).tz_localize("UTC")
    notes.append(f"Kept the zone that the times state, as in {cells.iloc[-1]!r}.")
    return instants.tz_convert(zone_with(instants, ahead))


def _choose(readings: dict[str, Array], days: Array, notes: list[str]) -> Array:
    if len({dates.tobytes() for dates in readings.values()}) == 1:
        return next(iter(readings.values()))
    # 01/01, 01/02 ... 01/12, 01/01 are months: as days they would stop on the 12th for a year.
    steps = {order: np.diff(at if at[0] < at[-1] else at[::-1]) for order, at in readings.items()}
    even = {order: readings[order] for order, each in steps.items() if all(each <= 6 * np.sort(each)[:1])}
    if len({dates.tobytes() for dates in even.values()}) != 1:
        choices = " or ".join(f"--date-order {order}" for order in even or readings)
        example = next(day for day, *each in zip(days, *readings.values(), strict=True) if len(set(each)) > 1)
        raise UserError(f"a date such as {example!r} can be read in more than one way. Pass {choices}")
    order, dates = next(iter(even.items()))
    notes.append(f"Read the dates {_ORDER_NAMES[order]}, since only then are they evenly spaced.")
    return dates


def _length(text: str) -> int:
    """A period's length in months. Any shorter period counts as one."""
    if period := PERIOD.fullmatch(text):
        return _MONTHS_IN[(period["unit"] or period["unit2"]).upper()]
    return 12 if YEAR.fullmatch(text) else 1


def _day(text: str, order: str) -> date | None:
    try:
        if period := PERIOD.fullmatch(text):
            year, unit, count = (period[name] or period[f"{name}2"] for name in ("year", "unit", "count"))
            if unit.upper() == "W":
                return date.fromisocalendar(int(year), int(count), 1)
            return date(int(year), (int(count) - 1) * _length(text) + 1, 1)
        if compact := YEAR.fullmatch(text) or re.fullmatch(r"(\d{6}|\d{8})", text):
            return date(int(compact[1][:4]), int(compact[1][4:6] or 1), int(compact[1][6:] or 1))
        return date(*_year_month_day(text, order)) if kind(text) == "date" else None
    except (ValueError, OverflowError):
        return None


def _year_month_day(text: str, order: str) -> tuple[int, int, int]:
    numbers = re.findall(r"\d+", text)
    if months := [MONTHS[word] for word in WORD.findall(text.casefold()) if word in MONTHS]:
        year, day = [*numbers, "1"][:2] if len(numbers[0]) == 4 or len(numbers) == 1 else numbers[::-1]
        month = str(months[-1])  # the last, since "mar" is also a Spanish weekday
    elif len(numbers) == 2:
        (month, year), day = sorted(numbers, key=len), "1"
    else:
        year, month, day = (numbers[("ymd" if len(numbers[0]) == 4 else order).index(part)] for part in "ymd")
    if len(year) == 2:
        year = str(_LATEST_YEAR - (_LATEST_YEAR - int(year)) % 100)
    return int(year) if len(year) == 4 else 0, int(month), int(day)


def _clock(text: str) -> tuple[float, float]:
    """The seconds since midnight, and those by which the zone is ahead of UTC, if it is stated."""
    if not (found := CLOCK.search("0" * 8 + text)):
        return 0.0, np.nan
    hours, minutes = int(found["hour"]), int(found["minute"])
    if found["half"]:
        hours = hours % 12 + 12 * (found["half"].lower() == "p")
    seconds = 3600 * hours + 60 * minutes + float((found["second"] or "0").replace(",", "."))
    zone = re.sub(r"\D", "", found["zone"] or "").ljust(4, "0")
    sign = np.nan if not found["zone"] else -1 if "-" in found["zone"] else 1
    offset = sign * (3600 * int(zone[:2]) + 60 * int(zone[2:]))
    return seconds if seconds <= 86_400 and minutes < 60 and int(zone[:2]) < 24 else np.nan, offset


def zone_with(instants: pd.DatetimeIndex, ahead: pd.TimedeltaIndex) -> tzinfo:
    """A zone that is so far ahead of UTC at those instants; or else UTC."""
    changes = np.flatnonzero(ahead[1:] != ahead[:-1])
    rows = [*changes, *(changes + 1), *range(0, len(ahead), 1 + len(ahead) // 200)]
    known = [*zip(instants[rows].to_pydatetime(), ahead[rows], strict=True)]
    zones = map(ZoneInfo, sorted(available_timezones())) if len(changes) else [timezone(ahead[0])]
    fitting = (zone for zone in zones if all(at.astimezone(zone).utcoffset() == by for at, by in known))
    return next(fitting, UTC)


def repeats_an_hour(times: pd.DatetimeIndex) -> bool:
    """Whether the times are in order, except in an hour that some zone repeats. A time may end its hour."""
    again = times[times.duplicated()][:500].to_pydatetime()
    if not len(again) or times.tz or times.is_normalized or times.diff().min() <= -timedelta(hours=1):
        return False
    return times.unique().is_monotonic_increasing and any(
        all(offset(at) > offset(at.replace(fold=1)) for at in again - early)  # type: ignore[operator]
        for offset in (ZoneInfo(name).utcoffset for name in available_timezones())
        for early in (timedelta(0), timedelta(seconds=1))
    )
