"""Picks one series from a file, and puts it in time order."""

import unicodedata
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from evornn.contracts import Array
from evornn.errors import UserError
from evornn.reading.cells import read_grid
from evornn.reading.dates import repeats_an_hour
from evornn.reading.kinds import sample
from evornn.reading.layout import Column, find_columns
from evornn.reading.numbers import read_numbers
from evornn.reading.options import ReadOptions, Series
from evornn.reading.timeline import Timeline, find_timeline


def read_series(path: Path, options: ReadOptions) -> Series:
    try:
        return _read(path, options, [])
    except (OSError, UserError) as error:
        reason = f"it cannot be read: {error.strerror}." if isinstance(error, OSError) else error
        raise UserError(f"{path}: {reason}") from None


def _read(path: Path, options: ReadOptions, notes: list[str]) -> Series:
    grid = read_grid(path, options, notes)
    columns = find_columns(grid, options.column, notes)
    timeline = find_timeline(_unasked(columns, options.column), options, notes)
    others = [each for each in columns if each not in timeline.used]
    name, column, kept = _pick(others, timeline, options.column)
    nearby = (cell for each in others[:50] if each.kind == "number" for cell in sample([*each.cells]))
    values = read_numbers(column.cells[kept], nearby, grid.separator, options, notes)
    times = None if timeline.times is None else timeline.times[kept]
    values = _by_count(values, timeline, notes) if times is None else _by_time(values, times, notes)
    present = np.flatnonzero(values.notna())
    if not len(present):
        raise UserError(f"{name!r} has no values.")
    if empty_ends := len(values) - (present[-1] - present[0] + 1):
        notes.append(f"Left out {empty_ends} missing value(s) before the first or after the last.")
    values = values.iloc[present[0] : present[-1] + 1]
    return Series(name, values.to_numpy(copy=True), None if times is None else values.index, notes)


def _plain(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".0")


def _listed(names: Iterable[str]) -> str:
    distinct = [*map(repr, dict.fromkeys(names))]
    return ", ".join(distinct[:12]) + (f" and {len(distinct) - 12} more" if distinct[12:] else "")


def _named(columns: list[Column], name: str) -> list[Column]:
    exact = [each for each in columns if name == each.names[0]]
    return exact or [each for each in columns if _plain(name) in map(_plain, each.names)]


def _labelled(column: Column, label: str) -> Array:
    return np.array(column.cells.isin([each for each in {*column.cells} if _plain(each) == _plain(label)]))


def _unasked(columns: list[Column], wanted: list[str]) -> list[Column]:
    """The columns that may hold times: not the only numbers, nor a column or label that is asked for."""
    numeric = [each for each in columns if each.kind == "number"]
    picks = [name for name in reversed(wanted) if _named(numeric, name)]  # a number among them may be an id
    asked = _named(numeric, min(picks, key=str.isdecimal)) if picks else numeric[: len(numeric) == 1]
    labels = [each for each in columns if each.kind in ("month", "step")]
    asked += [each for each in labels if any(_labelled(each, name).any() for name in {*wanted} - {*picks})]
    return [each for each in columns if each not in asked and each.kind != "empty"]


