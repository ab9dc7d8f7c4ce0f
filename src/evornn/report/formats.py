"""A table as text. Whatever is in a cell stays text."""

import math
import re
from collections.abc import Iterable

import pandas as pd

_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
}
_LATEX |= {
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "α": r"$\alpha$",
    "×": r"$\times$",
    "±": r"$\pm$",
}
_LATEX |= {character: "\\" + character for character in "&%$#_{}"}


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


def cell(value: object, digits: int) -> str:
    if value is None or value is pd.NA:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return number(value, digits) if isinstance(value, float) else " ".join(str(value).split())


def cells(table: pd.DataFrame, digits: int = 3) -> tuple[list[str], list[list[str]], list[bool]]:
    """The header, the rows, and which columns are numbers."""
    header = [str(name).replace("_", " ") for name in table.columns]
    rows = [[cell(value, digits) for value in row] for row in table.astype(object).itertuples(index=False)]
    return header, rows, [dtype.kind in "iuf" for dtype in table.dtypes]


def markdown(table: pd.DataFrame, title: str = "", caption: str = "") -> str:
    def escape(text: str) -> str:
        return re.sub(r"([\\`*\[\]<>|&]|\b_|_\b)", r"\\\1", text)

    header, rows, numeric = cells(table)
    lines = [
        list(map(escape, header)),
        ["---:" if right else "---" for right in numeric],
        *(list(map(escape, row)) for row in rows),
    ]
    lead = f"**{escape(title)}.** {escape(caption)}\n\n" if title else ""
    return lead + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def latex(table: pd.DataFrame, title: str, caption: str) -> str:
    """Needs the packages booktabs and longtable."""

    def escape(text: str) -> str:
        return "".join(_LATEX.get(character, character) for character in text)

    def line(texts: list[str]) -> str:
        return " & ".join(map(escape, texts)) + r" \\"

    header, rows, numeric = cells(table)
    lines = [
        r"\begin{longtable}{" + "".join("r" if right else "l" for right in numeric) + "}",
        rf"\caption{{{escape(title)}. {escape(caption)}}} \\",
        r"\toprule",
        line(header),
        r"\midrule",
        r"\endhead",
        *map(line, rows),
        r"\bottomrule",
        r"\end{longtable}",
    ]
    return "\n".join(lines) + "\n"
