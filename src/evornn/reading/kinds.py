"""What a cell looks like, and what a column of cells holds."""

import functools
import re
from collections import Counter
from typing import Any, Literal

from babel.dates import get_day_names, get_month_names

Kind = Literal["date", "clock", "month", "step", "number", "text", "empty"]
"""A month or a quarter has no year. A step is a label that counts, such as Week 3, FY2024 or 1950-51."""

_LANGUAGES = ("en", "es", "de", "fr", "it", "pt", "nl")
_NAMES = [get_month_names(width, locale=each) for each in _LANGUAGES for width in ("abbreviated", "wide")]
MONTHS = {"sept": 9, "mrz": 3} | {each[n].casefold().rstrip("."): n for each in _NAMES for n in each}
_DAYS = {name.casefold() for each in _LANGUAGES for name in get_day_names("wide", locale=each).values()}
_DATE_WORDS = {*MONTHS, *_DAYS, *(day[:3] for day in _DAYS), "st", "nd", "rd", "th", "de", "of"}
FIRST_MONTHS = {f"{name}{end}": n for name, n in MONTHS.items() for end in ("", ".")}
FIRST_MONTHS |= {f"m{n:02}": n for n in range(1, 13)}
FIRST_MONTHS |= {f"{name}{n + 1}": 3 * n + 1 for name in ("q", "q0", "qtr") for n in range(4)}
_NO_NUMBER = "? : na n/a n.a. nan nd n.d. n/d <na> null nil none missing \\n"
_MISSING = {"", *_NO_NUMBER.split(), "#n/a", "#nv", "#n/d", "#value!", "#div/0!", "#num!", "#ref!"}
_CURRENCY = r"(?:[A-Z]{0,2}[$€£¥₹]|USD|EUR|GBP|CHF)"
# Eurostat's letters come in the order of the alphabet, which keeps most units out.
_FLAG = r" (?=[a-z])(?!bn)b?c?d?e?f?i?n?p?r?s?u?z?| [AF]| ?[perPER]| ?[(\[][a-zA-Z]{1,2}[)\]]| ?[*†#]+"
NUMBER = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+−–])?\s?{_CURRENCY}?\s?(?P<inner>[-−–])?"
    r"(?P<digits>\d+|\d*[.,]\d+|\d+[.,]|\d{1,3}(?:[ '’\u00a0\u202f\u2009]\d{3})+(?:[.,]\d+)?"
    r"|\d{1,3}(?P<group>[.,])(?:\d{2,3}(?P=group))*\d{3}(?:(?!(?P=group))[.,]\d*)?)"
    r"(?P<exponent>[eE][-+]?\d+)?"
    rf"\s?(?P<unit>[%KkMB])?\s?{_CURRENCY}?(?P<trailing>-)?(?(open)\))(?P<flag>(?<!,)(?:{_FLAG}))?",
)
CLOCK = re.compile(
    r"(?i)(?:(?:^|[T_\s,]+(?:at )?)(?=\d\d?:)|(?<=\d)[T_ ](?=\d\d?\.\d\d)|(?<=\d{8})[T_\s](?=\d{4}))"
    r"(?P<hour>\d\d?)[:.]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d(?:[.,]\d+)?))?"
    r"\s?(?:(?P<half>[ap])\.?\s?m\.?)?\s?(?P<zone>Z|UTC|GMT|[-+]\d\d:?\d\d|[-+]\d\d)?$"
)
YEAR = re.compile(rf"(?:X|YR?)?([12]\d{{3}})(?:\.0| \[\w+\]|{_FLAG})?")
COMPACT_DATE = re.compile(r"(1[6-9]|2[01])\d\d(0[1-9]|1[0-2])([0-3]\d)?")
PERIOD = re.compile(
    r"(?i)(?P<year>\d{4})[-/ _]?(?P<unit>[MQTHSW])(?P<count>\d\d?)"
    r"|(?P<unit2>[QTHS])(?P<count2>\d)[-/ _]?(?P<year2>\d{4})"
)
WORD = re.compile(r"[^\W\d_]+")
TIME_NAME = re.compile("(?i)(dat[eu]|time|year|period|month|day|fecha|año|jahr|année|epoch|^yr$|^ds$)(?!ly)")
_YEAR_AND_MONTH = r"\d{4}[-/]\d\d?|\d\d?[-/]\d{4}|\d{4}年\d\d?月(\d\d?日)?"
_NUMERIC_DATE = re.compile(r"\d{1,4}([-/.])\s?\d{1,2}\1\s?\d{1,4}\.?|" + _YEAR_AND_MONTH)
_DOTTED_MONTH = re.compile(r"([12]\d{3})[.,](0[1-9]|1[0-2]?)")
_DOTTED_CLOCK = re.compile(r"[012]?\d\.([0-5]\d)\.[0-5]\d")
_SPAN = re.compile(r"([12]\d{3})[-/–](\d\d|[12]\d{3})")
_COUNT = re.compile(r"\d+(?:st|nd|rd|th)?|\b[IV]+\b")
_COUNTS_TIME = re.compile(r"(?<![a-z])(?:[fc]y|year|period|month|week|wk|day)(?![a-z])", re.IGNORECASE)


