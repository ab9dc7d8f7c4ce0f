"""The page and the files that `evornn arena` writes."""

import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from evornn.atomic import write_atomically
from evornn.declarations import load_study
from evornn.location import WORKFLOW
from evornn.pages import html
from evornn.pages.items import make as make_table
from evornn.pages.tables import markdown_and_latex
from evornn.records import tidy
from evornn.report.formats import cell
from evornn.report.notebooks import execute
from evornn.report.sources import Sources
from evornn.studies.arena import tables
from evornn.studies.arena.terms import Field

_FIGURES = ("learning_curves", "targets", "search_ranks")
_TABLES = ("ranking", "networks")
_WRITTEN = {name: name for name in ("runs.csv", "ranking.csv", "networks.csv", "ranking.tex")} | {
    "ranks.png": "search_ranks.png",
    "targets.png": "targets.png",
    "learning_curves.png": "learning_curves.png",
}
"""The files of one experiment, and their names among its items."""


def file_names(experiments: Sequence[str]) -> list[str]:
    return [*_items(experiments), "report.html"]


def make(fields: Sequence[Field], mine: Sequence[str]) -> tuple[list[dict[str, Any]], dict[str, bytes]]:
    """The sections of the page, and the contents of each file by its name."""
    with tempfile.TemporaryDirectory() as scratch:
        sections = [_section(field, mine, Path(scratch, field.experiment)) for field in fields]
        items = _items([field.experiment for field in fields])
        contents = {name: Path(scratch, item).read_bytes() for name, item in items.items()}
    page = html.template("arena.html").render(sections=sections, mine=mine)
    return sections, contents | {"report.html": page.encode()}


def _items(experiments: Sequence[str]) -> dict[str, str]:
    """The first experiment's files lie at the top, and each other's in a folder of its name."""
    return {
        f"{experiment}/{name}" if place else name: f"{experiment}/{item}"
        for place, experiment in enumerate(experiments)
        for name, item in _WRITTEN.items()
    }


def _section(field: Field, mine: Sequence[str], folder: Path) -> dict[str, Any]:
    study, files = load_study("arena"), {kind: folder / f"{kind}.csv" for kind in ("runs", "curves")}
    tidy.write(files["runs"], field.runs)
    tidy.write(files["curves"], field.curves)
    sources = Sources("arena", {"runs": str(files["runs"])})
    made = {name: make_table(sources, name) for name in _TABLES}
    for name, table in made.items():
        tidy.write(folder / f"{name}.csv", table)
    _, latex = markdown_and_latex(study, "ranking", folder / "ranking.csv")
    write_atomically(folder / "ranking.tex", latex)

    def draw(name: str) -> None:
        item = study.items[name]
        parameters = {f"{kind}_file": str(files[kind]) for kind in item.reads}
        parameters["output"] = str(folder / name)
        execute(WORKFLOW / item.notebook("arena", name), parameters, folder / f"{name}.ipynb")

    with ThreadPoolExecutor() as pool:
        list(pool.map(draw, _FIGURES))
    standings = [line for name in mine for line in tables.standing(sources, name).splitlines()]
    heading = f"{field.experiment}: {field.terms}"
    ranking = made["ranking"].map(cell).rename(columns=lambda name: name.replace("_", " "))
    shown = [html.shown_item(study, name, folder) for name in (*_FIGURES, *_TABLES)]
    return {
        "field": field,
        "standings": standings,
        "shown": [item | {"id": f"{field.experiment}-{item['id']}"} for item in shown],
        "methods": [study.methods[name] for name in field.runs["method"].unique() if name in study.methods],
        "latex": latex,
        "text": "\n".join([heading, *field.left_out, ranking.to_string(index=False), *standings]),
    }
