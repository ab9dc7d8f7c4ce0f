"""What all our pages share: the templates, and how an item is shown."""

import base64
from pathlib import Path
from typing import Any

import jinja2

from evornn.declarations import SUFFIXES, Study
from evornn.pages.tables import arranged
from evornn.report.tables import html
from evornn.report.tables.layout import Layout

_PAGE = Path(__file__).with_name("templates")
_MOST_ROWS = 36
"""A longer table scrolls within its box."""


def template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_PAGE),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(name)


def shown_item(study: Study, name: str, folder: Path) -> dict[str, Any]:
    item = study.items[name]
    file = folder / (name + SUFFIXES[item.kind])
    shown: dict[str, Any] = {
        "id": f"{study.name}-{name}",
        "kind": item.kind,
        "title": item.title,
        "caption": item.caption,
        "section": f"paper_{item.kind}s" if item.in_paper else item.section,
    }
    if item.kind == "figure":
        return shown | {"image": embedded(file)}
    if item.kind == "text":
        return shown | {"paragraphs": file.read_text("utf-8").splitlines()}
    return shown | shown_table(arranged(study, name, file), shown["id"])


def embedded(svg: Path) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.read_bytes()).decode()}"


def shown_table(layout: Layout, name: str) -> dict[str, Any]:
    tables = [html.render(panel, f"{name}-{place}") for place, panel in enumerate(layout.panels)]
    is_long = sum(len(panel.rows) for panel in layout.panels) > _MOST_ROWS
    return {"tables": tables, "notes": layout.notes, "is_long": is_long}
