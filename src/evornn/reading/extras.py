"""What a file holds beside its table: other tables, and remarks at the ends of rows."""

import re
import statistics
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from evornn.errors import UserError
from evornn.reading.cells import Grid
from evornn.reading.kinds import COMPACT_DATE, YEAR, is_missing, is_value, kind, sample

_PART_OF_A_NUMBER = re.compile(r"(?i)[\d%]|(?:[kmb]|[mbt]n|mi[lo]|mrd|thousand|[mb]illi\w+|trillion)s?\b")
"""What follows a thousands mark that split a cell, or a word that changes a value's size."""


class _Block(NamedTuple):
    """Rows of values, and the rows of words above them."""

    heading: list[int]
    body: list[int]
    names: set[tuple[str, ...]]
    """The rows of the heading that are full enough to name the columns."""


def without_other_tables(grid: Grid, notes: list[str]) -> Grid:
    """The table is the longest block of values, by preference a dated one, and all under its header."""
    blocks = _blocks(grid)
    if len(blocks) < 2:
        return grid
    longest = max(blocks, key=lambda block: (_is_series(grid, block), len(block.body)))
    first, *parts = (block for block in blocks if block is longest or block.names & longest.names)
    others = [block for block in blocks if block.names and not block.names & longest.names]
    start, known = grid.rows[first.body[0]], [grid.rows[line] for line in first.heading]
    titles = [line for part in parts for line in part.heading if grid.rows[line] not in known]
    tables = [block for block in others if block.body[1:] or block.body > first.body]  # not a title's figures
    alike = [block for block in tables if _form(grid.rows[block.body[0]][0]) == _form(start[0])]
    unclear = [max(first.body[0], block.heading[0]) for block in alike]
    has_dates = _is_dated(start[0]) or "date" in map(kind, start)
    unclear += [] if has_dates else titles  # dates would show a table that starts again
    if unclear:
        raise UserError(
            f"line {unclear[0]} starts another table, which may or may not continue the one above. Keep one "
            "table in the file, under one header."
        )
    skipped = [line for block in others for line in (*block.heading, *block.body)]
    note_skipped(grid, skipped, "of other tables", notes)
    note_skipped(grid, titles, "of titles between the parts of the table", notes)
    if parts and not has_dates:
        notes.append(f"Joined the rows below line {parts[0].heading[-1]}, where the header recurs.")
    left_out = {*skipped, *(line for part in parts for line in part.heading)}
    return grid._replace(rows={line: row for line, row in grid.rows.items() if line not in left_out})


def _blocks(grid: Grid) -> list[_Block]:
    """Words start a block if they hold a header that recurs, or one that follows an empty line."""
    width = statistics.median_high(sum(map(bool, row)) for row in sample([*grid.rows.values()]))
    words = {line: tuple(row) for line, row in grid.rows.items() if _is_words(row)}
    counts = Counter(row for row in words.values() if is_full(row, width))
    blocks, heading = list[_Block](), list[int]()
    for is_words, run in groupby(grid.rows, words.__contains__):
        if is_words:
            heading = list(run)
            continue
        names = {words[line] for line in heading} & counts.keys()
        is_apart = bool(blocks and names) and heading[-1] - blocks[-1].body[-1] > len(heading)
        if not blocks or is_apart or any(counts[row] > 1 for row in names):
            blocks.append(_Block(heading, list(run), names))
        else:
            blocks[-1].body.extend([*heading, *run])
    return blocks


def is_full(row: Sequence[str], width: int) -> bool:
    """Whether it has about as many cells as the data's rows, as a header does and a title does not."""
    return any(row[1:]) and sum(map(bool, row)) >= width - 1


def _is_words(row: list[str]) -> bool:
    is_numbered = row[0][:1].isdigit() and any(row[1:])
    return any(row) and not (is_numbered or any(is_value(cell) or is_missing(cell) for cell in row if cell))


def _is_series(grid: Grid, block: _Block) -> bool:
    return len(block.body) > 2 and _is_dated(grid.rows[block.body[0]][0])


def _form(cell: str) -> tuple[str, bool]:
    return kind(cell), bool(YEAR.fullmatch(cell))


def _is_dated(cell: str) -> bool:
    return kind(cell) == "date" or bool(YEAR.fullmatch(cell) or COMPACT_DATE.fullmatch(cell))


def without_remarks(grid: Grid, body: list[int], named: int, numeric: list[int], notes: list[str]) -> Grid:
    """Drops words that follow the last column. `named` is the header's width, which spaces do not show."""
    width = min((len(grid.rows[line]) for line in body), default=0) if grid.separator == " " else named
    longer = [line for line in body if any(grid.rows[line][width:])]
    if not (longer and width and grid.separator):
        return grid
    places = [place for place in numeric if place < width]
    beginnings = (next(filter(None, grid.rows[line][width:])) for line in longer)
    if any(kind(cell) != "text" or _PART_OF_A_NUMBER.match(cell) for cell in beginnings):
        return grid
    # Words in a column of numbers show that a row's cells have shifted.
    if any(kind(cell) == "text" for line in body for at in places for cell in grid.rows[line][at : at + 1]):
        return grid
    remark = " ".join(grid.rows[longer[0]][width:]).strip()[:60]
    notes.append(f"Left out remarks at the end of {len(longer)} row(s), from line {longer[0]}: {remark!r}.")
    return grid._replace(rows=grid.rows | {line: grid.rows[line][:width] for line in longer})


def note_skipped(grid: Grid, lines: list[int], which: str, notes: list[str]) -> None:
    if lines:
        text = " ".join(filter(None, grid.rows[lines[0]]))[:60]
        notes.append(f"Skipped {len(lines)} row(s) {which}, from line {lines[0]}: {text!r}.")
