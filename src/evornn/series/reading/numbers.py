"""A column of numbers, with either decimal mark."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from evornn.contracts import Array
from evornn.errors import UserError
from evornn.series.reading.kinds import NUMBER, is_missing
from evornn.series.reading.options import ReadOptions

_UNITS = {"K": 3, "k": 3, "M": 6, "B": 9}
_SPACES = re.compile(r"[ '’\u00a0\u202f\u2009]")
_GROUPED = {
    decimal: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}(?:\{group}\d{{2,3}})*\{group}\d{{3}})(?:\{decimal}\d*)?")
    for decimal, group in (".,", ",.")
}
_SENTINEL = re.compile(r"-9+(\.9+)?|9999+(\.9+)?")
_OTHER = {".": ",", ",": "."}


def read_numbers(
    cells: Sequence[str],
    lines: Sequence[int],
    neighbours: Iterable[str],
    delimiter: str,
    options: ReadOptions,
    notes: list[str],
) -> Array:
    """`neighbours` are the file's other numbers, which may show a decimal mark that this column does not."""
    distinct = [cell for cell in dict.fromkeys(cells) if not is_missing(cell) and cell not in options.missing]
    decimal = options.decimal or _decimal_mark(distinct, neighbours, delimiter, notes)
    parsed = {cell: _parse(cell, decimal) for cell in distinct}
    for cell, value in parsed.items():
        if not math.isfinite(value):
            other = math.isfinite(_parse(cell, _OTHER[decimal]))
            remedy = (
                f"The decimal mark is {decimal!r} elsewhere."
                if other
                else "If it marks a missing value, pass it to --missing."
            )
            raise UserError(f"line {lines[cells.index(cell)]}: {cell[:60]!r} is not a number. {remedy}")
    if 0 < sum("%" in cell for cell in distinct) < sum(value != 0 for value in parsed.values()):
        raise UserError("some of its values have a % sign and some have none. Give them all one unit.")
    if any(found["unit"] for found in map(NUMBER.fullmatch, distinct[:50]) if found):
        notes.append("Percentages are kept as written, and K, M and B are thousands, millions and billions.")
    values = np.array([parsed.get(cell, math.nan) for cell in cells])
    return values if options.missing else _without_sentinels(values, notes)


def _parse(cell: str, decimal: str) -> float:
    found = NUMBER.fullmatch(cell)
    if not found or not _GROUPED[decimal].fullmatch(digits := _SPACES.sub("", found["digits"])):
        return math.nan
    exponent = int((found["exponent"] or "e0")[1:]) + _UNITS.get(found["unit"], 0)
    negative = found["open"] or found["inner"] or found["trailing"] or found["sign"] not in (None, "+")
    return float(
        f"{'-' if negative else ''}{digits.replace(_OTHER[decimal], '').replace(decimal, '.')}e{exponent}"
    )


def _shown_mark(cells: Iterable[str]) -> str | None:
    """The mark of most of the first cells that can be read in only one way."""
    votes = []
    for cell in cells:
        possible = [mark for mark in ".," if not math.isnan(_parse(cell, mark))]
        votes += possible if len(possible) == 1 else []
        if len(votes) == 25:
            break
    return max(".,", key=votes.count) if votes else None


def _decimal_mark(cells: list[str], neighbours: Iterable[str], delimiter: str, notes: list[str]) -> str:
    marked = [cell for cell in cells if "." in cell or "," in cell]
    if shown := _shown_mark(marked) if marked else ".":
        return shown
    mark, plain = (
        "." if "." in marked[0] else ",",
        [_parse(cell, ".") for cell in cells if "." not in cell and "," not in cell],
    )
    if delimiter in (",", "") and mark == ".":  # a workbook's own numbers, and the custom of such files
        return mark
    if any(abs(value) >= 1000 for value in plain):
        decimal = mark
    elif len(marked) >= 5 and any(abs(value) >= 100 for value in plain):  # 987 beside 1,234
        decimal = _OTHER[mark]
    else:
        # Semicolons are used where the comma is taken.
        decimal = _shown_mark(neighbours) or (mark if (mark == ",") == (delimiter == ";") else "")
    if not decimal:
        raise UserError(
            f"{marked[0]!r} may have a decimal mark or a thousands mark. Pass --decimal . or --decimal ,"
        )
    role = "decimal" if decimal == mark else "thousands"
    notes.append(
        f"Took the {mark!r} in {marked[0]!r} for a {role} mark. If it is not, pass --decimal "
        f"{_OTHER[decimal]}"
    )
    return decimal


def _without_sentinels(values: Array, notes: list[str]) -> Array:
    """-999 far from all other values, or -1 as the only negative one among many."""
    distinct = np.unique(values[np.isfinite(values)])
    for value in {*distinct[:1], *distinct[-1:]} if len(distinct) > 2 else ():
        others, text = distinct[distinct != value], f"{value:.10g}"
        far = abs(value) > 9 and np.abs(others - value).min() > 2 * np.ptp(others)
        alone = (
            value < 0 <= others.min() and len(others) >= 10 and (value != -1 or np.sum(values == value) > 1)
        )
        if (_SENTINEL.fullmatch(text) or value == -1) and (far or alone):
            notes.append(
                f"Took {text} for a missing value, {np.sum(values == value)} times. If it is real, pass "
                "--missing NA"
            )
            values = np.where(values == value, np.nan, values)
    return values
