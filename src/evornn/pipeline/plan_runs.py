"""The jobs of one study that make its series, tune, train and check its positive controls."""

from collections.abc import Iterator

from evornn import plugins
from evornn.pipeline import cost
from evornn.pipeline.condition import Condition, study_module
from evornn.pipeline.config import FIRST_TUNING_SEED
from evornn.pipeline.design import Design
from evornn.pipeline.job import Job
from evornn.report import paths, stored
from evornn.report.catalogue import Needs, Selection


class Runs:
    def __init__(self, scale: str, design: Design, jobs: dict[str, Job]) -> None:
        """Adds to `jobs`, by the path of each one's first output."""
        self._scale, self._design, self._jobs, self._study = scale, design, jobs, design.study.name
        self.series = {name: self._add_series(name) for name in design.series}
        self._add_runs()

    def inputs(self, needs: Needs) -> list[str]:
        """The records, chosen settings and controls that a table or figure needs."""
        records = [
            path for condition in self._design.selected(needs.runs) for path in self._records[id(condition)]
        ]
        tuned = [
            self._chosen(condition) for condition in self._design.selected(needs.tuning) if condition.is_tuned
        ]
        return records + tuned + (self._controls if needs.controls else [])

    def _add_runs(self) -> None:
        self._controls = list(self._add_controls()) if self._design.study.is_paper else []
        self._records = {
            id(condition): self._add_training(condition) for condition in self._design.conditions
        }

    def _add(self, pattern: str, names: dict[str, str], job: Job) -> str:
        path = pattern.format_map({"scale": self._scale, "study": self._study} | names)
        self._jobs[path] = job
        return path

    def _add_series(self, name: str) -> str:
        series = self._design.series[name]
        members = series["settings"]["datasets"].values() if series["source"] == "collection" else ()
        sources = [plugins.load("series", each["source"]) for each in (series, *members)]
        job = Job(
            "make_series",
            series,
            [series["settings"]["file"]] if "file" in series["settings"] else [],
            [module.__name__ for module in sources],
            [file for module in sources if hasattr(module, "DATA") for file in module.DATA.glob("*.csv")],
            study=self._study,
        )
        return self._add(paths.SERIES, {"series": name}, job)

    def _add_controls(self) -> Iterator[str]:
        """Each trainer is checked once, as the first protocol that has it sets it up."""
        main = list(self._design.selected(Selection(protocols=["paper", "fair"])))
        module = study_module(self._study, "controls")
        for method, condition in reversed({each.method: each for each in reversed(main)}.items()):
            if method in self._design.study.methods and module.applies_to(condition.setup["method"]):
                details = {"study": self._study, "method": method, "setup": condition.setup}
                job = Job(
                    "check_control",
                    details | {"settings": self._design.controls},
                    modules=[module.__name__, *condition.modules],
                    files=condition.files,
                    cost=cost.Cost(3, 30),
                    study=self._study,
                )
                yield self._add(paths.CONTROL, {"method": method}, job)

    def _running(
        self, rule: str, condition: Condition, details: dict[str, object], runs: int, *inputs: str
    ) -> Job:
        length = self._design.series[condition.series]["length"]
        return Job(
            rule,
            {"condition": condition.written} | details,
            [self.series[condition.series], *inputs],
            condition.modules,
            condition.files,
            cost.of_runs(condition, length, runs * len(condition.datasets), rule == "run_trials"),
            self._study,
        )

    def _add_training(self, condition: Condition) -> list[str]:
        config, records = self._design.config, []
        separate = condition.is_tuned and config.tuning.for_each_seed
        for seeds in _batches(self._design.seeds(condition), 1 if separate else config.seeds_per_job):
            search = seeds.start - config.first_seed if separate else 0
            chosen = [self._chosen(condition, search)] if condition.is_tuned else []
            job = self._running("train", condition, {"seeds": [seeds.start, seeds.stop]}, len(seeds), *chosen)
            records.append(self._add(paths.RECORDS, condition.names | {"seeds": _span(seeds)}, job))
        return records

    def _chosen(self, condition: Condition, search: int = 0) -> str:
        """The winner of a search, whose jobs are added unless they are there."""
        tuning = self._design.config.tuning
        names = condition.names | {"search": str(search), "protocol": self._design.tuned_under(condition)}
        if (path := paths.CHOSEN.format(scale=self._scale, **names)) in self._jobs:
            return path
        count, first_seed = condition.setup.get("trials", tuning.trials), FIRST_TUNING_SEED + 1000 * search
        details = {"all_trials": count, "search": search, "seeds": [first_seed, first_seed + tuning.seeds]}
        trials = [
            self._add(
                paths.TRIALS,
                names | {"trials": _span(batch)},
                self._running(
                    "run_trials",
                    condition,
                    details | {"trials": [batch.start, batch.stop]},
                    len(batch) * tuning.seeds,
                ),
            )
            for batch in _batches(range(count), tuning.trials_per_job)
        ]
        choice = {"condition": condition.written, "for_each_dataset": tuning.for_each_dataset}
        return self._add(paths.CHOSEN, names, Job("choose_settings", choice, trials, study=self._study))


class StoredRuns(Runs):
    """Takes them from the reference results, and so trains nothing."""

    def inputs(self, needs: Needs) -> list[str]:
        wanted = needs.runs or needs.tuning or needs.controls
        return [str(stored.folder() / self._study / name) for name in stored.FILES if wanted]

    def _add_runs(self) -> None:
        pass


def _batches(numbers: range, size: int) -> Iterator[range]:
    return (numbers[start : start + size] for start in range(0, len(numbers), size))


def _span(numbers: range) -> str:
    return f"{numbers[0]}-{numbers[-1]}"