def _pick(columns: list[Column], timeline: Timeline, wanted: list[str]) -> tuple[str, Column, Array]:
    """The name of the series that is asked for, its column, and which rows are its own."""
    matching = numeric = [each for each in columns if each.kind == "number"]
    if not numeric:
        raise UserError("it has no column of numbers beside its dates.")
    kept = np.ones(len(numeric[0].cells), bool) if timeline.times is None else timeline.times.notna()
    texts, labels = [each for each in columns if each.kind not in ("number", "empty")], list[str]()
    for name in sorted(wanted, key=str.isdecimal):  # a number is an id only while the rows are still stacked
        ids = _stacking(numeric, timeline, kept) if name.isdecimal() and numeric[1:] else []
        holders = ids if _named(columns, name) else [*texts, *(ids or numeric[:-1][: len(wanted) - 1])]
        if holder := next((each for each in holders if (kept & _labelled(each, name)).any()), None):
            kept, labels = kept & _labelled(holder, name), [*labels, name]
            matching = [each for each in matching if each is not holder]
        elif not (matching := _named(matching, name) or _named(columns, name)):
            known = [each.names[0] for each in numeric if each.names[0]] or (texts or numeric)[0].cells
            raise UserError(f"it has no series {', '.join([*labels, name])!r}. It has {_listed(known)}.")
    for stack in _stacking([*texts, *(each for each in numeric if [each] != matching)], timeline, kept)[:1]:
        raise UserError(f"it stacks several series: {_listed(stack.cells[kept])}. Name one with --column.")
    if len(matching) > 1:
        is_unique = len({each.names[0] for each in matching}) == len(matching)
        shown = _listed(each.names[0 if is_unique else -1] for each in matching)
        raise UserError(f"it has several series: {shown}. Name one with --column.")
    name = ", ".join(labels if labels and len(labels) == len(wanted) else [*labels, matching[0].names[0]])
    if not matching[0].names[0]:  # the dates run across, and the row has the name
        name = next(filter(None, (each.cells[kept].iloc[0] for each in texts)), "value")
    return name, matching[0], kept


def _stacking(columns: list[Column], timeline: Timeline, kept: Array) -> list[Column]:
    """Where times repeat, the columns whose few labels tell some apart. Counts must all be told apart."""
    keys = [each.cells for each in timeline.used] if timeline.times is None else [timeline.times.asi8]
    when = pd.MultiIndex.from_arrays(keys or [np.arange(len(kept))])[kept]
    if when.duplicated().mean() <= 0.2:
        return []
    fewest = len(when) if timeline.times is None else len(when.unique()) + 1
    few = [each for each in columns if each.cells[kept].nunique() <= 2 * when.value_counts().max()]
    return [each for each in few if len({*zip(when, each.cells[kept], strict=True)}) >= fewest]


def _by_count(values: pd.Series, timeline: Timeline, notes: list[str]) -> pd.Series:
    if values.index[-1] - values.index[0] >= len(values):
        notes.append("Skipped empty rows among the values. If they stand for missing ones, write NA in them.")
    above, last = values.iloc[:-1], values.iloc[-1]
    stands_out = (above.abs() > 0).sum() >= 10 and abs(last) > 3 * above.abs().max()
    if stands_out and np.isclose(last, above.sum(), rtol=1e-4, atol=0):
        notes.append(f"Skipped line {values.index[-1]}, which is the sum of the values above it.")
        values = above
    if timeline.runs_backwards():
        notes.append("Reversed the rows, since their count runs down.")
        values = values.iloc[::-1]
    return values


def _by_time(values: pd.Series, times: pd.DatetimeIndex, notes: list[str]) -> pd.Series:
    rows = pd.DataFrame({"time": times, "value": values.to_numpy()}, values.index)
    if times[0] > times[-1]:
        notes.append("Reversed the rows, which came newest first.")
        rows, times = rows.iloc[::-1], times[::-1]
    if repeats_an_hour(times):
        notes.append("Kept both passes through the hour that repeats when summer time ends.")
        return rows["value"].set_axis(times)
    if not times.is_monotonic_increasing:
        notes.append("Sorted the rows by date.")
    rows = rows.drop_duplicates().sort_values("time", kind="stable")
    if len(clash := rows["time"][rows["time"].duplicated(keep=False)][:2]):
        one, other = sorted(clash.index)
        raise UserError(f"lines {one} and {other} give different values for {clash.min()}. Keep one of them.")
    if len(rows) < len(times):
        notes.append(f"Dropped {len(times) - len(rows)} row(s) that repeat a date and its value.")
    return rows["value"].set_axis(pd.DatetimeIndex(rows["time"].array))
