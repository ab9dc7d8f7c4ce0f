"""The parts of the article that speak of all the studies: the answer, the method and the limits."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from evornn.report import prose
from evornn.report.catalogue import STUDIES, study_names
from evornn.report.sources import Sources

PARTS = ("answer", "method", "limits")
_TEXT = Path(__file__).with_name("text")


def sources_in(folder: Path, study: str) -> Sources:
    """A study's tables in a folder of results."""
    return Sources(study, {file.stem: str(file) for file in (folder / study).glob("*.csv")})


def part(name: str, folder: Path, studies: list[str], conclude: bool = True) -> Iterator[prose.Line]:
    """Its sentences know each study's facts by the study's name. A study that is left out has none."""
    facts = {
        study: prose.facts_of(sources_in(folder, study) if study in studies else Sources(study, {}))
        for study in study_names()
        if (STUDIES / study / "findings.md").exists()
    }

    def placebos() -> pd.DataFrame:
        tables = [own.rows("placebo") for study, own in facts.items() if study in studies]
        return pd.concat(tables).assign(misses=lambda rows: (rows["low"] > 1) | (rows["high"] < 1))

    def runs() -> int:
        return sum(len(facts[study].rows("runs")) for study in studies)

    return prose.lines(_TEXT / f"{name}.md", facts | {"placebos": placebos, "runs": runs}, conclude)
