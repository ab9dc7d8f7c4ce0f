"""Finds which columns say when, be it a date, a year and a month, or a count."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from evornn.contracts import Array
from evornn.errors import UserError
from evornn.series.reading.dates import read_dates
from evornn.series.reading.kinds import month_numbers
from evornn.series.reading.layout import Column

_TIME_NAME = re.compile(r"date|time|year|period|month|day|fecha|datum|año|jahr|année|epoch", re.IGNORECASE)
_PARTS = {
    "quarter": (r"q(uarter|tr)?|trimestre", 1, 4),
    "month": (r"m(onth|on?|m|es|onat|ois)?", 1, 12),
    "day": (r"d(ay|y|d|ía|ia)?|tag|jour", 1, 31),
    "hour": (r"h(our|r|h)?", 0, 24),
}


@dataclass(frozen=True)
class Timeline:
    times: pd.DatetimeIndex | None
    used: list[Column]
    backwards: bool = False
    """For a count that runs down."""


def find_timeline(
    columns: list[Column], wanted: list[str], order: str | None, notes: list[str], keep_zones: bool = False
) -> Timeline:
    """A column that the user has asked for is never taken for the time."""
    free = [column for column in columns if column.kind != "empty" and not set(column.names) & set(wanted)]
    counts = [
        column
        for column in free[:1]
        if _step(_floats(column)) in (1, -1) and sum(each.kind == "number" for each in columns) > 1
    ]
    dates = [column for column in free if column.kind == "date"]
    if dates:
        date = max(dates[:3], key=lambda column: len(set(column.cells)))
        clocks = [column for column in free if column.kind == "clock"][:1]
        cells = [
            " ".join(filter(None, parts))
            for parts in zip(date.cells, *(clock.cells for clock in clocks), strict=True)
        ]
        return Timeline(read_dates(cells, date.lines, order, notes, keep_zones), [date, *clocks, *counts])
    if sum(column.kind == "number" for column in columns) > 1:
        for place, column in enumerate(free[:6]):
            if (place <= len(counts) or _TIME_NAME.search(column.names[0])) and (
                found := _from_numbers(column, free[place + 1 :], columns, notes, keep_zones)
            ):
                return Timeline(found.times, [*found.used, *counts])
    return Timeline(None, counts, backwards=bool(counts) and _step(_floats(counts[0])) == -1)


def _floats(column: Column) -> Array:
    numbers = [
        str(month_numbers().get(cell.casefold(), cell.removeprefix("Q"))).replace(",", ".")
        for cell in column.cells
    ]
    return np.asarray(pd.to_numeric(numbers, errors="coerce"), float)


def _step(values: Array) -> float:
    steps = set(np.diff(values))
    return steps.pop() if len(steps) == 1 else np.nan


def _from_numbers(
    column: Column, later: list[Column], columns: list[Column], notes: list[str], keep_zones: bool
) -> Timeline | None:
    values, named = _floats(column), bool(_TIME_NAME.search(column.names[0]))
    steps, whole = np.diff(values), bool((values == np.round(values)).all())
    ordered = (steps >= 0).all() or (steps <= 0).all()
    if np.isnan(values).any() or len(values) < 2 or not (ordered or named):
        return None
    low, high, clocks = values.min(), values.max(), [each for each in later[:1] if each.kind == "clock"]
    if 1000 <= low <= high <= 2200 and (named or (low >= 1500 and np.abs(steps).max() <= 10)):
        return _calendar(column, values, later, columns) if whole else _decimal_years(column, values)
    digits = {len(cell) for cell in column.cells}
    if (
        whole
        and digits in ({6}, {8})
        and all(re.fullmatch(r"(1[6-9]|2[01])\d\d(0[1-9]|1[0-2])([0-3]\d)?", cell) for cell in column.cells)
    ):
        cells = [
            " ".join(parts) for parts in zip(column.cells, *(clock.cells for clock in clocks), strict=True)
        ]
        return Timeline(read_dates(cells, column.lines, "ymd", notes, keep_zones), [column, *clocks])
    for least, most, unit, origin, name in (
        (1e4, 8e4, "D", "1899-12-30", "a spreadsheet's day numbers"),
        (1e8, 5e9, "s", "unix", "seconds since 1970"),
        (1e11, 5e12, "ms", "unix", "milliseconds since 1970"),
    ):
        if least <= low <= high <= most and (named or (unit != "D" and _step(values) % 60 == 0)):
            notes.append(f"Read the column {column.names[0]!r} as {name}.")
            times = pd.to_datetime(values, unit=unit, origin=origin, utc=keep_zones and origin == "unix")
            return Timeline(times.round("s"), [column])
    return None


def _calendar(year: Column, years: Array, later: list[Column], columns: list[Column]) -> Timeline:
    """A year, and as many of the columns after it as it takes to tell the rows apart."""
    parts, used = {"year": years, "month": np.ones(len(years)), "day": np.ones(len(years))}, [year]
    remaining, headed = dict(_PARTS), len(year.names) > 1
    earlier = [column for column in columns[: columns.index(year)] if headed]
    while pd.DataFrame(parts).duplicated().any():
        fitting = [
            (name, column, values)
            for name, (pattern, low, high) in remaining.items()
            for column in [each for each in [*earlier, *later[:4]] if each not in used][
                : None if headed else 1
            ]
            if (re.fullmatch(pattern, column.names[0], re.IGNORECASE) or not headed)
            and np.isin(values := _floats(column), range(low, high + 1)).all()
        ]
        if not fitting:
            break
        name, column, values = fitting[0]
        parts["month" if name == "quarter" else name] = 3 * values - 2 if name == "quarter" else values
        used.append(column)
        remaining = {key: part for key, part in remaining.items() if key not in (name, "quarter", "month")}
    times = pd.DatetimeIndex(pd.to_datetime(pd.DataFrame(parts), errors="coerce"))
    for row in np.flatnonzero(times.isna())[:1]:
        raise UserError(
            f"line {year.lines[row]}: {'-'.join(column.cells[row] for column in used)} is not a date."
        )
    return Timeline(
        times,
        used
        + [
            column
            for column in later[:4]
            if len(used) > 1 and np.array_equal(np.floor(_floats(column)), years)
        ],
    )


def _decimal_years(column: Column, values: Array) -> Timeline:
    """To the month where the steps are months, and else to the day."""
    years = np.floor(values)
    starts = (years - 1970).astype("datetime64[Y]")
    if np.abs(np.diff(values)).min() > 0.075:
        return Timeline(
            pd.DatetimeIndex(
                (starts + np.floor(12 * (values - years) + 0.06).astype("timedelta64[M]")).astype(
                    "datetime64[s]"
                )
            ),
            [column],
        )
    return Timeline(
        pd.DatetimeIndex(
            starts.astype("datetime64[s]") + np.floor(365.25 * (values - years)).astype("timedelta64[D]")
        ),
        [column],
    )
