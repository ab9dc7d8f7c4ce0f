"""A table in its study's layout, and as Markdown and LaTeX."""

import re
from pathlib import Path

from evornn.declarations import Study
from evornn.report.tables import latex, markdown
from evornn.report.tables.arranging import general, read
from evornn.report.tables.layout import Layout
from evornn.studies import study_module

_NUMBERED = re.compile(r"(Table \d+): (.*)")


def arranged(study: Study, name: str, csv: Path) -> Layout:
    item, table = study.items[name], read(csv)
    if not item.layout or table.empty:
        return general(table, study)
    layout: Layout = getattr(study_module(study.name, "layouts"), item.layout)(table, study)
    return layout


def markdown_and_latex(study: Study, name: str, csv: Path) -> tuple[str, str]:
    item, layout = study.items[name], arranged(study, name, csv)
    title, caption = item.title, item.caption
    if numbered := _NUMBERED.fullmatch(title):  # LaTeX gives it a number of its own
        title, caption = numbered[2], f"After the paper's {numbered[1]}. {caption}"
    title = f"{title[:1].upper()}{title[1:]} ({study.short})"
    return (
        markdown.render(layout, item.title, item.caption),
        latex.render(layout, f"tab:{study.name}-{name}", title, caption),
    )
