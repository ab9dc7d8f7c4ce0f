"""The report: one page that needs no other file."""

import base64
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from evornn.report import stored
from evornn.report.catalogue import SUFFIXES, Study, load_study
from evornn.report.tables import html
from evornn.report.tables.arranging import arranged
from evornn.report.tables.layout import Layout
from evornn.report.trace import trace
from evornn.report.verdicts import load_statements

_PAGE = Path(__file__).with_name("page")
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


def render(scale: str, items: dict[str, dict[str, Any]], folder: Path) -> str:
    """`items` has those that were made of each study, with the origin of each.

    The reference's page links to its figures, which would otherwise be in the repository twice.
    """
    provenance = stored.read_provenance(stored.folder()) if scale == stored.REBUILT else None
    run_at = provenance["scale"] if provenance else scale
    chapters = [
        _chapter(load_study(name), made, run_at, folder, bool(provenance)) for name, made in items.items()
    ]
    return template("report.html").render(scale=run_at, chapters=chapters, provenance=provenance)


def _chapter(study: Study, made: dict[str, Any], scale: str, folder: Path, linked: bool) -> dict[str, Any]:
    items = {}
    for name, item in ((name, study.items[name]) for name in made):
        file = f"{study.name}/{name}{SUFFIXES[item.kind]}"
        items[name] = shown_item(study, name, folder / study.name)
        items[name] |= {"trace": trace(study, name, scale, made[name])} | ({"image": file} if linked else {})
    runs = pd.read_csv(folder / study.name / "runs.csv", usecols=["method", "protocol"])
    return {
        "study": study,
        "runs": len(runs),
        "methods": [method for name, method in study.methods.items() if name in set(runs["method"])],
        "named": items,
        "sections": {
            section: [item for item in items.values() if item["section"] == section]
            for section in ("results", "paper_tables", "paper_figures", "checks")
        },
        "protocols_run": set(runs["protocol"]),
    } | (_verdicts(study.name, folder / study.name) if study.is_paper else {})


def _verdicts(study: str, folder: Path) -> dict[str, Any]:
    places = {each.id: each.claim.place for each in load_statements(study)}
    flips = pd.read_csv(folder / "sensitivity.csv", dtype={"flipped": bool})
    return {
        "claims": [
            {
                "id": name,
                "statement": rows["statement"].iloc[0],
                "place": places[name],
                "is_main": rows["main"].iloc[0],
                "by_protocol": {row.protocol: row for row in rows.itertuples()},
            }
            for name, rows in pd.read_csv(folder / "claims.csv").groupby("claim", sort=False)
        ],
        "flips": {
            key: list(rows["claim"])
            for key, rows in flips[flips["flipped"]].groupby(["choice", "alternative"])
        },
    }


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
        return shown | {"image": f"data:image/svg+xml;base64,{base64.b64encode(file.read_bytes()).decode()}"}
    if item.kind == "text":
        return shown | {"paragraphs": file.read_text("utf-8").splitlines()}
    return shown | shown_table(arranged(study, name, file), shown["id"])


def shown_table(layout: Layout, name: str) -> dict[str, Any]:
    tables = [html.render(panel, f"{name}-{place}") for place, panel in enumerate(layout.panels)]
    is_long = sum(len(panel.rows) for panel in layout.panels) > _MOST_ROWS
    return {"tables": tables, "notes": layout.notes, "is_long": is_long}
