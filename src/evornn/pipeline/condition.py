"""A condition: all that decides a run but its dataset, its seed and the outcome of tuning."""

import importlib
from collections.abc import Iterator, Mapping
from types import ModuleType
from typing import Any

from evornn import plugins
from evornn.contracts import Section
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

    @property
    def names(self) -> dict[str, str]:
        return self.model_dump(exclude={"datasets", "setup"})

    @property
    def is_tuned(self) -> bool:
        return any(ranges.find(self.setup))

    @property
    def modules(self) -> list[str]:
        """What a run executes, beside the runner."""
        modules = [study_module(self.study, "task").__name__, method_module(self.setup["method"]).__name__]
        if self.network != NO_NETWORK:
            modules.append(f"evornn.networks.{self.network}")
        return modules + [f"evornn.optimisers.{name}" for name in _optimisers(self.setup["method"])]


def study_module(study: str, name: str) -> ModuleType:
    return importlib.import_module(f"evornn.studies.{study}.{name}")


def method_module(method: Mapping[str, Any]) -> ModuleType:
    if "baseline" in method:
        return plugins.load("baselines", method["baseline"])
    return plugins.load("training", method.get("trainer"))


def trainer_settings(method: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in method.items() if key != "trainer"}


def _optimisers(settings: Mapping[str, Any]) -> Iterator[str]:
    for key, value in settings.items():
        if key == "optimiser":
            yield value["name"]
        elif isinstance(value, Mapping):
            yield from _optimisers(value)
