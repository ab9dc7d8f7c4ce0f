"""What a cell looks like, before its column settles what it means."""

import functools
import re

from babel.dates import get_day_names, get_month_names

_MISSING = {
    "", ".", "..", "...", "…", "-", "--", "–", "—", "?", ":", "*", "na", "n/a", "n.a.", "nan", "nd", "n.d.",
    "n/d", "<na>", "null", "nil", "none", "missing", "#n/a", "#nv", "#n/d",
    "#value!", "#div/0!", "#num!", "#ref!", "\\n",
}  # fmt: skip
_LANGUAGES = ("en", "es", "de", "fr", "it", "pt", "nl")
CURRENCY = r"(?:[A-Z]{0,2}[$€£¥₹]|USD|EUR|GBP|CHF)"
NUMBER = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+−–])?\s?{CURRENCY}?\s?(?P<inner>[-−–])?"
    r"(?P<digits>\d[\d.,]*|[.,]\d+|\d{1,3}(?:[ '’\u00a0\u202f\u2009]\d{3})+(?:[.,]\d+)?)"
    r"(?P<exponent>[eE][-+]?\d+)?"
    rf"\s?(?P<unit>[%KkMB])?\s?{CURRENCY}?(?P<trailing>-)?(?(open)\))",
)
CLOCK = re.compile(
    r"(?:^|[T_\s,]+(?:at )?)(?:(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s?(?:([ap])\.?\s?m\.?)?"
    r"|(?<=\d{8}.)(\d\d)(\d\d)(\d\d)?)"
    r"\s?(Z|UTC|GMT|[-+]\d\d:?\d\d|[-+]\d\d)?$",
    re.IGNORECASE,
)
_NUMERIC_DATE = re.compile(
    r"\d{1,4}([-/.])\s?\d{1,2}\1\s?\d{1,4}\.?|\d{4}[-/]\d\d?|\d\d?[-/]\d{4}|\d{4}年\d\d?月(\d\d?日)?"
)
PERIOD = re.compile(
    r"(?P<year>\d{4})[-/ _]?(?P<unit>[MQTHSW])(?P<count>\d\d?)"
    r"|(?P<unit2>[QTHS])(?P<count2>\d)[-/ _]?(?P<year2>\d{4})",
    re.I,
)
WORD = re.compile(r"[^\W\d_]+")


@functools.cache
def month_numbers() -> dict[str, int]:
    return {"sept": 9, "mrz": 3} | {
        name.casefold().rstrip("."): number
        for language in _LANGUAGES
        for width in ("abbreviated", "wide")
        for number, name in get_month_names(width, locale=language).items()
    }


@functools.cache
def filler_words() -> set[str]:
    days = {
        name.casefold() for language in _LANGUAGES for name in get_day_names("wide", locale=language).values()
    }
    return days | {day[:3] for day in days} | {"st", "nd", "rd", "th", "de", "of"}


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING


def is_date(cell: str) -> bool:
    """Written as one. A year or 20180105 is a number until its column says otherwise."""
    day = CLOCK.sub("", cell)
    if (
        _NUMERIC_DATE.fullmatch(day)
        or PERIOD.fullmatch(day)
        or (day != cell and len(day) == 8 and day.isdigit())
    ):
        return True
    words = set(WORD.findall(day.casefold()))
    if not words or len(day) > 45 or not re.search(r"\d\d", day) or re.search(r"[;|\t]|\d[.,]\d", day):
        return False
    named = bool(words & month_numbers().keys()) and words <= month_numbers().keys() | filler_words()
    return named and len(re.findall(r"\d+", day)) <= 2


def is_clock(cell: str) -> bool:
    return bool(CLOCK.match(cell))


def is_number(cell: str) -> bool:
    found = NUMBER.fullmatch(cell)
    if not found:
        return False
    marks = re.findall(r"[.,]", found["digits"])
    return len(marks) < 2 or bool(
        re.fullmatch(r"\d{1,3}(?:([.,])\d{2,3}(?:\1\d{2,3})*)(?:(?!\1)[.,]\d*)?", found["digits"])
    )


def is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell) or is_clock(cell)
