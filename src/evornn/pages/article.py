"""The report: an article with its evidence folded beneath it, as one page that needs no other file."""

import functools
from collections.abc import Collection
from pathlib import Path, PurePosixPath
from typing import Any

import pandas as pd
from markdown_it import MarkdownIt

from evornn.declarations import SUFFIXES, Study, study_as_run
from evornn.pages import evidence, html, overall, prose
from evornn.pages.trace import trace
from evornn.records import stored
from evornn.report import formats

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_OPENING_FIGURE = "arena-kinds_of_problem"
_FRAGMENTS = {"claims": "claim", "sensitivity": "choice"}
"""`claims.csv#name` links to a claim, and `sensitivity.md#name` to a choice. Any other links to its item."""


def render(scale: str, items: dict[str, dict[str, Any]], folder: Path) -> str:
    """`items` has the tables, figures and texts that were made of each study, with the origin of each.

    The reference's page links to its figures, which would otherwise be in the repository twice.
    """
    provenance = stored.read_provenance(stored.folder()) if scale == stored.REBUILT else None
    run_at = provenance["scale"] if provenance else scale
    studies = [study_as_run(name, provenance) for name in items]
    studies.sort(key=lambda study: (not study.is_paper, study.name[-4:]))
    chapters = [_chapter(study, items[study.name], run_at, folder, bool(provenance)) for study in studies]
    anchors = {anchor for chapter in chapters for anchor in chapter["anchors"]}
    parts = {
        name: prose.paragraphs(overall.part(name, folder, list(items), conclude=run_at != "quick"))
        for name in overall.PARTS
    }
    overview = folder / "overview.svg"
    has_papers = any(study.is_paper for study in studies)
    shown = (item for chapter in chapters for item in chapter["sections"]["results"])
    return html.template("report.html").render(
        scale=run_at,
        chapters=chapters,
        provenance=provenance,
        overall=parts,
        opening=next((item for item in shown if item["id"] == _OPENING_FIGURE), None),
        overview=has_papers and (overview.name if provenance else html.embedded(overview)),
        prose=functools.partial(_prose, anchors),
        number=formats.number,
    )


def anchor(target: str, study: str = "") -> str:
    """The place on the page of a file that the prose links to."""
    file, _, fragment = target.partition("#")
    path = PurePosixPath(study, file)
    place = [_FRAGMENTS[path.stem], fragment] if fragment and path.stem in _FRAGMENTS else [path.stem]
    return "-".join([path.parent.name, *place])


def _prose(anchors: Collection[str], paragraphs: list[str], study: str = "") -> str:
    def move(target: str) -> str | None:
        return f"#{anchor(target, study)}" if anchor(target, study) in anchors else None

    return str(_MARKDOWN.render(prose.relinked("\n\n".join(paragraphs), move)))


def _chapter(study: Study, made: dict[str, Any], scale: str, folder: Path, linked: bool) -> dict[str, Any]:
    items, own = {}, folder / study.name
    for name, item in ((name, study.items[name]) for name in made):
        file = f"{study.name}/{name}{SUFFIXES[item.kind]}"
        items[name] = html.shown_item(study, name, own)
        items[name] |= {"trace": trace(study, name, scale, made[name])} | ({"image": file} if linked else {})
    runs = pd.read_csv(own / "runs.csv", usecols=["method", "protocol"])
    claims = evidence.claims(study, own) if study.is_paper else []
    folded = [item for name, item in items.items() if name not in study.featured and item["kind"] != "text"]
    return {
        "study": study,
        "runs": len(runs),
        "methods": [method for name, method in study.methods.items() if name in set(runs["method"])],
        "findings": (own / "findings.md").read_text("utf-8").split("\n\n"),
        "description": items["description"]["paragraphs"] if "description" in items else [],
        "featured": [items[name] for name in study.featured if name in items],
        "sections": {
            section: [item for item in folded if item["section"] == section]
            for section in ("paper_tables", "paper_figures", "results", "checks")
        },
        "claims": claims,
        "flips": _flips(own) if study.choices else {},
        "protocols_run": set(runs["protocol"]),
        "anchors": [
            *(item["id"] for item in items.values()),
            *(f"{study.name}-claim-{claim['statement'].id}" for claim in claims),
            *(f"{study.name}-choice-{choice.id}" for choice in study.choices),
        ],
    }


def _flips(folder: Path) -> dict[Any, list[str]]:
    """The claims whose verdict each alternative changes."""
    flips = pd.read_csv(folder / "sensitivity.csv", dtype={"flipped": bool})
    flipped = flips[flips["flipped"]].groupby(["choice", "alternative"])
    return {key: list(rows["claim"]) for key, rows in flipped}
