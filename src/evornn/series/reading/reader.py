"""Picks one series from a file, and puts it in time order."""

import unicodedata
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from evornn.contracts import Array
from evornn.errors import UserError
from evornn.series.reading.cells import read_grid
from evornn.series.reading.layout import Column, find_columns, sample
from evornn.series.reading.numbers import read_numbers
from evornn.series.reading.options import ReadOptions, Series
from evornn.series.reading.timeline import Timeline, find_timeline

_LISTED = 12


def read_series(path: Path, options: ReadOptions, keep_zones: bool = False) -> Series:
    """With `keep_zones`, times that state their zone come back in UTC, and say so."""
    try:
        return _read(path, options, keep_zones)
    except UserError as error:
        raise UserError(f"{path}: {error}") from None


def _read(path: Path, options: ReadOptions, keep_zones: bool) -> Series:
    grid = read_grid(path, options)
    notes = list(grid.notes)
    columns = find_columns(grid, notes)
    timeline = find_timeline(columns, options.column, options.date_order, notes, keep_zones)
    others = [column for column in columns if column not in timeline.used]
    rows, labels = _stacked_rows(others, timeline, options.column)
    column = _pick(others, [name for name in options.column if name not in labels])
    neighbours = (cell for other in others[:50] if other.kind == "number" for cell in sample(other.cells))
    cells, lines = [column.cells[row] for row in rows], [column.lines[row] for row in rows]
    values = read_numbers(cells, lines, neighbours, grid.delimiter, options, notes)
    times = None if timeline.times is None else timeline.times[rows]
    if times is not None:
        order = _time_order(times, values, lines, notes)
        values, times = values[order], times[order]
    elif timeline.backwards:
        notes.append("Reversed the rows, since their count runs down.")
        values = values[::-1]
    if times is None and lines[-1] - lines[0] >= len(lines):
        notes.append("Skipped empty rows among the values. If they stand for missing ones, write NA in them.")
    present = np.flatnonzero(np.isfinite(values))
    if not len(present):
        raise UserError(f"{column.names[0]!r} has no values.")
    if empty_ends := len(values) - (present[-1] - present[0] + 1):
        notes.append(f"Left out {empty_ends} missing value(s) before the first or after the last.")
    kept = slice(present[0], present[-1] + 1)
    name = (
        ", ".join(labels)
        if labels and len(options.column) == len(labels)
        else ", ".join([*labels, column.names[0]])
    )
    return Series(name, values[kept], None if times is None else times[kept], notes)


def _plain(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _listed(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - _LISTED} more" if len(distinct) > _LISTED else ""
    return ", ".join(map(repr, distinct[:_LISTED])) + more


def _stacked_rows(columns: list[Column], timeline: Timeline, wanted: list[str]) -> tuple[Array, list[str]]:
    """Where several series lie one under another, the rows of the one that is asked for, and its labels."""
    kept, labels = np.ones(len(columns[0].cells) if columns else 0, bool), []
    texts = [column for column in columns if column.kind == "text"]
    for name in wanted:
        if not any(_plain(name) in map(_plain, column.names) for column in columns):
            for column in texts:
                if same := [label for label in set(column.cells) if _plain(label) == _plain(name)]:
                    kept &= np.isin(column.cells, same)
                    labels.append(name)
                    break
    rows = np.flatnonzero(kept)
    if timeline.times is not None and timeline.times[rows].duplicated().mean() > 0.2 if len(rows) else False:
        for column in texts:
            if len(names := [column.cells[row] for row in rows]) > len(set(names)) > 1:
                raise UserError(f"it stacks several series: {_listed(names)}. Name one with --column.")
    return rows, labels


def _pick(columns: list[Column], wanted: list[str]) -> Column:
    numeric = [column for column in columns if column.kind == "number"]
    choices = _listed(column.names[0] for column in numeric)
    if not numeric:
        raise UserError("it has no column of numbers beside its dates.")
    matching = columns if wanted else numeric
    for name in wanted:
        exact = [column for column in matching if name == column.names[0]]
        matching = exact or [column for column in matching if _plain(name) in map(_plain, column.names)]
        if not matching:
            raise UserError(f"it has no series {name!r}. It has {choices}.")
    if len(matching) > 1:
        names = [column.names[0] for column in matching]
        shown = names if len(set(names)) == len(names) else [column.names[-1] for column in matching]
        raise UserError(f"it has several series: {_listed(shown)}. Name one with --column.")
    return matching[0]


def _time_order(times: pd.DatetimeIndex, values: Array, lines: list[int], notes: list[str]) -> Array:
    instants = times.tz_localize(None).to_numpy()
    order = np.argsort(instants, kind="stable")
    if not times.is_monotonic_increasing:
        notes.append(
            "Reversed the rows, which came newest first."
            if times.is_monotonic_decreasing
            else "Sorted the rows by date."
        )
    repeats = np.flatnonzero(np.diff(instants[order]).astype(int) == 0)
    for one, other in zip(order[repeats], order[repeats + 1], strict=True):
        if not np.array_equal(values[one], values[other], equal_nan=True):
            raise UserError(
                f"lines {lines[one]} and {lines[other]} give different values for {times[one]}. Keep one of "
                "them."
            )
    if len(repeats):
        notes.append(f"Dropped {len(repeats)} row(s) that repeat a date and its value.")
    return np.delete(order, repeats + 1)
