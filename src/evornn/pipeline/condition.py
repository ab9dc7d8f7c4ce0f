"""A condition: all that decides a run but its dataset, its seed and the outcome of tuning."""

import importlib
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

from evornn import plugins
from evornn.contracts import Section
from evornn.optimisers.parts import own
from evornn.pipeline import ranges

NO_NETWORK = "none"

Setup = dict[str, Any]
"""The settings under `task`, `network` and `method`. A baseline has no `network`. Some add `trials`."""


class Condition(Section):
    study: str
    experiment: str
    protocol: str
    series: str
    network: str
    method: str
    datasets: list[str]
    setup: Setup

    @cached_property
    def names(self) -> dict[str, str]:
        return self.model_dump(exclude={"datasets", "setup"})

    @cached_property
    def written(self) -> dict[str, Any]:
        return self.model_dump()

    @cached_property
    def is_tuned(self) -> bool:
        return any(ranges.find(self.setup))

    @cached_property
    def modules(self) -> list[str]:
        """What a run executes, beside the runner."""
        modules = [study_module(self.study, "task").__name__, method_module(self.setup["method"]).__name__]
        if self.network != NO_NETWORK:
            modules.append(f"evornn.networks.{self.network}")
        return modules + [f"evornn.optimisers.{name}" for name in self._optimiser("name")]

    @property
    def files(self) -> list[Path]:
        """And the user's own."""
        return [own.split(reference)[0] for reference in self._optimiser("file")]

    def tuned_setup(self, chosen: Mapping[str, Any], dataset: str) -> Setup:
        """With each range replaced by its value in a chosen.json."""
        values = {
            tuple(entry["setting"].split(".")): entry["chosen"]
            for entry in chosen["tuned"]
            if entry.get("dataset", dataset) == dataset
        }
        return ranges.fill(self.setup, {path: values[path] for path, _ in ranges.find(self.setup)})

    def _optimiser(self, key: str) -> list[str]:
        optimiser = self.setup["method"].get("optimiser", {})
        return [optimiser[key]] if key in optimiser else []


def study_module(study: str, name: str) -> ModuleType:
    return importlib.import_module(f"evornn.studies.{study}.{name}")


def method_module(method: Mapping[str, Any]) -> ModuleType:
    if "baseline" in method:
        return plugins.load("baselines", method["baseline"])
    return plugins.load("training", method.get("trainer"))


def trainer_settings(method: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in method.items() if key != "trainer"}
