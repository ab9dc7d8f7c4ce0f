"""A column of numbers, with either decimal mark."""

import math
import re
from collections.abc import Iterable
from itertools import islice

import numpy as np
import pandas as pd

from evornn.errors import UserError
from evornn.reading.kinds import NUMBER, is_missing
from evornn.reading.options import ReadOptions

_UNITS = {"K": 3, "k": 3, "M": 6, "B": 9}
_GROUPED = re.compile(r"(?:\d*|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(?:\.\d*)?")
_SURE_MARK = re.compile(r"-1|-9+(\.9+)?|9999+(\.9+)?")
_LIKELY_MARK = re.compile(r"-\d\d+(\.0*9+)?|-.*e\+\d+|99+(\.9+)?|255|32767|65535|.*e\+[23]\d")
_OTHER = {".": ",", ",": "."}


def read_numbers(
    cells: pd.Series, nearby: Iterable[str], separator: str, options: ReadOptions, notes: list[str]
) -> pd.Series:
    """The file's other numbers, `nearby`, may show a decimal mark that these do not."""
    distinct = [cell for cell in cells.unique() if not is_missing(cell) and cell not in options.missing]
    decimal = options.decimal or _decimal_mark(distinct, nearby, separator, notes)
    parsed = {cell: _parse(cell, decimal) for cell in distinct}
    for cell in (cell for cell, value in parsed.items() if not math.isfinite(value)):
        remedy = "If it marks a missing value, pass it to --missing."
        if math.isfinite(_parse(cell, _OTHER[decimal])):
            remedy = f"The decimal mark is {decimal!r} elsewhere."
        raise UserError(f"line {(cells == cell).idxmax()}: {cell[:60]!r} is not a number. {remedy}")
    if 0 < sum("%" in cell for cell in distinct) < sum(value != 0 for value in parsed.values()):
        raise UserError("some of its values have a % sign and some have none. Give them all one unit.")
    suffixed = [found for cell in distinct if not cell[-1].isdigit() and (found := NUMBER.fullmatch(cell))]
    if any(found["unit"] for found in suffixed):
        notes.append("Percentages are kept as written, and K, M and B are thousands, millions and billions.")
    if flagged := [found[0] for found in suffixed if found["flag"]]:
        notes.append(f"Left out the status flags after values, as in {flagged[0]!r}.")
    values = cells.map(parsed).astype(float)
    marks = [_parse(mark, each) for mark in options.missing for each in ".,"]
    return values.mask(values.isin(marks)) if marks else _without_marks(values, notes)


def _parse(cell: str, decimal: str) -> float:
    found = NUMBER.fullmatch(cell if decimal == "." else cell.translate(str.maketrans(_OTHER)))
    if not found or not _GROUPED.fullmatch(digits := re.sub(r"[^\d.,]", "", found["digits"])):
        return math.nan
    exponent = int((found["exponent"] or "e0")[1:]) + _UNITS.get(found["unit"], 0)
    negative = found["open"] or found["inner"] or found["trailing"] or found["sign"] not in (None, "+")
    return float(f"{'-' if negative else ''}{digits.replace(',', '')}e{exponent}")


def _shown_mark(cells: Iterable[str]) -> str | None:
    """The mark of most of the first cells that can be read in only one way."""
    possible = ([mark for mark in ".," if not math.isnan(_parse(cell, mark))] for cell in cells)
    votes = [*islice((marks[0] for marks in possible if len(marks) == 1), 25)]
    return max(".,", key=votes.count) if votes else None


def _decimal_mark(cells: list[str], nearby: Iterable[str], separator: str, notes: list[str]) -> str:
    marked = [cell for cell in cells if "." in cell or "," in cell]
    if shown := _shown_mark(marked) if marked else ".":
        return shown
    mark = "." if "." in marked[0] else ","
    plain = np.nanmax([0, *(abs(_parse(cell, ".")) for cell in {*cells} - {*marked})])
    if separator in (",", "") and mark == ".":  # a workbook's own numbers, and the custom of such files
        return mark
    if plain >= 1000 or (plain >= 100 and len(marked) >= 5):  # 1987 or 987 beside 1,234
        decimal = mark if plain >= 1000 else _OTHER[mark]
    else:  # semicolons are used where the comma is taken
        decimal = _shown_mark(nearby) or (mark if (mark == ",") == (separator == ";") else "")
    if not decimal:
        raise UserError(f"{marked[0]!r} may have decimals or thousands. Pass --decimal . or --decimal ,")
    role = "decimal" if decimal == mark else "thousands"
    notes.append(f"Took {marked[0]!r} to have a {role} mark. If not, pass --decimal {_OTHER[decimal]}")
    return decimal


def _without_marks(values: pd.Series, notes: list[str]) -> pd.Series:
    """A number that stands apart from all others may mark a missing value. Nines and -1 surely do."""
    distinct, counts = np.unique(values.dropna(), return_counts=True)
    for end in (0, -1) if len(distinct) > 2 else ():
        value, count, others = distinct[end], counts[end], np.delete(distinct, end)
        text, gap = f"{value:.10g}", np.abs(others - value).min()
        is_far = abs(value) > 9 and gap > 2 * np.ptp(others)
        is_alone = value < 0 <= others.min() and len(others) >= 10 and (value != -1 or count > 1)
        is_suspect = is_far or is_alone or (value < 0 and count > 4 and gap > np.ptp(others) / 4)
        # A real -1 is the tail of the other values: close to them, and not much more common.
        if value == -1 and is_alone and gap <= min(np.ptp(others[:6]), 5) and count <= 2 * sum(counts[1:4]):
            notes.append(f"Kept -1 as a value, {count} times. If it marks a missing one, pass --missing -1")
        elif _SURE_MARK.fullmatch(text) and (is_far or is_alone):
            notes.append(f"Took {text} for a missing value, {count} times. If it is real, pass --missing NA")
            return _without_marks(values.mask(values == value), notes)
        elif _LIKELY_MARK.fullmatch(text) and len(others) > 4 and count > 1 and is_suspect:
            remedy = f"If it marks a missing value, pass --missing={text}. If it is real, pass --missing NA"
            raise UserError(f"{text} stands apart from all other values, {count} times. {remedy}")
    return values
