"""A layout as Markdown, which tabulate sets."""

import re

import pandas as pd

from evornn.report.formats import power_of_ten
from evornn.report.tables.layout import Layout, Markup, Panel


def _escape(text: str) -> str:
    return re.sub(r"([\\`*\[\]<>|&~$]|\b_|_\b)", r"\\\1", re.sub(r"\s+", " ", text))


_MARKUP = Markup(_escape, power_of_ten, "**{}**".format)


def render(layout: Layout, title: str = "", caption: str = "") -> str:
    lead = [f"**{_escape(title)}.** {_escape(caption)}"] if title else []
    tables = [_table(panel) for panel in layout.panels] or ["This config gives it no rows."]
    notes = [_escape(" ".join(layout.notes))] if layout.notes else []
    return "\n\n".join([*lead, *tables, *notes]) + "\n"


def _table(panel: Panel) -> str:
    """Markdown has one row of headers and no rules: a group joins its columns' names, and a rule is text."""
    rows = [
        [f"*{_escape(row.heading)}*", *["───"] * (len(row.cells) - 1)]
        if row.heading
        else [cell.written(_MARKUP) for cell in row.cells]
        for row in panel.rows
    ]
    headers = [_escape(": ".join(filter(None, (each.group, each.name)))) for each in panel.columns]
    aligned = ["right" if each.numeric else "left" for each in panel.columns]
    table = pd.DataFrame(rows)
    return str(table.to_markdown(index=False, headers=headers, colalign=aligned, disable_numparse=True))
