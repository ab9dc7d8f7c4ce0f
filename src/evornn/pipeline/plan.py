"""Every job of a scale: what it reads, and a specification that holds all else that it depends on."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from evornn import plugins
from evornn.pipeline.code_hash import PACKAGE, code_hash
from evornn.pipeline.condition import Condition, study_module
from evornn.pipeline.config import FIRST_TUNING_SEED
from evornn.pipeline.design import Design
from evornn.report import paths
from evornn.report.catalogue import STUDIES, Item, Selection

RULES = {"table": "make_table", "figure": "draw_figure", "text": "write_text"}
MAIN = Selection(protocols=["paper", "fair"])


@dataclass(frozen=True)
class Job:
    inputs: list[str]
    spec: str
    """JSON. Snakemake reruns the job when it changes."""


class Plan:
    def __init__(self, scale: str, designs: Sequence[Design]) -> None:
        self.scale = scale
        self.jobs: dict[str, Job] = {}
        """By the path of the first output."""
        for design in designs:
            _StudyPlan(self, design).add_jobs()
        self._add_summaries(designs)

    def path(self, pattern: str, **names: str) -> str:
        return pattern.format(scale=self.scale, **names)

    def item_path(self, study: str, name: str, item: Item) -> str:
        return self.path(paths.ITEM, study=study, item=name) + paths.SUFFIXES[item.kind][0]

    def add(
        self,
        rule: str,
        output: str,
        inputs: Iterable[str] = (),
        modules: Iterable[str] = (),
        files: Iterable[Path] = (),
        **spec: Any,
    ) -> str:
        digest = code_hash([f"evornn.pipeline.jobs.{rule}", *modules], files)
        self.jobs[output] = Job(list(inputs), json.dumps({"rule": rule, "code_hash": digest, **spec}))
        return output

    def _add_summaries(self, designs: Sequence[Design]) -> None:
        studies = [design.study for design in designs if design.study.is_paper]
        parts = (paths.STUDY_CLAIMS, paths.STUDY_COMPARISONS)
        claims = self.path(paths.CLAIMS)
        self.add(
            "gather_claims",
            claims,
            [self.path(part, study=study.name) for part in parts for study in studies],
        )
        items = [(study.name, name, item) for study in studies for name, item in study.items.items()]
        targets = [
            {
                "study": study,
                "item": name,
                "file": f"{study}/{name}{paths.SUFFIXES[item.kind][0]}",
                "rule": RULES[item.kind],
            }
            for study, name, item in items
            if item.in_paper
        ]
        self.add("list_targets", self.path(paths.TARGETS), targets=targets)
        self.add(
            "write_report",
            self.path(paths.REPORT),
            [
                claims,
                self.path(paths.TARGETS),
                *(self.item_path(*item) for item in items),
                *(self.path(paths.STUDY_RUNS, study=study.name) for study in studies),
            ],
            files=[*STUDIES.rglob("*.yaml"), *(PACKAGE / "report" / "page").iterdir()],
            scale=self.scale,
            studies=[study.name for study in studies],
        )


class _StudyPlan:
    def __init__(self, plan: Plan, design: Design) -> None:
        self._plan, self._design, self._name = plan, design, design.study.name
        self._series = {name: self._add_series(name) for name in design.series}
        self._controls = list(self._add_controls()) if design.study.is_paper else []
        self._records = [self._add_training(condition) for condition in design.conditions]

    def add_jobs(self) -> None:
        plan, study = self._plan, self._design.study
        plan.add("export_runs", self._path(paths.STUDY_RUNS), self._records_of(Selection()))
        if study.is_paper:
            plan.add(
                "judge_claims",
                self._path(paths.STUDY_CLAIMS),
                self._records_of(MAIN) + self._controls,
                [study_module(study.name, "published").__name__],
                [*self._published(), STUDIES / study.name / "claims.yaml"],
                study=study.name,
                scale=plan.scale,
            )
        for name, item in study.items.items():
            self._add_item(name, item)

    def _path(self, pattern: str, **names: str) -> str:
        return self._plan.path(pattern, **{"study": self._name} | names)

    def _published(self) -> list[Path]:
        return list((STUDIES / self._name).glob("published*.csv"))

    def _selected(self, selection: Selection | None) -> Iterator[tuple[Condition, list[str]]]:
        for condition, records in zip(self._design.conditions, self._records, strict=True):
            if selection and selection.includes(
                condition.experiment, condition.protocol, condition.series, condition.method
            ):
                yield condition, records

    def _records_of(self, selection: Selection | None) -> list[str]:
        return [path for _, records in self._selected(selection) for path in records]

    def _add_series(self, name: str) -> str:
        series = self._design.series[name]
        module = plugins.load("series", series["source"])
        data = module.DATA.glob("*.csv") if hasattr(module, "DATA") else ()
        return self._plan.add(
            "make_series",
            self._path(paths.SERIES, series=name),
            [series["settings"]["file"]] if "file" in series["settings"] else [],
            modules=[module.__name__],
            files=data,
            **series,
        )

    def _add_controls(self) -> Iterator[str]:
        """Each trainer is checked once, as the first protocol that has it sets it up."""
        first = {
            condition.method: condition
            for condition in reversed(self._design.conditions)
            if "+" not in condition.protocol
        }
        module = study_module(self._name, "controls")
        for method, condition in reversed(first.items()):
            if method in self._design.study.methods and module.applies_to(condition.setup["method"]):
                yield self._plan.add(
                    "check_control",
                    self._path(paths.CONTROL, method=method),
                    modules=[module.__name__, *condition.modules],
                    study=self._name,
                    method=method,
                    setup=condition.setup,
                    settings=self._design.controls,
                )

    def _add_training(self, condition: Condition) -> list[str]:
        config, series, records = self._design.config, self._series[condition.series], []
        separate = condition.is_tuned and config.tuning.for_each_seed
        for seeds in _batches(self._design.seeds(condition), 1 if separate else config.seeds_per_job):
            inputs = [series]
            if condition.is_tuned:
                inputs.append(self._chosen(condition, seeds.start - config.first_seed if separate else 0))
            path = self._path(paths.RECORDS, **condition.names, seeds=_span(seeds))
            spec = {"condition": condition.model_dump(), "seeds": [seeds.start, seeds.stop]}
            records.append(self._plan.add("train", path, inputs, condition.modules, (), **spec))
        return records

    def _chosen(self, condition: Condition, search: int = 0) -> str:
        """The winner of a search, whose jobs are added unless they are there."""
        config, names = self._design.config, condition.names | {"search": str(search)}
        if "+" in condition.protocol and not config.sensitivity.retune:
            return self._path(paths.CHOSEN, **names | {"protocol": "paper"})
        chosen, written = self._path(paths.CHOSEN, **names), condition.model_dump()
        if chosen in self._plan.jobs:
            return chosen
        count, first_seed = (
            condition.setup.get("trials", config.tuning.trials),
            FIRST_TUNING_SEED + 1000 * search,
        )
        trials = [
            self._plan.add(
                "run_trials",
                self._path(paths.TRIALS, **names, trials=_span(batch)),
                [self._series[condition.series]],
                condition.modules,
                condition=written,
                trials=[batch.start, batch.stop],
                all_trials=count,
                search=search,
                seeds=[first_seed, first_seed + config.tuning.seeds],
            )
            for batch in _batches(range(count), config.tuning.trials_per_job)
        ]
        return self._plan.add("choose_settings", chosen, trials, condition=written)

    def _add_item(self, name: str, item: Item) -> None:
        needs, study = item.needs, self._design.study
        inputs = self._records_of(needs.runs)
        inputs += [
            self._chosen(condition) for condition, _ in self._selected(needs.tuning) if condition.is_tuned
        ]
        inputs += self._series.values() if needs.series else []
        inputs += self._controls if needs.controls else []
        inputs += (
            [self._path(paths.STUDY_CLAIMS), self._path(paths.STUDY_COMPARISONS)] if needs.claims else []
        )
        inputs += [self._plan.item_path(study.name, table, study.items[table]) for table in needs.tables]
        modules, files = [item.module(study.name)], self._published()
        if study.is_paper:
            modules.append(study_module(study.name, "published").__name__)
        if item.kind == "figure":
            modules.append("evornn.report.drawing")
        if needs.controls:  # it judges claims for itself
            files.append(STUDIES / study.name / "claims.yaml")
        self._plan.add(
            RULES[item.kind],
            self._plan.item_path(study.name, name, item),
            inputs,
            modules,
            files,
            study=study.name,
            scale=self._plan.scale,
            name=name,
            item=item.model_dump(exclude={"needs"}),
            methods={key: method.model_dump() for key, method in study.methods.items()},
            setups=[
                condition.names | {"setup": condition.setup} for condition, _ in self._selected(needs.setups)
            ],
        )


def _batches(numbers: range, size: int) -> Iterator[range]:
    return (numbers[start : start + size] for start in range(0, len(numbers), size))


def _span(numbers: range) -> str:
    return f"{numbers[0]}-{numbers[-1]}"