def sample(items: list[Any]) -> list[Any]:
    return items[:: 1 + len(items) // 300]


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING or not cell.strip(".…-–—*") or cell.startswith(": ")


def dotted_months(cells: list[str]) -> list[str]:
    """`2018.01`, `2018.02` and so on, as dates; or else nothing. A spreadsheet makes October `2018.1`."""
    if not all(map(_DOTTED_MONTH.fullmatch, cells)):
        return []
    months = [f"{cell[:4]}-{cell[5:].ljust(2, '0')}" for cell in cells]
    return months if len({month[-2:] for month in months}) >= 3 else []


@functools.lru_cache(2**14)
def kind(cell: str) -> Kind:
    """A year or 20180105 is a number until its column says otherwise."""
    if is_missing(cell):
        return "empty"
    if not (day := CLOCK.sub("", cell)):
        return "clock"
    if _NUMERIC_DATE.fullmatch(day) or PERIOD.fullmatch(day) or (day != cell and re.fullmatch(r"\d{8}", day)):
        return "date"
    words, numbers = set(WORD.findall(day.casefold())), re.findall(r"\d+", day)
    is_spelled = words & MONTHS.keys() and words <= _DATE_WORDS and not re.search(r"[;|\t]|\d[.,]\d", day)
    if is_spelled and len(numbers) <= 2 and max(map(len, numbers), default=0) in (2, 4):
        return "date"
    return "number" if NUMBER.fullmatch(cell) else "month" if cell.casefold() in FIRST_MONTHS else "text"


def is_value(cell: str) -> bool:
    return kind(cell) in ("number", "date", "clock")


def kind_of(cells: list[str]) -> Kind:
    """The kind of most cells, unless the column as a whole shows another, as labels that count do."""
    present = sample([cell for cell in cells if not is_missing(cell)])
    counts, spans = Counter(map(kind, present or [""])), [*filter(None, map(_SPAN.fullmatch, present))]
    if len(spans) > (len(present) + 1) / 2 and len({(int(at[2]) - int(at[1])) % 100 for at in spans}) == 1:
        return "step"
    if all(map(_DOTTED_CLOCK.fullmatch, present)) and any(".00." in cell for cell in cells):
        return "clock"
    if counts["date"] > 3:  # years among quarters or months are dates too
        counts = Counter("date" if YEAR.fullmatch(cell) else kind(cell) for cell in present)
    usual, count = counts.most_common(1)[0]
    if usual != "text" and count > len(present) / 2:
        return usual
    forms = [_COUNT.sub("\0", cell) for cell in present]  # labels that count differ only in their numbers
    commonest = Counter(forms).most_common(1)[0][0]
    counted = [cell for cell, form in zip(present, forms, strict=True) if form == commonest != cell]
    distinct = counted if all(map(_COUNTS_TIME.search, counted)) else set(counted)
    return "step" if len(distinct) > 0.6 * len(present) else "text"
