"""Fills the article's written prose with numbers from the runs. docs/architecture.md describes its files.

The source is Markdown with Jinja, a sentence on each line. A conclusion stands inside `{% if check %}`.
"""

import importlib
import math
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple

import jinja2

from evornn.report import formats
from evornn.report.catalogue import STUDIES
from evornn.report.facts import Facts
from evornn.report.sources import Sources

_LINK = re.compile(r"\[([^\]]+)\]\(([^)]+)\)")


class Line(NamedTuple):
    source: str
    text: str
    left_out: Literal["", "its figures were not run", "the runs do not bear it out"] = ""


def _readable(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        raise LookupError("a figure is not finite")
    return formats.rounded(value) if isinstance(value, int | float) or hasattr(value, "dtype") else value


_ENVIRONMENT = jinja2.Environment(undefined=jinja2.StrictUndefined, finalize=_readable)
_ENVIRONMENT.filters["percent"] = lambda share: f"{100 * share:.0f}%"
_ENVIRONMENT.filters["or_none"] = lambda count: count or "none"


def lines(source: Path, names: Mapping[str, Any], conclude: bool = True) -> Iterator[Line]:
    for line in source.read_text("utf-8").splitlines():
        try:
            text = _ENVIRONMENT.from_string(line).render(names) if conclude or "{% if" not in line else ""
        except (LookupError, jinja2.UndefinedError):
            yield Line(line, "", "its figures were not run")
        else:
            yield Line(line, text, "the runs do not bear it out" if line and not text.strip() else "")


def paragraphs(filled: Iterator[Line]) -> list[str]:
    text = "\n".join(line.text for line in filled if not line.left_out)
    return [" ".join(block.split()) for block in re.split(r"\n{2,}", text) if block.strip()]


def facts_of(sources: Sources) -> Facts:
    module = importlib.import_module(f"evornn.studies.{sources.study}.findings")
    facts: Facts = module.Findings(sources)
    return facts


def chapter(sources: Sources) -> Iterator[Line]:
    facts = facts_of(sources)
    names = {name: getattr(facts, name) for name in dir(facts) if not name.startswith("_")}
    return lines(STUDIES / sources.study / "findings.md", names, not sources.analysis.too_small)


def findings(sources: Sources) -> list[str]:
    return paragraphs(chapter(sources))


def relinked(markdown: str, move: Callable[[str], str | None]) -> str:
    """Where `move` gives no new target, a link becomes its text."""
    return _LINK.sub(lambda link: f"[{link[1]}]({to})" if (to := move(link[2])) else link[1], markdown)


def plain(markdown: str) -> str:
    return relinked(markdown, lambda _: None).replace("**", "").removeprefix("### ")
