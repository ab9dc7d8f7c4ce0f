"""All that the Snakefile needs from the package."""

import os
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from evornn.errors import UserError
from evornn.pipeline.config import SCALES, Config
from evornn.pipeline.design import Design
from evornn.pipeline.plan import Job, Plan
from evornn.report import paths
from evornn.report.catalogue import load_study, study_names


class Workflow:
    def __init__(self, folder: str | Path, overrides: Mapping[str, Any]) -> None:
        """Validates the config at every scale, since any path may be asked for."""
        config = Config(Path(folder), overrides)
        self.scale = config.scale
        self.report = paths.REPORT.format(scale=config.scale)
        self._designs = {
            scale: [Design(load_study(name), study) for name, study in config.studies(scale).items()]
            for scale in SCALES
        }
        if not self._designs[config.scale]:
            raise UserError("config: every study is switched off.")
        self._plans: dict[str, Plan] = {}

    def plan(self, scale: str) -> Plan:
        if scale not in self._plans:
            self._plans[scale] = Plan(scale, self._designs[scale])
        return self._plans[scale]

    def inputs(self, pattern: str) -> Callable[[Any], list[str]]:
        return lambda wildcards: self._job(pattern.format(**wildcards), wildcards.scale).inputs

    def spec(self, pattern: str) -> Callable[[Any], str]:
        """From the wildcards alone: Snakemake ignores changes in a parameter that reads `output`."""
        return lambda wildcards: self._job(pattern.format(**wildcards), wildcards.scale).spec

    def everything(self) -> list[str]:
        """Each item is named, since Snakemake would not rebuild a deleted one that the report has used."""
        return [self.report, *self.plan(self.scale).jobs[self.report].inputs]

    def _job(self, path: str, scale: str) -> Job:
        if path not in self.plan(scale).jobs:
            sys.exit(f"{path} is not a result of this config. See {paths.TARGETS.format(scale=scale)}.")
        return self.plan(scale).jobs[path]


def start(folder: str | Path, overrides: Mapping[str, Any]) -> Workflow:
    """The workflow, or an exit with one line if the config is bad."""
    # Jobs must find this interpreter even where its environment was never activated.
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    try:
        return Workflow(folder, overrides)
    except UserError as error:
        sys.exit(str(error))


def wildcard_patterns() -> dict[str, str]:
    name, span = "[a-z][a-z0-9_]*", r"\d+-\d+"
    patterns = dict.fromkeys(("experiment", "series", "network", "method"), name)
    return patterns | {
        "scale": "|".join(SCALES),
        "study": "|".join(study_names()),
        "protocol": "[a-z0-9_+=]+",
        "seeds": span,
        "trials": span,
        "search": r"\d+",
    }


def item_pattern(kind: str) -> str:
    """Matches the name of any study's item of this kind."""
    names = {
        name for study in study_names() for name, item in load_study(study).items.items() if item.kind == kind
    }
    return "|".join(sorted(names))
