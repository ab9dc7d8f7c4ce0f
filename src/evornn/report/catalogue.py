"""What each study's folder declares: its paper, its methods, its items and its choices."""

import functools
from pathlib import Path
from typing import Any, Literal

import yaml
from pydantic import Field

from evornn.contracts import Section
from evornn.location import PACKAGE

STUDIES = PACKAGE / "studies"
FAST_LOADER: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Selection(Section):
    """Which conditions. An absent key selects all; the protocol `alternatives` selects every `paper+...`."""

    experiments: list[str] | None = None
    protocols: list[str] | None = None
    series: list[str] | None = None
    methods: list[str] | None = None

    def includes(self, experiment: str, protocol: str, series: str, method: str) -> bool:
        asked = zip(
            (self.experiments, self.protocols, self.series, self.methods),
            (experiment, "alternatives" if "+" in protocol else protocol, series, method),
            strict=True,
        )
        return all(allowed is None or name in allowed for allowed, name in asked)


class Needs(Section):
    """All that an item may read, and so all that it waits for."""

    runs: Selection | None = None
    setups: Selection | None = None
    tuning: Selection | None = None
    series: bool = False
    controls: bool = False
    claims: bool = False
    tables: list[str] = Field(default_factory=list)


class Item(Section):
    kind: Literal["table", "figure", "text"]
    title: str = ""
    caption: str = ""
    make: str
    """`module.function`, in the study's folder or, starting with `report.`, in evornn.report."""
    needs: Needs = Needs()
    options: dict[str, Any] = Field(default_factory=dict)
    """Further arguments of the function."""
    in_paper: bool = False
    section: Literal["lead", "results", "checks"] = "results"
    """Where the page shows an item that is not the paper's."""

    def module(self, study: str) -> str:
        module = self.make.rpartition(".")[0]
        return f"evornn.{module}" if module.startswith("report.") else f"evornn.studies.{study}.{module}"


class Method(Section):
    label: str
    meaning: str
    colour: str


class Alternative(Section):
    text: str
    set: dict[str, Any] = Field(default_factory=dict)
    """The settings that it changes. Without them it is listed and not run."""


class Choice(Section):
    id: str
    question: str
    paper: str
    reading: str
    why: str
    fair: str = ""
    experiments: list[str] | None = None
    """Where its alternatives run; by default, everywhere."""
    alternatives: dict[str, Alternative] = Field(default_factory=dict)

    def protocol(self, alternative: str) -> str:
        return f"paper+{self.id}={alternative}"


class Study(Section):
    name: str
    is_paper: bool = True
    """Otherwise it has no claims, choices, controls or published values."""
    in_report: bool = True
    short: str
    title: str
    citation: str = ""
    about: str = ""
    methods: dict[str, Method]
    items: dict[str, Item]
    choices: list[Choice]


def study_names() -> list[str]:
    return sorted(path.parent.name for path in STUDIES.glob("*/study.yaml"))


def paper_names() -> list[str]:
    return [name for name in study_names() if load_study(name).is_paper]


def read_yaml(path: Path) -> Any:
    return yaml.load(path.read_bytes(), FAST_LOADER)


@functools.cache
def load_study(name: str) -> Study:
    own, shared = read_yaml(STUDIES / name / "study.yaml"), read_yaml(STUDIES / "shared.yaml")
    if not own.get("is_paper", True):  # it has methods of several papers, under the same names and colours
        own["methods"] = read_yaml(STUDIES / "trainers.yaml")
        return Study(name=name, choices=[], **own)
    for part in ("methods", "items"):
        own[part] |= {key: value for key, value in shared[part].items() if key not in own[part]}
    return Study(name=name, choices=read_yaml(STUDIES / name / "choices.yaml"), **own)
