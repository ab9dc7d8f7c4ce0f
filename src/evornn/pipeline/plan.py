"""Every job of a scale: the runs, then the tables, figures and verdicts, then the report."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from evornn.location import PACKAGE
from evornn.pipeline import cost
from evornn.pipeline.design import Design
from evornn.pipeline.job import Job
from evornn.pipeline.plan_runs import Runs, StoredRuns
from evornn.report import paths, stored
from evornn.report.catalogue import STUDIES, Item, Needs, Selection, Study

RULES = {"table": "make_table", "figure": "draw_figure", "text": "write_text"}


class Plan:
    def __init__(self, scale: str, designs: Sequence[Design]) -> None:
        self.scale = scale
        self.jobs: dict[str, Job] = {}
        """By the path of the first output."""
        for design in designs:
            _StudyPlan(self, design)
        self._add_summaries([design.study for design in designs if design.study.in_report])

    def path(self, pattern: str, **names: str) -> str:
        return pattern.format(scale=self.scale, **names)

    def item_path(self, study: str, name: str, item: Item) -> str:
        return self.path(paths.ITEM, study=study, item=name) + paths.SUFFIXES[item.kind][0]

    def _add_summaries(self, studies: list[Study]) -> None:
        claims, targets = self.path(paths.CLAIMS), self.path(paths.TARGETS)
        judged = [
            self.path(part, study=study.name)
            for part in (paths.STUDY_CLAIMS, paths.STUDY_COMPARISONS)
            for study in studies
            if study.is_paper
        ]
        self.jobs[claims] = Job("gather_claims", {}, judged)
        items = [(study.name, name, item) for study in studies for name, item in study.items.items()]
        rows = [
            {
                "study": study,
                "item": name,
                "file": f"{study}/{name}{paths.SUFFIXES[item.kind][0]}",
                "rule": RULES[item.kind],
            }
            for study, name, item in items
            if item.in_paper
        ]
        self.jobs[targets] = Job("list_targets", {"targets": rows})
        runs = [self.path(paths.STUDY_RUNS, study=study.name) for study in studies]
        self.jobs[self.path(paths.REPORT)] = Job(
            "write_report",
            {"scale": self.scale, "studies": [study.name for study in studies]},
            [*([claims] if judged else []), targets, *(self.item_path(*item) for item in items), *runs],
            files=[*STUDIES.rglob("*.yaml"), *(PACKAGE / "report" / "page").iterdir()],
        )


class _StudyPlan:
    def __init__(self, plan: Plan, design: Design) -> None:
        self._plan, self._design, self._study = plan, design, design.study
        self._runs = (StoredRuns if plan.scale == stored.REBUILT else Runs)(plan.scale, design, plan.jobs)
        self._add("export_runs", self._path(paths.STUDY_RUNS), Needs(runs=Selection()))
        if self._study.is_paper:
            self._add("judge_claims", self._path(paths.STUDY_CLAIMS), Needs(runs=Selection(), controls=True))
        for name, item in self._study.items.items():
            self._add(
                RULES[item.kind],
                plan.item_path(self._study.name, name, item),
                item.needs,
                [
                    item.module(self._study.name),
                    *(["evornn.report.drawing"] if item.kind == "figure" else []),
                ],
                name=name,
                item=item.model_dump(exclude={"needs"}),
                methods={key: method.model_dump() for key, method in self._study.methods.items()},
                setups=[each.names | {"setup": each.setup} for each in design.selected(item.needs.setups)],
            )

    def _path(self, pattern: str) -> str:
        return self._plan.path(pattern, study=self._study.name)

    def _add(self, rule: str, output: str, needs: Needs, modules: Iterable[str] = (), **details: Any) -> None:
        plan, study, folder = self._plan, self._study, STUDIES / self._study.name
        inputs, modules = self._runs.inputs(needs), list(modules)
        read = [plan.jobs[path].cost for path in inputs if path in plan.jobs]
        inputs += self._runs.series.values() if needs.series else []
        inputs += (
            [self._path(paths.STUDY_CLAIMS), self._path(paths.STUDY_COMPARISONS)] if needs.claims else []
        )
        inputs += [plan.item_path(study.name, table, study.items[table]) for table in needs.tables]
        files: list[Path] = list(folder.glob("published*.csv"))
        if study.is_paper:
            modules.append(f"evornn.studies.{study.name}.published")
        if needs.controls:  # it judges claims
            files += [folder / "claims.yaml", folder / "choices.yaml"]
        details |= {
            "study": study.name,
            "scale": plan.scale,
            "needs": needs.model_dump(exclude_defaults=True),
        }
        seconds = 4 if rule == "draw_figure" else 1
        plan.jobs[output] = Job(
            rule, details, inputs, modules, files, cost.of_reading(read, seconds), study.name
        )
