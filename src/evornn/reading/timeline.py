"""Finds the columns that hold the time: a date, a year and a month, or a count."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from evornn.contracts import Array
from evornn.reading.dates import read_dates
from evornn.reading.kinds import COMPACT_DATE, FIRST_MONTHS, TIME_NAME, YEAR, dotted_months
from evornn.reading.layout import Column
from evornn.reading.options import ReadOptions

# For each part of a date: what it follows, its column's name, its values, and how it is joined on.
_PARTS = {
    "month": ("year", r"m(onth|on?|m|es|onat|ois)?", range(1, 13), "-{:.0f}"),
    "quarter": ("year", r"q(uarter|tr)?|trimestre", range(1, 5), "Q{:.0f}"),
    "week": ("year", r"w(eek|k)?|semana|woche|kw", range(1, 54), "W{:.0f}"),
    "day": ("month", r"d(ay|y|d|ía|ia)?|tag|jour", range(1, 32), "-{:.0f}"),
    "hour": ("day", r"h(our|r|h|ora)?", range(25), " {:.0f}:00"),
}
_COUNTS_SINCE = (
    (1e4, 8e4, "D", "1899-12-30", "a spreadsheet's day numbers"),
    (1e8, 5e9, "s", "unix", "seconds since 1970"),
    (1e11, 5e12, "ms", "unix", "milliseconds since 1970"),
)
_COUNTER = re.compile(r"(?i)t|time|step|period|day|week|month|year")
_COUNT = re.compile(r"^-?\d+\.\d+|^-\d+|\d+")


class Timeline(NamedTuple):
    times: pd.DatetimeIndex | None
    used: list[Column]
    """The columns that gave the times or, with no times, that number the rows."""

    def runs_backwards(self) -> bool:
        """Counts start again, as weeks do, so most steps decide. The year may come first or last."""
        rows = zip(*(each.cells.iloc[:1000].map(_numbered) for each in self.used), strict=True)
        counts = ([*map(float, _COUNT.findall(" ".join(row)))] for row in rows)
        steps = [(a, b) for a, b in pairwise(counts) if a != b]
        trends = [sum((a[::way] < b[::way]) - (a[::way] > b[::way]) for a, b in steps) for way in (1, -1)]
        return max(trends, key=abs) < -0.4 * len(steps)


def find_timeline(columns: list[Column], options: ReadOptions, notes: list[str]) -> Timeline:
    """`columns` are those that may hold times: not the values, nor what the user has asked for."""
    numeric = [each for each in columns[:6] if each.kind == "number"]
    counts = [each for each in columns[:1] if each in numeric and {*np.diff(_floats(each))} in ({1}, {-1})]
    dates = sorted((each for each in columns if each.kind == "date"), key=lambda each: -each.cells.nunique())
    named = [each for each in numeric if TIME_NAME.search(each.names[0])]
    counters = [each for each in numeric if _COUNTER.fullmatch(each.names[0])]
    leading = [each for each in numeric if each in columns[: len(counts) + 1] or each in counters]
    for column in [*dates, *named, *leading, *(each for each in numeric[:1] if each.names[0].isdecimal())]:
        if texts := [*column.cells] if column in dates else _as_dates(column, column in named, notes):
            cells = _joined(pd.Series(texts, column.cells.index, object), used := [column], columns, notes)
            decimal_years = [each for each in numeric if all(map(str.startswith, each.cells, texts))]
            return Timeline(read_dates(cells, options, notes), [*used, *counts, *decimal_years])
    labels = [each for each in columns if each.kind in ("month", "step")]
    return Timeline(None, [*counts, *filter(_runs_one_way, counters), *labels])


def _numbered(cell: str) -> str:
    return year[1] if (year := YEAR.fullmatch(cell)) else str(FIRST_MONTHS.get(cell.casefold(), cell))


def _floats(column: Column) -> Array:
    return np.array(pd.to_numeric(column.cells.map(_numbered).str.replace(",", "."), errors="coerce"), float)


def _runs_one_way(column: Column) -> bool:
    return bool(abs((signs := np.sign(np.diff(_floats(column)))).sum()) > 0.7 * np.count_nonzero(signs))


def _is_ordered(values: Array) -> bool:
    steps = np.diff(values)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _is_compact(cells: pd.Series, values: Array, is_named: bool) -> bool:
    """Whether they are dates such as 201601 or 20160105, with at most whole years among them."""
    compact = ~((values >= 1600) & (values < 2200))
    dates = cells[compact]
    are_alike = len(dates) > max(1, len(cells) / 2) and dates.str.len().nunique() == 1
    are_dates = are_alike and all(map(COMPACT_DATE.fullmatch, dates))
    return are_dates and (is_named or _is_ordered(values[compact]))


def _as_dates(column: Column, is_named: bool, notes: list[str]) -> list[str]:
    """Numbers that stand for dates, as text. Unless their column's name says so, they must be in order."""
    steps, low, high = np.diff(values := _floats(column)), values.min(), values.max()
    if _is_compact(column.cells, values, is_named):
        return [*column.cells]
    if not len(steps) or not (is_named or _is_ordered(values)):
        return []
    if months := dotted_months([*column.cells]):
        return months
    is_time = is_named and (TIME_NAME.match(column.names[0]) or _runs_one_way(column))  # not "Holiday sales"
    for least, most, unit, origin, name in _COUNTS_SINCE:
        if least <= low <= high <= most and (is_time or (unit != "D" and {*steps} == {steps[0] // 60 * 60})):
            notes.append(f"Read the column {column.names[0]!r} as {name}.")
            times = pd.to_datetime(values, unit=unit, origin=origin).round("s").to_numpy()
            return [*map(str, np.datetime_as_string(times, "s", "UTC" if origin == "unix" else "naive"))]
    if not (1000 <= low <= high <= 2200 and (is_named or (low >= 1500 and np.abs(steps).max() <= 10))):
        return []
    years, shares = (values // 1 - 1970).astype("datetime64[Y]"), values % 1
    if shares.any() and np.abs(steps).min() > 0.075:  # the steps are months, and the shares are rounded
        return [*map(str, years + np.floor(12 * shares + 0.06).astype("timedelta64[M]"))]
    return [*map(str, years + np.floor(365.25 * shares).astype("timedelta64[D]") if shares.any() else years)]


def _joined(cells: pd.Series, used: list[Column], columns: list[Column], notes: list[str]) -> pd.Series:
    """The dates, with any clock and as many parts as tell the rows apart. Their columns go into `used`."""
    part = "year" if (cells.str.len() == 4).all() else "day"
    by_place = used[0].names[0].isdecimal() and part == "year"  # with no header, the parts follow the year
    for name, (follows, pattern, possible, joint) in _PARTS.items():
        for column in columns[columns.index(used[-1]) + 1 :][:1] if by_place else columns:
            is_named = column.kind == "month" or re.fullmatch(pattern, column.names[0], re.IGNORECASE)
            if follows == part and (is_named or by_place) and column not in used and not cells.is_unique:
                values = _floats(column)
                like_ids = values.min() == 1 and values.max() < 0.85 * possible[-1] and cells.nunique() > 1
                if np.isin(values, possible).all() and (is_named or not like_ids):
                    start = _calendar_years(cells, values, notes) if name == "month" else cells
                    cells, part = start + np.vectorize(joint.format)(values), name
                    used.append(column)
    used += [each for each in columns if each.kind == "clock" and part == "day"][:1]
    return (cells + " " + used[-1].cells.to_numpy()).str.strip() if used[-1].kind == "clock" else cells


def _calendar_years(years: pd.Series, months: Array, notes: list[str]) -> pd.Series:
    first = months[years == years.iloc[0]]
    if is_fiscal := {*np.diff(first)} in ({1, -11}, {3, -9}) and len({*first}) == len(first):
        notes.append(f"Took each year to start in month {first[0]:.0f}, and to end in the year after.")
    return (years.astype(int) + (is_fiscal & (months < months[0]))).astype(str)
