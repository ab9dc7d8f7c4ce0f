"""A layout as LaTeX, which needs the packages booktabs and longtable."""

import itertools
import re
from typing import Any

from evornn.report.tables.layout import Cell, Column, Layout, Markup
from evornn.report.tables.styled import styler
from evornn.report.tables.widths import GAP, Fitted, fitted, width_of

_SYMBOLS = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # this and the star would be taken as options of the line break before them
    "*": "{*}",
    "α": r"$\alpha$",
    "λ": r"$\lambda$",
    "×": r"$\times$",
    "±": r"$\pm$",
    "−": "$-$",
    "≤": r"$\le$",
    "∞": r"$\infty$",
    "†": r"$^\dagger$",
    "₂": "$_2$",
}
_MOST_LINES = 36
"""The most lines of a table that floats. A longer one breaks across pages."""
_UNBROKEN = 8
"""A block of up to this many rows stays on one page."""
_SMALLER = ("footnotesize", "scriptsize", "tiny")


def _escape(text: str) -> str:
    return re.sub(r"\s+", " ", text).translate(str.maketrans(_SYMBOLS))


_MARKUP = Markup(
    _escape, lambda exponent: rf"${{\times}}10^{{{exponent}}}$", r"\textbf{{\boldmath {}}}".format
)


def render(layout: Layout, label: str, title: str, caption: str) -> str:
    """LaTeX numbers the table, so `title` should hold no number. `caption` and the notes stand under it."""
    parts = [part for panel in layout.panels for part in fitted(panel)]
    notes = rf"{{\footnotesize\noindent {_escape(' '.join([caption, *layout.notes]))}\par}}"
    if sum(map(_lines, parts)) <= _MOST_LINES:
        heading = rf"\caption{{{_escape(title)}}}\label{{{label}}}\smallskip"
        tables = [rf"{{\centering{_table(part)}\par}}\medskip" for part in parts]
        body = tables or [r"This config gives it no rows.\par"]
        return "\n".join([r"\begin{table}[htbp]", heading, *body, notes, r"\end{table}", ""])
    first, *rest = parts
    tables = [_longtable(first, caption=_escape(title), label=label)]
    # Every longtable takes a number, so a further part gives one back. Its empty short caption is not listed.
    further = f"{_escape(title)}, continued", ""
    tables += [rf"\addtocounter{{table}}{{-1}}{_longtable(part, caption=further)}" for part in rest]
    return "\n".join([*tables, notes, r"\bigskip", ""])


def _lines(part: Fitted) -> int:
    rows = (zip(row.cells, part.widths, strict=True) for row in part.panel.rows)
    return sum(max(int(width_of(cell) // (width + 0.01)) + 1 for cell, width in row) for row in rows)


def _longtable(part: Fitted, **heading: Any) -> str:
    return rf"{{\setlength{{\LTpost}}{{1ex}}{_table(part, environment='longtable', **heading)}}}"


def _table(part: Fitted, **options: Any) -> str:
    """The table, in the largest font size at which it fits the line of the user's document."""
    columns = part.panel.columns
    headers = [_stacked(lines, column) for lines, column in zip(part.headers, columns, strict=True)]
    underlines = [rf"\cmidrule(lr){{{a + 1}-{b}}} " for group, a, b in part.panel.groups() if group]
    headers[0] = "".join(underlines) + headers[0]
    styled = styler(_rows(part, "environment" in options), headers, [_escape(each.group) for each in columns])
    alignments = "".join(map(_alignment, columns))
    table = styled.to_latex(column_format=alignments, hrules=True, multicol_align="c", **options)
    sizes = "".join(rf"\ifdim\linewidth<{part.width}em\{size}\fi" for size in _SMALLER)
    return "\n".join([rf"\small{sizes}", rf"\setlength{{\tabcolsep}}{{{GAP / 2}em}}%", table.strip()])


def _rows(part: Fitted, breaks: bool) -> list[list[str]]:
    """Styler knows no rules among the rows, so each goes before a row's first cell."""
    rows = part.panel.rows
    written = [list(map(_cell, row.cells, part.widths)) for row in rows]
    starts = [0, *(place for place, row in enumerate(rows) if row.rule), len(rows)]
    for start, end in itertools.pairwise(starts):
        for place in range(start, end):
            if heading := rows[place].heading:
                written[place][0] = rf"\rlap{{\emph{{{_escape(heading)}}}}}"
            if rows[place].rule:
                written[place][0] = "\\midrule\n" + written[place][0]
            elif breaks and place and end - start <= _UNBROKEN:
                written[place][0] = r"\nopagebreak{}" + written[place][0]
    return written


def _cell(cell: Cell, width: float) -> str:
    text = cell.written(_MARKUP)
    return rf"\parbox[t]{{{width:.1f}em}}{{\raggedright {text}\strut}}" if width_of(cell) > width else text


def _stacked(lines: list[str], column: Column) -> str:
    text = r"\\".join(map(_escape, lines))
    if len(lines) == 1:
        return text
    return rf"\begin{{tabular}}[b]{{@{{}}{_alignment(column)}@{{}}}}{text}\end{{tabular}}"


def _alignment(column: Column) -> str:
    return "r" if column.numeric else "l"
