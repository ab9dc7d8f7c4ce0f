"""All that the Snakefile needs from the package."""

import contextlib
import gc
import inspect
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from evornn.errors import UserError
from evornn.pipeline.config import TARGET_SCALES, Config
from evornn.pipeline.design import Design
from evornn.pipeline.job import Job
from evornn.pipeline.plan import Plan
from evornn.report import paths
from evornn.report.catalogue import load_study, study_names


class Workflow:
    def __init__(self, folder: str | Path, overrides: Mapping[str, Any]) -> None:
        """Validates the config at the default scale. Another is validated when a path of it is asked for."""
        self._config = Config(Path(folder), overrides)
        self.scale = self._config.scale
        self.report = paths.REPORT.format(scale=self.scale)
        self._plans: dict[str, Plan] = {}
        self.plan(self.scale)

    def plan(self, scale: str) -> Plan:
        if scale not in self._plans:
            designs = [Design(load_study(name), study) for name, study in self._config.studies(scale).items()]
            if not designs:
                raise UserError("config: every study is switched off.")
            self._plans[scale] = Plan(scale, designs)
        return self._plans[scale]

    def everything(self) -> list[str]:
        """Each item is named, since Snakemake would not rebuild a deleted one that the report has used."""
        return [self.report, *self.plan(self.scale).jobs[self.report].inputs]

    def needed_jobs(self) -> list[Job]:
        jobs, needed, waiting = self.plan(self.scale).jobs, set(), {self.report}
        while waiting:
            needed |= waiting
            waiting = {path for each in waiting for path in jobs[each].inputs if path in jobs} - needed
        return [job for path, job in jobs.items() if path in needed]

    def job(self, path: str, scale: str) -> Job:
        with one_line_errors():
            jobs = self.plan(scale).jobs
        if path not in jobs:
            sys.exit(f"{path} is not a result of this config. See {paths.TARGETS.format(scale=scale)}.")
        return jobs[path]


class JobLookup:
    """The functions of wildcards that the rule with this first output needs."""

    def __init__(self, workflow: Workflow, pattern: str, is_submitted: Callable[[], bool]) -> None:
        def job(wildcards: Any) -> Job:
            return workflow.job(pattern.format_map(dict(wildcards.items())), wildcards.scale)

        self.inputs: Callable[..., Any] = lambda wildcards: job(wildcards).inputs
        # From the wildcards alone: Snakemake ignores changes in a parameter that reads `output`.
        self.spec: Callable[..., str] = lambda wildcards: job(wildcards).spec
        self.group: Callable[..., str | None] = lambda wildcards: (
            job(wildcards).group if is_submitted() else None
        )
        self.seconds: Callable[..., int] = lambda wildcards: round(job(wildcards).cost.seconds)
        self.megabytes: Callable[..., int] = lambda wildcards, attempt: job(wildcards).megabytes(attempt)
        self.minutes: Callable[..., int] = lambda wildcards, attempt: job(wildcards).minutes(attempt)
        for function in vars(self).values():  # or Snakemake would work it out twice for each job
            function.__signature__ = inspect.signature(function)


@contextlib.contextmanager
def one_line_errors() -> Iterator[None]:
    try:
        yield
    except UserError as error:
        sys.exit(str(error))


def start(folder: str | Path, overrides: Mapping[str, Any]) -> Workflow:
    # Jobs must find this interpreter even where its environment was never activated.
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    gc.set_threshold(200_000)  # a plan is many objects and no garbage
    with one_line_errors():
        return Workflow(folder, overrides)


def wildcard_patterns() -> dict[str, str]:
    name, span = "[a-z][a-z0-9_]*", r"\d+-\d+"
    patterns = dict.fromkeys(("experiment", "series", "network", "method"), name)
    return patterns | {
        "scale": "|".join(TARGET_SCALES),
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
