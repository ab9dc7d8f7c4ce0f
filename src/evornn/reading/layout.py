"""Finds the table among a file's rows, and gives it as columns with a row for each value."""

import operator
import re
import statistics
from dataclasses import dataclass, replace
from itertools import dropwhile, groupby, pairwise, zip_longest

import numpy as np
import pandas as pd

from evornn.errors import UserError
from evornn.reading.cells import Grid
from evornn.reading.extras import is_full, note_skipped, without_other_tables, without_remarks
from evornn.reading.kinds import (
    TIME_NAME,
    YEAR,
    Kind,
    dotted_months,
    is_missing,
    is_value,
    kind,
    kind_of,
    sample,
)

_SUMS = r"(?:sub)?tota+l[es]?|sum|suma|summe|somme|gesamt|average|avg|mean|median?|annual"
_NO_VALUE = rf"(?i)\b(?:{_SUMS})\b|^(?:max|min|sources?|notes?)\b"
_DATED = ("date", "month", "step")
_ANNUAL = re.compile(r"(?:[FC]Y ?)?[12]\d{3}(?:[-/–]\d+)?|[FC]Y ?\d\d")
_MISTYPED = re.compile(r"\d[.,\uff0e]\d|^[-+]?inf$", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Column:
    names: list[str]
    """The first name is shown to the user. Any of them selects the column."""
    cells: pd.Series
    """The cells, by their line in the file."""
    kind: Kind


def find_columns(grid: Grid, wanted: list[str], notes: list[str]) -> list[Column]:
    if not grid.rows:
        raise UserError("it is empty.")
    columns = _across(grid, wanted, notes) or _down(grid, notes)
    when = [each for each in columns if each.kind in _DATED]
    when += [each for each in columns if each.kind == "number" and TIME_NAME.search(each.names[0])]
    totals = np.any([each.cells.str.contains(_NO_VALUE) for each in when or columns[:1]], axis=0)
    if totals.mean() > 0.5 or (not when and totals[:-3].any()):  # there Total names a series
        return columns
    note_skipped(grid, [*columns[0].cells.index[totals].unique()], "of totals or notes", notes)
    return [replace(each, cells=each.cells[~totals]) for each in columns]


def _across(grid: Grid, wanted: list[str], notes: list[str]) -> list[Column] | None:
    """Where the header holds the periods, each cell beneath one becomes a row, with its row's labels."""
    lines, rows = list(grid.rows), list(grid.rows.values())
    top = next((at for at, row in enumerate(rows[:40]) if _periods(row) or sum(map(is_value, row)) > 3), 0)
    start, end = min(periods := _periods(rows[top]), default=0), max(periods, default=0)
    body = [line for line in lines[top + 1 :] if periods and any(map(is_value, grid.rows[line][start:]))]
    if not body:
        return None
    columns, first = _columns(grid, [rows[top]], body), grid.rows[body[0]]
    labels = [each for at, each in columns.items() if at < start or (at > end and not start)]
    labels += [each for at, each in columns.items() if 0 < start <= end < at and each.kind == "text"]
    below, period_kind = first[start:], kind_of([*periods.values()])
    names = {name.casefold() for each in columns.values() for name in each.names}
    is_data = "date" in map(kind, below) or (top and all(rows[top - 1]) and all(map(YEAR.fullmatch, below)))
    if names & {*map(str.casefold, wanted)} if period_kind == "month" else is_data:
        return None  # a month that is asked for is a series, and prices may look like years
    has_years = period_kind == "month" and any(YEAR.fullmatch(each.cells.iloc[0]) for each in labels)
    if not has_years and not any(each.kind == "month" for each in labels):  # each row is a series
        labels = [Column([""], each.cells, "text") for each in labels]
        labels.append(Column(["line"], pd.Series([f"line {line}" for line in body], body), "text"))
    notes.append("The dates run across the columns.")
    cells = pd.concat([columns[place].cells for place in periods]).sort_index(kind="stable")
    dates = Column(["period"], pd.Series([*periods.values()] * len(body), cells.index), period_kind)
    labels = [replace(each, cells=each.cells.repeat(len(periods))) for each in labels]
    return [*labels, dates, Column([""], cells, "number")]


def _periods(row: list[str]) -> dict[int, str]:
    """A row's periods by their place, if it has four or more in order, and no other number."""
    cells = {at: year[1] if (year := YEAR.fullmatch(cell)) else cell for at, cell in enumerate(row)}
    if [cell.lstrip("0") for cell in row[1:13]] == [*map(str, range(1, 13))] and kind(row[0]) == "text":
        cells |= {month: f"M{month:02}" for month in range(1, 13)}
    numbers = {at: cell for at, cell in enumerate(row) if kind(cell) == "number"}
    months = dotted_months([*numbers.values()])
    if len({*np.diff(np.array(months, "datetime64[M]")).tolist()}) == 1:  # prices would not step evenly
        cells |= dict(zip(numbers, months, strict=True))
    periods = {at: cell for at, cell in cells.items() if kind(cell) in _DATED or _ANNUAL.fullmatch(cell)}
    steps = {int(b) - int(a) for a, b in pairwise(filter(str.isdecimal, periods.values()))}
    is_ordered = all(0 < step <= 10 for step in steps) or all(-10 <= step < 0 for step in steps)
    is_alone = not any(is_value(cells[place]) for place in cells.keys() - periods.keys())
    return periods if len({*periods.values()}) >= 4 and is_ordered and is_alone else {}


def _down(grid: Grid, notes: list[str]) -> list[Column]:
    grid = without_other_tables(grid, notes)
    lines, rows = list(grid.rows), list(grid.rows.values())
    some = sample(rows)[len(rows) > 2 :]
    middle, kinds = rows[len(rows) // 2], [kind_of([*cells]) for cells in zip_longest(*some, fillvalue="")]
    numeric = [place for place, each in enumerate(kinds) if each == "number"]
    if not numeric:
        raise UserError("it has no column of numbers.")

    def is_data(place: int) -> bool:
        """A row with a mistyped number counts as data, so that the mistake is reported."""
        row = rows[place] + [""] * len(kinds)
        numbers, key = [kind(row[each]) == "number" for each in numeric], row[numeric[0]]
        if "date" in kinds:
            return kind(date := row[kinds.index("date")]) == "date" or (date[:1].isdigit() and any(numbers))
        is_step = kinds[0] == "step" and len({re.sub(r"\d+", "0", at[0]) for at in (row, middle)}) == 1
        is_mistyped = 0 < place < len(rows) - 1 and len(rows[place]) == 1 and _MISTYPED.search(key)
        return bool(numbers[0] or is_step or is_mistyped or (any(numbers[:2]) and key and is_missing(key)))

    first, last = (next(filter(is_data, order(range(len(rows)))), 0) for order in (iter, reversed))
    filled = statistics.median_high(sum(map(bool, row)) for row in some)
    # A short row with more space beneath it than the data's own rows have is a title.
    nearest = 2 * lines[first] - lines[min(first + 1, last)]
    above = [grid.rows[line] for line in lines[:first] if len(grid.rows[line]) >= filled or line >= nearest]
    headers = _headers(above, filled)
    if grid.separator == " ":  # any sentence above the names splits into enough cells
        headers = [row for row in headers if len(row) == filled] or headers
    note_skipped(grid, [at for at in lines[:first] if grid.rows[at] not in headers], "above the data", notes)
    note_skipped(grid, lines[last + 1 :], "below the data", notes)
    body = [line for line in lines[first : last + 1] if grid.rows[line] not in headers]
    grid = without_remarks(grid, body, max(map(len, headers), default=0), numeric, notes)
    widths = {len(grid.rows[line]) for line in body}
    if headers and widths == {len(headers[-1]) + 1} and grid.separator != "," and kinds[-1] != "empty":
        headers = [["", *row] for row in headers]  # as R writes row names
    if grid.separator == " " and len(widths) > 1 and len(numeric) > 1:
        short = min(body, key=lambda line: len(grid.rows[line]))
        raise UserError(f"line {short} lacks a cell, and spaces do not show which. Write NA in its place.")
    return [*_columns(grid, headers or [[""] * len(kinds)], body).values()]


def _headers(above: list[list[str]], filled: int) -> list[list[str]]:
    """The last run of rows above the data that name its columns. A title has one cell, on the left."""

    def names_columns(row: list[str]) -> bool:
        named = [*dropwhile(operator.not_, row[:filled])]  # the columns of dates may have no name
        names_values = len(row) >= filled and 0 < len(named) < filled and all(named)
        return filled == 1 or names_values or is_full(row, filled)

    rows = [row for row in above if not all(map(is_missing, row))][-3 if filled > 1 else -1 :]
    runs = groupby(rows, names_columns)
    last = [[], *([*run] for fits, run in runs if fits)][-1]
    return [row for row in last if len(row) >= min(len(last[-1]), filled)]


def _columns(grid: Grid, headers: list[list[str]], lines: list[int]) -> dict[int, Column]:
    rows, index, columns = [grid.rows[line] for line in lines], pd.Index(lines), {}
    for place in sorted({place for row in [*headers, *rows] for place, cell in enumerate(row) if cell}):
        cells = pd.Series([row[place] if place < len(row) else "" for row in rows], index, object)
        if grid.separator and place >= max(map(len, headers)):
            line, mark = (cells != "").idxmax(), grid.separator
            raise UserError(f"line {line} has more cells than the others. A value may hold a {mark!r}.")
        names = [row[place] for row in headers if any(row[place : place + 1])]
        columns[place] = Column([*names, str(place + 1)], cells, kind_of(cells.tolist()))
    return columns
