"""A layout's panels as HTML."""

import html
import re

import pandas as pd

from evornn.report.tables.layout import Cell, Markup, Panel
from evornn.report.tables.styled import styler

_MARKUP = Markup(
    html.escape, lambda exponent: f"×10<sup>{exponent.replace('-', '−')}</sup>", "<b>{}</b>".format
)
_LONG = 40
"""A cell of more characters than this wraps."""


def render(panel: Panel, name: str) -> str:
    """`name` must be unique on the page."""
    rows = [[cell.written(_MARKUP) for cell in row.cells] for row in panel.rows]
    for cells, row in zip(rows, panel.rows, strict=True):
        cells[0] = f"<i>{html.escape(row.heading)}</i>" if row.heading else cells[0]
    names = [
        f'<div class="n">{html.escape(each.name)}</div>' if each.numeric else html.escape(each.name)
        for each in panel.columns
    ]
    groups = [each.group and f'<div class="group">{html.escape(each.group)}</div>' for each in panel.columns]
    numeric = [column.numeric for column in panel.columns]
    classes = [
        [_classes(*pair, row.rule) for pair in zip(row.cells, numeric, strict=True)] for row in panel.rows
    ]
    table = styler(rows, names, groups)
    table.set_td_classes(pd.DataFrame(classes, columns=table.columns)).set_uuid(name)
    table.cell_ids = False
    # Styler's own classes and empty style sheet would double the page's tables in size.
    unused = r'(?s)^.*?(?=<table)|(?<=<td class=")data row\d+ col\d+ ?|\n +(?=<t[dh] )'
    return re.sub(unused, "", table.to_html()).replace(' class="" ', "")


def _classes(cell: Cell, numeric: bool, rule: bool) -> str:
    applies = {"n": numeric, "long": len(cell.template) > _LONG, "start": rule}
    return " ".join(name for name in applies if applies[name])
