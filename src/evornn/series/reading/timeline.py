"""Finds which columns say when, be it a date, a year and a month, or a count."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from evornn.contracts import Array
from evornn.series.reading.dates import read_dates
from evornn.series.reading.kinds import FIRST_MONTHS, TIME_NAME, YEAR
from evornn.series.reading.layout import Column
from evornn.series.reading.options import ReadOptions

# For each part of a date: what it follows, its column's name, its values, and how it is joined on.
_PARTS = {
    "month": ("year", r"m(onth|on?|m|es|onat|ois)?", range(1, 13), "-{:.0f}"),
    "quarter": ("year", r"q(uarter|tr)?|trimestre", range(1, 5), "Q{:.0f}"),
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
_COMPACT = re.compile(r"(1[6-9]|2[01])\d\d(0[1-9]|1[0-2])([0-3]\d)?")


class Timeline(NamedTuple):
    times: pd.DatetimeIndex | None
    used: list[Column]
    """With no times, these count the rows."""

    def runs_backwards(self) -> bool:
        """Counts start again, as weeks do, so most steps decide. The year may come first or last."""
        rows = zip(*(each.cells.iloc[:1000].map(_numbered) for each in self.used), strict=True)
        steps = [*pairwise([*map(float, _COUNT.findall(" ".join(row)))] for row in rows)]
        trends = [sum((a[::way] < b[::way]) - (a[::way] > b[::way]) for a, b in steps) for way in (1, -1)]
        return max(trends, key=abs) < -0.4 * len(steps)


def find_timeline(columns: list[Column], options: ReadOptions, notes: list[str]) -> Timeline:
    """`columns` are those that may say when: not the values, nor what the user has asked for."""
    numeric = [each for each in columns[:6] if each.kind == "number"]
    counts = [each for each in columns[:1] if each in numeric and {*np.diff(_floats(each))} in ({1}, {-1})]
    dates = sorted((each for each in columns if each.kind == "date"), key=lambda each: -each.cells.nunique())
    named = [each for each in numeric if TIME_NAME.search(each.names[0])]
    for column in [*dates, *named, *(each for each in columns[: len(counts) + 1] if each in numeric)]:
        if texts := [*column.cells] if column in dates else _as_dates(column, column in named, notes):
            cells, used = _joined(column, pd.Series(texts, column.cells.index, object), columns)
            decimal_years = [each for each in numeric if all(map(str.startswith, each.cells, texts))]
            return Timeline(read_dates(cells, options, notes), [*used, *counts, *decimal_years])
    counts += [each for each in numeric if _COUNTER.fullmatch(each.names[0]) and _trend(each) > 0.7]
    return Timeline(None, counts + [each for each in columns if each.kind in ("month", "step")])


def _numbered(cell: str) -> str:
    return year[1] if (year := YEAR.fullmatch(cell)) else str(FIRST_MONTHS.get(cell.casefold(), cell))


def _floats(column: Column) -> Array:
    return np.array(pd.to_numeric(column.cells.map(_numbered).str.replace(",", "."), errors="coerce"), float)


def _trend(column: Column) -> float:
    """1 if its numbers only rise or only fall, and near 0 if they wander."""
    return float(abs((signs := np.sign(np.diff(_floats(column)))).sum()) / max(np.count_nonzero(signs), 1))


def _as_dates(column: Column, is_named: bool, notes: list[str]) -> list[str]:
    """Numbers that stand for dates, as text. With no telling name, they must be in order."""
    steps, low, high = np.diff(values := _floats(column)), values.min(), values.max()
    if not len(steps) or not (is_named or (steps >= 0).all() or (steps <= 0).all()):
        return []
    if all(map(_COMPACT.fullmatch, column.cells)) and column.cells.str.len().nunique() == 1:
        return [*column.cells]
    for least, most, unit, origin, name in _COUNTS_SINCE:
        if least <= low <= high <= most and (is_named or (unit != "D" and {*steps} == {steps[0] // 60 * 60})):
            notes.append(f"Read the column {column.names[0]!r} as {name}.")
            times = pd.to_datetime(values, unit=unit, origin=origin).round("s").to_numpy()
            return [*map(str, np.datetime_as_string(times, "s", "UTC" if origin == "unix" else "naive"))]
    if not (1000 <= low <= high <= 2200 and (is_named or (low >= 1500 and np.abs(steps).max() <= 10))):
        return []
    years, shares = (values // 1 - 1970).astype("datetime64[Y]"), values % 1
    if shares.any() and np.abs(steps).min() > 0.075:  # the steps are months, and the shares are rounded
        return [*map(str, years + np.floor(12 * shares + 0.06).astype("timedelta64[M]"))]
    return [*map(str, years + np.floor(365.25 * shares).astype("timedelta64[D]") if shares.any() else years)]


def _joined(first: Column, cells: pd.Series, columns: list[Column]) -> tuple[pd.Series, list[Column]]:
    """The dates, with any clock, and as many further parts as it takes to tell the rows apart."""
    used, part = [first], "year" if (cells.str.len() == 4).all() else "day"
    by_place = first.names[0].isdecimal() and part == "year"  # with no header, the parts follow the year
    for name, (follows, pattern, possible, joint) in _PARTS.items():
        for column in columns[columns.index(used[-1]) + 1 :][:1] if by_place else columns:
            is_named = column.kind == "month" or re.fullmatch(pattern, column.names[0], re.IGNORECASE)
            if follows == part and (is_named or by_place) and column not in used and not cells.is_unique:
                values = _floats(column)
                is_quarters = name == "month" and not is_named and values.max() <= 4 and cells.nunique() > 1
                if np.isin(values, possible).all() and not is_quarters:
                    cells, used, part = cells + np.vectorize(joint.format)(values), [*used, column], name
    for clock in [each for each in columns if each.kind == "clock" and part == "day"][:1]:
        return (cells + " " + clock.cells.to_numpy()).str.strip(), [*used, clock]
    return cells, used
