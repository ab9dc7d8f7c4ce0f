"""A column of dates, in any usual spelling."""

import datetime
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from evornn.contracts import Array
from evornn.errors import UserError
from evornn.series.reading.kinds import CLOCK, PERIOD, WORD, is_date, month_numbers

_MONTHS_IN = {"M": 1, "Q": 3, "T": 3, "H": 6, "S": 6}
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_LATEST_YEAR = datetime.date.today().year + 10


def read_dates(
    cells: Sequence[str], lines: Sequence[int], order: str | None, notes: list[str], keep_zones: bool = False
) -> pd.DatetimeIndex:
    """Times stay as the clock showed them, unless a change of zone would then repeat one.

    With `keep_zones`, times that state their zone come back in UTC, and say so.
    """
    starts = [found.start() if (found := CLOCK.search(cell)) else len(cell) for cell in cells]
    day_of, days = pd.factorize(
        np.array([cell[:start] for cell, start in zip(cells, starts, strict=True)], object)
    )
    clock_of, clocks = pd.factorize(
        np.array([cell[start:] for cell, start in zip(cells, starts, strict=True)], object)
    )
    readings = {
        each: np.array([_day(day, each) for day in days], "datetime64[us]")
        for each in ([order] if order else _ORDER_NAMES)
    }
    seconds, zones = np.array([_clock(clock) for clock in clocks]).T
    fewest = min(readings.values(), key=lambda dates: np.isnat(dates).sum())
    for row in np.flatnonzero(np.isnat(fewest)[day_of] | np.isnan(seconds)[clock_of])[:1]:
        raise UserError(f"line {lines[row]}: {cells[row][:60]!r} is not a date like the others.")
    dates = _choose(
        {each: dates for each, dates in readings.items() if not np.isnat(dates).any()}, days, notes
    )
    times = pd.DatetimeIndex(dates[day_of] + np.round(seconds[clock_of] * 1e6).astype("timedelta64[us]"))
    stated = np.array([bool((found := CLOCK.search("0" * 8 + clock)) and found[8]) for clock in clocks])
    if keep_zones and stated.any():
        for row in np.flatnonzero(~stated[clock_of])[:1]:
            raise UserError(
                f"line {lines[row]}: {cells[row][:60]!r} states no time zone, but other lines do."
            )
        return (times - zones[clock_of].astype("timedelta64[s]")).tz_localize("UTC")
    if len(set(zones)) > 1 and times.has_duplicates:
        notes.append("Changed the times to UTC, since their zones differ.")
        return times - zones[clock_of].astype("timedelta64[s]")
    return times


def _choose(readings: dict[str, Array], days: Sequence[str], notes: list[str]) -> Array:
    if len({dates.tobytes() for dates in readings.values()}) == 1:
        return next(iter(readings.values()))
    # 01/01, 01/02 ... 01/12, 01/01 are months: as days they would stop on the 12th for a year.
    even = {order: dates for order, dates in readings.items() if _is_even(dates)}
    if len({dates.tobytes() for dates in even.values()}) != 1:
        choices = " or ".join(f"--date-order {order}" for order in even or readings)
        example = next(
            day for day, *meanings in zip(days, *readings.values(), strict=True) if len(set(meanings)) > 1
        )
        raise UserError(f"a date such as {example!r} can be read in more than one way. Pass {choices}")
    order, dates = next(iter(even.items()))
    notes.append(f"Read the dates {_ORDER_NAMES[order]}, since only then are they evenly spaced.")
    return dates


def _is_even(dates: Array) -> bool:
    steps = np.diff(dates).astype(float)
    return bool(
        (np.sign(steps) == np.sign(steps[:1])).all()
        and np.abs(steps).max(initial=0) <= 6 * np.abs(steps).min(initial=np.inf)
    )


def _day(text: str, order: str) -> datetime.date | None:
    try:
        if period := PERIOD.fullmatch(text):
            year, unit, count = (period[name] or period[f"{name}2"] for name in ("year", "unit", "count"))
            if unit.upper() == "W":
                return datetime.date.fromisocalendar(int(year), int(count), 1)
            return datetime.date(int(year), (int(count) - 1) * _MONTHS_IN[unit.upper()] + 1, 1)
        if text.isdigit() and len(text) in (4, 6, 8):
            return datetime.date(int(text[:4]), int(text[4:6] or 1), int(text[6:] or 1))
        return datetime.date(*_year_month_day(text, order)) if is_date(text) else None
    except ValueError:
        return None


def _year_month_day(text: str, order: str) -> tuple[int, int, int]:
    numbers = re.findall(r"\d+", text)
    months = [str(month_numbers()[word]) for word in WORD.findall(text.casefold()) if word in month_numbers()]
    if months:  # the last, since "mar" is also a Spanish weekday
        year_first = len(numbers[0]) == 4 or len(numbers) == 1
        year, day = (numbers[0], [*numbers, "1"][1]) if year_first else numbers[::-1]
        month = months[-1]
    elif len(numbers) == 2:
        (month, year), day = sorted(numbers, key=len), "1"
    elif len(numbers[0]) == 4 or order == "ymd":
        year, month, day = numbers
    else:
        day, month, year = numbers if order == "dmy" else (numbers[1], numbers[0], numbers[2])
    if len(year) not in (2, 4):
        raise ValueError(year)
    return (
        int(year) if len(year) == 4 else _LATEST_YEAR - (_LATEST_YEAR - int(year)) % 100,
        int(month),
        int(day),
    )


def _clock(text: str) -> tuple[float, float]:
    """Seconds since midnight, and the zone's."""
    found = CLOCK.search("0" * 8 + text)
    if not found:
        return 0.0, 0.0
    hours, minutes = int(found[1] or found[5]), int(found[2] or found[6])
    if found[4]:
        hours = hours % 12 + 12 * (found[4].lower() == "p")
    zone = re.sub(r"\D", "", found[8] or "").ljust(4, "0")
    offset = (3600 * int(zone[:2]) + 60 * int(zone[2:])) * (-1 if "-" in (found[8] or "") else 1)
    seconds = 3600 * hours + 60 * minutes + float((found[3] or found[7] or "0").replace(",", "."))
    return seconds if seconds <= 86_400 and minutes < 60 else np.nan, offset
