"""Numbers and other values as plain text."""

import math
import numbers
from collections.abc import Iterable, Sequence

import pandas as pd

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def number(value: float, digits: int = 3) -> str:
    """Significant digits, with an exponent only where the number would be long."""
    if math.isnan(value):
        return ""
    if value == 0 or math.isinf(value):
        return f"{value:g}"
    if 1e-3 <= abs(value) < 10 ** (digits + 2):
        return f"{float(f'{value:.{digits}g}'):.12g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def rounded(value: float) -> str:
    """A number for a sentence: a count in full, and else two digits, or three between 1 and 2."""
    if isinstance(value, numbers.Integral):
        return f"{value:,}"
    digits = 3 if 1 <= abs(value) < 2 else 2
    if value and abs(value) < 1e-3:
        mantissa, exponent = f"{value:.1e}".split("e")
        return f"{mantissa}{power_of_ten(str(int(exponent)))}"
    return f"{float(f'{value:.{digits}g}'):,.0f}" if abs(value) >= 9.95 else f"{value:#.{digits}g}"


def counted(count: int, noun: str) -> str:
    """A small count in words, with its noun: "one paper", "four papers"."""
    word = _COUNTS[count] if count < len(_COUNTS) else f"{count:,}"
    return f"{word} {noun}{'s' * (count != 1)}"


def listed(parts: Sequence[str]) -> str:
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else parts[0]


def power_of_ten(exponent: str) -> str:
    return f"×10{exponent.translate(_RAISED)}"


def span(values: Iterable[float]) -> str:
    ends = dict.fromkeys(map(number, (min(values := list(values)), max(values))))
    return " to ".join(ends)


def cell(value: object) -> str:
    if value is None or value is pd.NA:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return number(value) if isinstance(value, float) else " ".join(str(value).split())
