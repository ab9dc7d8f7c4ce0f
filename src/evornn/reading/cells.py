"""From a file to rows of text, whatever its encoding and its separator."""

import csv
import re
import statistics
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import chardet

from evornn.errors import UserError
from evornn.reading import workbook
from evornn.reading.kinds import COMPACT_DATE, WORD, is_missing, is_value, kind
from evornn.reading.options import ReadOptions

MOST_ROWS, MOST_BYTES = 3_000_000, 400_000_000
# A file of numbers has too few letters to tell one code page from another.
_ENCODINGS = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
_SPACES, _WHOLE_LINE = " ", "\x1f"
_SAMPLE = 200


class Grid(NamedTuple):
    rows: dict[int, list[str]]
    """The rows, by their line in the file. Empty rows and comments are left out."""
    separator: str = ""


def read_grid(path: Path, options: ReadOptions, notes: list[str]) -> Grid:
    if path.stat().st_size > MOST_BYTES:
        raise UserError(f"it is larger than the limit of {MOST_BYTES // 10**6} MB.")
    content = path.read_bytes()
    if content.startswith(workbook.SIGNATURES):
        return Grid(workbook.read_rows(content, options.sheet, notes))
    if max(content.count(b"\n"), content.count(b"\r")) > MOST_ROWS + _SAMPLE:
        raise UserError(f"it has more than the limit of {MOST_ROWS:,} rows.")
    text = _decoded(content, options.encoding, notes)
    lines = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a").replace("\ufeff", "").split("\n")
    lines = ["" if line.startswith("#") and not line[1:2].isupper() else line for line in lines]
    separator = _separator([line for line in lines if line.strip()] or ["-"], options)
    return Grid(_split(lines, separator), separator)


def _decoded(content: bytes, asked: str | None, notes: list[str]) -> str:
    encoding = (
        asked or chardet.detect(content, include_encodings=_ENCODINGS, max_bytes=MOST_BYTES)["encoding"]
    )
    try:
        if encoding is None or "\0" in (text := content.decode(encoding)):
            raise UserError("it is neither text nor a workbook. Save it as CSV or Excel.")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise UserError(f"line {line} is not valid {encoding}. Name its encoding with --encoding.") from None
    except (LookupError, UnicodeError):
        raise UserError(f"--encoding is {asked!r}; give one such as cp1251.") from None
    if encoding == "Windows-1252" and not asked:
        notes.append("Read it as cp1252, since it is not UTF-8. If that garbles its names, pass --encoding.")
    return text


def _split(lines: list[str], separator: str) -> dict[int, list[str]]:
    tidy = (line.replace("\t", " ").strip() for line in lines) if separator == _SPACES else lines
    reader = csv.reader((line + "\n" for line in tidy), delimiter=separator, skipinitialspace=True)
    rows, last = {}, 0
    try:
        for row in reader:
            if reader.line_num > last + 20:
                raise csv.Error("a quotation mark is never closed")
            if any(cells := [cell.strip() for cell in row]) or lines[last] == '""':
                rows[last + 1] = cells
            last = reader.line_num
    except csv.Error as error:
        raise UserError(f"line {last + 1} cannot be split into cells: {error}.") from None
    return rows


class _Trial:
    """What a separator makes of the header, and of some rows well below it."""

    def __init__(self, lines: list[str], separator: str) -> None:
        def rows(some: list[str]) -> list[list[str]]:
            return [row for line in some[:_SAMPLE] for row in _split([line[:100_000]], separator).values()]

        self.separator, self.rows = separator, rows(lines[len(lines) // 4 :]) or [[""]]
        self.width = statistics.median_high(map(len, self.rows))
        above = [row for row in rows(lines[: len(lines) // 2]) if not any(map(is_value, row))]
        self.header = next((row for row in reversed(above) if not all(map(is_missing, row))), [])
        cells = [cell for row in self.rows for cell in row[:_SAMPLE] if not is_missing(cell)]
        self.text = sum(len(cell) + 1 for cell in cells if not is_value(cell))
        self.values, kinds = round(sum(map(is_value, cells)) / len(self.rows)), [*map(kind, cells)]
        self.has_numbers, self.has_dates = kinds.count("number") > len(self.rows) / 2, "date" in kinds
        self.agrees = self.has_numbers and len(self.header) == self.width and ' "' not in self.header[0]
        keys = [number for row in self.rows for number in re.findall(r"\d{1,9}(?=\D*$)", row[0])]
        self.counts = len(keys) > 2 and {int(b) - int(a) for a, b in pairwise(keys)} in ({1}, {-1})
        is_label = self.counts and (WORD.search(self.rows[0][0]) or 1800 <= int(keys[0]) <= 2100)
        self.says_when = is_label or all(COMPACT_DATE.fullmatch(row[0]) for row in self.rows[:3])


def _separator(lines: list[str], options: ReadOptions) -> str:
    """The mark that leaves the least text. A comma or a space may also lie within a number or a label."""
    whole, spaces, *marks = (_Trial(lines, each) for each in (_WHOLE_LINE, _SPACES, *"\t;|,"))
    mark = min((each for each in marks if each.width > 1), key=lambda each: each.text, default=whole)
    is_one_number = whole.has_numbers and not (spaces.agrees and spaces.counts)
    rival = whole if is_one_number or spaces.width == 1 else spaces
    if mark is whole:  # 12 500 is one number, unless a column is asked for by another name
        return _SPACES if spaces.width > 1 and options.column not in ([], whole.header) else rival.separator
    is_plain = mark.has_numbers and (mark.separator != "," or (mark.says_when and options.decimal != ","))
    if is_plain or not rival.has_numbers or (mark.has_dates, mark.agrees) > (rival.has_dates, False):
        return mark.separator
    if rival is spaces and (mark.values != spaces.values or mark.text <= spaces.text):
        is_better = spaces.agrees or (spaces.values > mark.values and spaces.text < mark.text)
        return _SPACES if is_better and spaces.text <= mark.text else mark.separator
    if (mark.header and options.column != ["2"]) or options.decimal or len({*map(len, mark.rows)}) > 1:
        return rival.separator
    if options.column or mark.counts:
        return mark.separator
    line = ",".join(mark.rows[0])
    raise UserError(f"{line!r} may hold one number or two. Pass --decimal for one, or --column for two.")
