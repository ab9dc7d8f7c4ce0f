"""Finds the table among a file's rows: its header, its body, and which way it runs."""

import itertools
import re
from dataclasses import dataclass
from typing import Literal

from evornn.errors import UserError
from evornn.series.reading.cells import Grid
from evornn.series.reading.kinds import is_clock, is_date, is_missing, is_number

Kind = Literal["date", "clock", "number", "text", "empty"]
_SAMPLE = 300


@dataclass(frozen=True, eq=False)
class Column:
    names: list[str]
    """The first is for show. Any of them picks it."""
    cells: list[str]
    lines: list[int]
    kind: Kind


def sample(cells: list[str]) -> list[str]:
    return cells[:: 1 + len(cells) // _SAMPLE]


def kind_of(cells: list[str]) -> Kind:
    present = [cell for cell in sample(cells) if not is_missing(cell)] or [
        cell for cell in cells if not is_missing(cell)
    ][:_SAMPLE]
    tests = {"date": is_date, "clock": is_clock, "number": is_number}
    for kind, test in tests.items():
        if sum(map(test, present)) > len(present) / 2:
            return kind  # type: ignore[return-value]
    return "text" if present else "empty"


def find_columns(grid: Grid, notes: list[str]) -> list[Column]:
    for place, row in enumerate(grid.rows[:40]):
        if (first := _start_of_periods(row)) is not None and place + 1 < len(grid.rows):
            notes.append("The dates run across the columns, so each row is a series.")
            return _across(grid, place, first)
    return _down(grid, notes)


def _start_of_periods(row: list[str]) -> int | None:
    """Where a header's run of years or dates starts, if it ends with one."""
    cells = [_period(cell) for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    run = list(
        itertools.takewhile(lambda cell: re.fullmatch(r"[12]\d{3}", cell) or is_date(cell), reversed(cells))
    )
    steps = {
        int(one) - int(other) for one, other in itertools.pairwise(run) if one.isdigit() and other.isdigit()
    }
    ordered = all(0 < step <= 10 for step in steps) or all(-10 <= step < 0 for step in steps)
    first = len(cells) - len(run)
    labelled = not any(is_number(cell) or is_date(cell) for cell in cells[:first])
    return first if len(set(run)) >= 4 and ordered and labelled else None


def _period(cell: str) -> str:
    return re.sub(r"^(?:X|YR|Y)?(\d{4})(?: \[\w+\])?$", r"\1", cell)


def _across(grid: Grid, header: int, first: int) -> list[Column]:
    periods = [cell for cell in map(_period, grid.rows[header][first:]) if cell]
    columns = [Column(["date"], periods, [grid.lines[header]] * len(periods), "date")]
    for row, line in zip(grid.rows[header + 1 :], grid.lines[header + 1 :], strict=True):
        cells = (row[first:] + [""] * len(periods))[: len(periods)]
        if any(row[first + len(periods) :]):
            raise UserError(
                f"line {line} has more cells than there are dates. A value may hold an unquoted comma."
            )
        columns.append(
            Column([*filter(None, row[:first]), f"line {line}"], cells, [line] * len(cells), kind_of(cells))
        )
    return columns


def _down(grid: Grid, notes: list[str]) -> list[Column]:
    rows, some = grid.rows, grid.rows[:: 1 + len(grid.rows) // _SAMPLE]
    kinds = [
        kind_of([cell for cell in cells if cell])
        for cells in itertools.zip_longest(*some[len(some) > 2 :], fillvalue="")
    ]
    numeric = [place for place, kind in enumerate(kinds) if kind == "number"]
    dated = [place for place, kind in enumerate(kinds) if kind == "date"]
    if not numeric:
        raise UserError("it has no column of numbers.")

    def is_data(row: list[str]) -> bool:
        """A row with a slip in it counts, so that the slip is reported."""
        row = row + [""] * len(kinds)
        if dated and is_date(row[dated[0]]):
            return True
        if dated:
            return bool(re.match(r"\d", row[dated[0]])) and any(is_number(row[place]) for place in numeric)
        return is_number(row[numeric[0]]) or (
            is_missing(row[numeric[0]])
            and any(is_number(row[place]) for place in numeric[1:2])
            and row[numeric[0]] != ""
        )

    first = next(place for place in range(len(rows)) if is_data(rows[place]))
    last = next(place for place in reversed(range(len(rows))) if is_data(rows[place]))
    width = 1 + max(place for place, kind in enumerate(kinds) if kind != "empty")
    above = [row for row in rows[:first] if not all(map(is_missing, row))]
    headers = (
        list(itertools.takewhile(lambda row: _can_head(row, numeric[-1], width), reversed(above)))[::-1][-3:]
        if above
        else []
    )
    headers = headers or [row for row in above[-3:] if sum(map(bool, row)) >= max(width - 1, 2)]
    if width == 1:
        headers = headers[-1:]
        if len(above) > 1 and re.search(
            r"\d[.,\uff0e]\d|^[-+]?inf", above[-1][0], re.IGNORECASE
        ):  # a slip, and no header
            first, headers = first - 1, above[-2:-1]
    _note_skipped(grid, [place for place in range(first) if rows[place] not in headers], "above", notes)
    _note_skipped(grid, list(range(last + 1, len(rows))), "below", notes)
    kept = [place for place in range(first, last + 1) if rows[place] not in headers]
    body, lines = [rows[place] for place in kept], [grid.lines[place] for place in kept]
    widest = max(map(len, headers), default=width)
    if headers and widest == width - 1 and grid.delimiter != "," and all(len(row) == width for row in body):
        headers, widest = [["", *row] for row in headers], width  # as R writes row names
    for row, line in zip(body, lines, strict=True):
        if any(row[widest:]):
            raise UserError(
                f"line {line} has more cells than the others or the header. A value may hold an unquoted "
                f"{grid.delimiter!r}."
            )
        if grid.delimiter == " " and len(row) < width and len(numeric) > 1:
            raise UserError(f"line {line} lacks a cell, and spaces do not show which. Write NA in its place.")
    columns = []
    for place in range(max(width, widest)):
        cells = [row[place] if place < len(row) else "" for row in body]
        names = [row[place] for row in headers if place < len(row) and row[place]]
        columns.append(Column([*names, str(place + 1)], cells, lines, kind_of(cells)))
    return columns


def _can_head(row: list[str], last_numeric: int, width: int) -> bool:
    return (
        len(row) > last_numeric - (width > 2)
        and sum(map(bool, row)) >= max(1, width - 1)
        and any(row[max(width - 2, min(width - 1, 1)) :])
    )


def _note_skipped(grid: Grid, places: list[int], where: str, notes: list[str]) -> None:
    if places:
        text = " ".join(filter(None, grid.rows[places[0]]))[:60]
        notes.append(
            f"Skipped {len(places)} row(s) {where} the data, from line {grid.lines[places[0]]}: {text!r}."
        )
