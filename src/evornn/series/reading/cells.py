"""From a file to rows of text, whatever its encoding and its delimiter."""

import csv
import datetime
import io
import statistics
from dataclasses import dataclass
from pathlib import Path

import charset_normalizer
from python_calamine import CalamineError, CalamineWorkbook

from evornn.errors import UserError
from evornn.series.reading.kinds import is_missing, is_value
from evornn.series.reading.options import ReadOptions

MOST_ROWS, MOST_BYTES = 3_000_000, 400_000_000
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MARKS = {
    b"\xff\xfe\0\0": "utf-32",
    b"\xff\xfe": "utf-16",
    b"\xfe\xff": "utf-16",
    b"\xef\xbb\xbf": "utf-8-sig",
}
_SPACES, _WHOLE_LINE = " ", "\x1f"
_SAMPLE = 200


@dataclass(frozen=True)
class Grid:
    rows: list[list[str]]
    lines: list[int]
    """Where each row is in the file. Empty rows and comments are left out."""
    delimiter: str
    notes: list[str]


def read_grid(path: Path, options: ReadOptions) -> Grid:
    try:
        if path.stat().st_size > MOST_BYTES:
            raise UserError(f"it is larger than the limit of {MOST_BYTES // 10**6} MB.")
        content = path.read_bytes()
    except OSError as error:
        raise UserError(f"it cannot be read: {error.strerror}.") from None
    grid = _workbook(content, options) if content.startswith(_WORKBOOKS) else _text(content, options)
    if not grid.rows:
        raise UserError("it is empty.")
    return grid


def _workbook(content: bytes, options: ReadOptions) -> Grid:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if options.sheet is not None and options.sheet not in book.sheet_names:
            raise UserError(
                f"it has no sheet {options.sheet!r}. Its sheets are {', '.join(book.sheet_names)}."
            )
        names = [options.sheet] if options.sheet else book.sheet_names
        sheets = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}
    except CalamineError as error:
        raise UserError(
            f"it is not a workbook that can be opened ({error}). Unpack it, or save it as CSV."
        ) from None
    texts = {name: [[_cell_text(cell) for cell in row] for row in rows] for name, rows in sheets.items()}
    amounts = {
        name: sum(is_value(cell) for row in rows[:_SAMPLE] for cell in row[:_SAMPLE])
        for name, rows in texts.items()
    }
    with_data = [name for name, amount in amounts.items() if amount >= min(max(amounts.values()), 12)]
    if len(with_data) > 1:
        raise UserError(f"several sheets hold data: {', '.join(with_data)}. Name one with --sheet.")
    kept = [(line, row) for line, row in enumerate(texts[with_data[0]], 1) if any(row)]
    notes = [f"Read the sheet {with_data[0]!r}."] if len(book.sheet_names) > 1 else []
    return Grid([row for _, row in kept], [line for line, _ in kept], "", notes)


def _cell_text(cell: object) -> str:
    if isinstance(cell, datetime.date | datetime.time):
        return cell.isoformat()
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell).strip()


def _text(content: bytes, options: ReadOptions) -> Grid:
    if max(content.count(b"\n"), content.count(b"\r")) > MOST_ROWS + _SAMPLE:
        raise UserError(f"it has more than the limit of {MOST_ROWS:,} rows.")
    text, notes = _decode(content)
    lines = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a").split("\n")
    lines = [
        "" if line.startswith("#") and not line[1:2].isupper() else line.lstrip("\ufeff") for line in lines
    ]
    delimiter = _delimiter([line for line in lines if line.strip()], options)
    if delimiter == _SPACES:
        lines = [line.replace("\t", " ").strip() for line in lines]
    rows, numbers, reader = (
        [],
        [],
        csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True),
    )
    try:
        last = 0
        for row in reader:
            if reader.line_num > last + 20:
                raise csv.Error("a quotation mark is never closed")
            if any(cells := [cell.strip() for cell in row]) or lines[last] == '""':
                rows.append(cells)
                numbers.append(last + 1)
            last = reader.line_num
    except csv.Error as error:
        raise UserError(f"line {last + 1} cannot be split into cells: {error}.") from None
    return Grid(rows, numbers, delimiter, notes)


def _decode(content: bytes) -> tuple[str, list[str]]:
    marked = next((encoding for mark, encoding in _MARKS.items() if content.startswith(mark)), None)
    if not marked and content[:2000].count(0) > len(content[:2000]) / 3:
        marked = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text, notes = content.decode(marked or "utf-8"), []
    except UnicodeDecodeError:
        if marked:
            raise UserError(f"it starts as {marked} text, but is damaged or cut short.") from None
        # Digits are the same in all of these, so a wrong guess can only garble a name.
        guesses = charset_normalizer.from_bytes(
            content[:200_000], cp_isolation=["cp1252", "cp1251", "cp1253", "cp932"]
        )
        encoding = (
            "cp1252"
            if not guesses or any("cp1252" in guess.could_be_from_charset for guess in guesses)
            else guesses[0].encoding
        )
        text, notes = content.decode(encoding, "replace"), [f"Read it as {encoding}, since it is not UTF-8."]
    if "\0" in text:
        raise UserError("it is neither text nor a workbook. Save it as CSV or Excel.")
    return text, notes


def _delimiter(lines: list[str], options: ReadOptions) -> str:
    """The one that leaves the least text which is neither a number nor a date."""
    sample = lines[len(lines) // 4 :][:_SAMPLE]
    split = {each: _split(sample, each) for each in ("\t", ";", "|", ",", _WHOLE_LINE, _SPACES)}
    junk = {
        each: sum(len(cell) + 1 for row in rows for cell in row if not (is_value(cell) or is_missing(cell)))
        for each, rows in split.items()
        if each == _WHOLE_LINE or (rows and statistics.median(map(len, rows)) > 1) or each == ","
    }
    if "," in junk and all(len(row) == 1 for row in split[","]):
        del junk[","]
    even = [
        each for each in junk if max(map([*map(len, split[each])].count, range(2, 200))) > 0.9 * len(sample)
    ]
    if set(even) & set("\t;|") or ("," in even and _SPACES not in even):
        junk.pop(_SPACES, None)  # such spaces lie within names
    best = min(junk, key=junk.__getitem__)
    if best == _WHOLE_LINE and _SPACES in junk and junk[_SPACES] <= junk[best] and options.column:
        return _SPACES
    if best == "," and junk[_WHOLE_LINE] <= junk[best]:
        return _comma_or_one_column(lines, split[","], options)
    return best


def _split(lines: list[str], delimiter: str) -> list[list[str]]:
    def cells(line: str) -> list[str]:
        line = line.replace("\t", " ").strip() if delimiter == _SPACES else line
        return [
            cell.strip()
            for cell in next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))
        ]

    return list(map(cells, lines))


def _comma_or_one_column(lines: list[str], rows: list[list[str]], options: ReadOptions) -> str:
    """Each line, such as 12,5, is both one number and two."""
    headers = [
        row
        for row in _split(lines[:_SAMPLE], ",")
        if not any(map(is_value, row)) and not all(map(is_missing, row))
    ]
    if headers and len(headers[-1]) == max(map(len, rows)):
        return ","
    if headers or options.decimal or len({len(row) for row in rows}) > 1:
        return _WHOLE_LINE
    firsts = [int(row[0]) for row in rows if row[0].isdigit()]
    if options.column or (len(firsts) > 2 and firsts == list(range(firsts[0], firsts[0] + len(rows)))):
        return ","
    raise UserError(
        f"a line such as {','.join(rows[0])!r} may be one number or two. Pass --decimal for one, or "
        "--column for two."
    )
