"""The report: one page that needs no other file."""

import base64
import itertools
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from evornn.report import formats, paths
from evornn.report.catalogue import Item, Study, load_study
from evornn.report.verdicts import load_claims, versions

_PAGE = Path(__file__).with_name("page")


def template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_PAGE),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(name)


def render(scale: str, studies: list[str], folder: Path) -> str:
    claims = pd.read_csv(folder / "claims.csv")
    chapters = [
        _chapter(load_study(name), claims[claims["study"] == name], scale, folder) for name in studies
    ]
    return template("report.html").render(scale=scale, chapters=chapters)


def _chapter(study: Study, claims: pd.DataFrame, scale: str, folder: Path) -> dict[str, Any]:
    places = {name: claim.place for claim in load_claims(study.name) for name, _, _ in versions(claim)}
    items = {
        name: shown_item(study.name, name, item, folder / study.name)
        | {
            "target": paths.ITEM.format(scale=scale, study=study.name, item=name)
            + paths.SUFFIXES[item.kind][0]
        }
        for name, item in study.items.items()
    }
    runs = pd.read_csv(folder / study.name / "runs.csv", usecols=["method", "protocol"])
    flips = pd.read_csv(folder / study.name / "sensitivity.csv", dtype={"flipped": bool})
    return {
        "study": study,
        "runs": len(runs),
        "methods": [method for name, method in study.methods.items() if name in set(runs["method"])],
        "claims": [
            {
                "id": name,
                "statement": rows["statement"].iloc[0],
                "place": places[name],
                "by_protocol": {row.protocol: row for row in rows.itertuples()},
            }
            for name, rows in claims.groupby("claim", sort=False)
        ],
        "named": items,
        "sections": {
            section: [item for item in items.values() if item["section"] == section]
            for section in ("results", "paper_tables", "paper_figures", "checks")
        },
        "protocols_run": set(runs["protocol"]),
        "flips": {
            key: list(rows["claim"])
            for key, rows in flips[flips["flipped"]].groupby(["choice", "alternative"])
        },
    }


def shown_item(study: str, name: str, item: Item, folder: Path) -> dict[str, Any]:
    file = folder / (name + paths.SUFFIXES[item.kind][0])
    shown: dict[str, Any] = {
        "id": f"{study}-{name}",
        "kind": item.kind,
        "title": item.title,
        "caption": item.caption,
        "section": f"paper_{item.kind}s" if item.in_paper else item.section,
    }
    if item.kind == "figure":
        return shown | {"image": base64.b64encode(file.read_bytes()).decode()}
    if item.kind == "text":
        return shown | {"paragraphs": file.read_text("utf-8").splitlines()}
    return shown | shown_table(pd.read_csv(file, keep_default_na=False, na_values=[""]))


def shown_table(table: pd.DataFrame, digits: int = 3) -> dict[str, Any]:
    header, rows, numeric = formats.cells(table, digits)
    # A rule marks each change in the first column.
    starts = [False, *(above[0] != row[0] for above, row in itertools.pairwise(rows))]
    grouped = sum(starts) < len(rows) / 2
    return {"header": header, "rows": rows, "numeric": numeric, "starts": starts if grouped else []}
