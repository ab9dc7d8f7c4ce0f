"""The rows of the sheet that holds a workbook's data."""

import datetime
import io
import re
import zlib
from itertools import chain, islice
from typing import Any
from zipfile import BadZipFile, ZipFile

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from evornn.errors import UserError
from evornn.reading.kinds import is_value

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_FAR_IN_ODS = rb'rows-repeated="\d{6}(?:(?!:table>).)*?value-type|repeated="\d{4,}"[^>]*/><[^>]*value-type'


def read_rows(content: bytes, sheet: str | None, notes: list[str]) -> dict[int, list[str]]:
    try:
        is_sparse = content.startswith(SIGNATURES[0]) and _is_mostly_empty(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if sheet is not None and sheet not in book.sheet_names:
            raise UserError(f"it has no sheet {sheet!r}. Its sheets are {', '.join(book.sheet_names)}.")
        names = [sheet] if sheet else book.sheet_names
        dense = (book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names)
        sheets = dict(zip(names, map(_texts, _streamed(content, names) if is_sparse else dense), strict=True))
    except (CalamineError, BadZipFile, zlib.error, SyntaxError, KeyError, TypeError, ValueError) as error:
        raise UserError(f"it is not a workbook that opens ({error}). Unpack it, or save it as CSV.") from None
    amounts = {name: sum(map(is_value, islice(chain(*rows.values()), 9999))) for name, rows in sheets.items()}
    name, *others = (name for name, amount in amounts.items() if amount >= min(max(amounts.values()), 12))
    if others:
        raise UserError(f"several sheets hold data: {', '.join([name, *others])}. Name one with --sheet.")
    if len(book.sheet_names) > 1:
        notes.append(f"Read the sheet {name!r}.")
    return sheets[name]


def _is_mostly_empty(content: bytes) -> bool:
    """Calamine takes memory for the whole rectangle around a sheet's cells, however few they are."""
    archive = ZipFile(io.BytesIO(content))
    xml = b"".join(archive.read(name) for name in archive.namelist() if re.search("sheets/|^content", name))
    if b"-repeated" in xml and re.search(_FAR_IN_ODS, xml, re.DOTALL):
        raise UserError("it has a cell very far from the others. Delete that, or save it as Excel or CSV.")
    height = max(map(int, re.findall(rb' r="[A-Z]*(\d+)', xml)), default=0)
    letters = max(map(len, re.findall(rb' r="([A-Z]+)', xml)), default=0)
    return bool(height * 26**letters > len(xml) + 10**6)


def _streamed(content: bytes, names: list[str]) -> list[Any]:
    book = pd.ExcelFile(io.BytesIO(content), engine="openpyxl").book
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # or each row is padded to the widest
    return [getattr(book[name], "values", []) for name in names]  # a chart has none


def _texts(rows: Any) -> dict[int, list[str]]:
    texts = ((line, [*map(_text, row)]) for line, row in enumerate(rows, 1) if row.count("") < len(row))
    return {line: row for line, row in texts if any(row)}


def _text(cell: object) -> str:
    if isinstance(cell, datetime.date | datetime.time):
        return cell.isoformat()
    return "" if cell is None else repr(cell).removesuffix(".0") if type(cell) is float else str(cell).strip()
