"""Numbers and other values as plain text."""

import math
from collections.abc import Iterable

import pandas as pd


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


def span(values: Iterable[float]) -> str:
    ends = dict.fromkeys(map(number, (min(values := list(values)), max(values))))
    return " to ".join(ends)


def cell(value: object) -> str:
    if value is None or value is pd.NA:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return number(value) if isinstance(value, float) else " ".join(str(value).split())
