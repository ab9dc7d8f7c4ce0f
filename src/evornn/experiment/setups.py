"""The validated settings of a run's task, network and method."""

import importlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from evornn import plugins
from evornn.contracts import Section
from evornn.experiment import ranges
from evornn.experiment.ranges import Key, Range
from evornn.optimisers.parts import own
from evornn.plugins import Component

NO_NETWORK = "none"


@dataclass(frozen=True)
class Setup:
    task: Component
    network: Component | None
    """A baseline has none."""
    method: Component
    ranges: Mapping[Key, Range]
    """The settings that are yet to be tuned. Until then, each holds the low end of its range."""
    trials: int | None = None

    @classmethod
    def load(cls, study: str, network: str, written: Mapping[str, Any]) -> "Setup":
        """Reads a setup in the form that the config and the records use."""
        spans = {path: Range(**span) for path, span in ranges.find(written)}
        values = ranges.fill(written, {path: span.extremes[0] for path, span in spans.items()})
        task, method = Component.of(study_module(study, "task"), values["task"]), dict(values["method"])
        if "baseline" in method:
            baseline = Component(plugins.load("baselines", method["baseline"]), Section())
            return cls(task, None, baseline, spans, values.get("trials"))
        trainer = Component.of(plugins.load("training", method.pop("trainer")), method)
        shape = Component.of(plugins.load("networks", network), values["network"])
        return cls(task, shape, trainer, spans, values.get("trials"))

    def dump(self) -> dict[str, Any]:
        method = {"trainer" if self.network else "baseline": self.method.name} | self.method.dump()
        written: dict[str, Any] = {"task": self.task.dump(), "method": method}
        written |= {"trials": self.trials} if self.trials else {}
        written |= {"network": self.network.dump()} if self.network else {}
        return ranges.fill(written, {path: span.dump() for path, span in self.ranges.items()})

    def tuned(self, values: Mapping[Key, Any]) -> "Setup":
        """A copy with a value in place of each range."""
        study = self.task.module.__name__.split(".")[-2]
        written = ranges.fill(self.dump(), {path: values[path] for path in self.ranges})
        return Setup.load(study, self.network_name, written)

    def at(self, position: float) -> "Setup":
        """A copy with each range at a position from 0 to 1."""
        return self.tuned({path: span.at(position) for path, span in self.ranges.items()})

    @property
    def network_name(self) -> str:
        return self.network.name if self.network else NO_NETWORK

    @property
    def modules(self) -> list[str]:
        """The modules that a run executes, beside the runner."""
        parts = [part.module.__name__ for part in (self.task, self.network, self.method) if part]
        return parts + [f"evornn.optimisers.{name}" for name in [self.method.optimiser] if name]

    @property
    def own_files(self) -> list[Path]:
        """The file of the user's optimiser, if the method has one."""
        optimiser = getattr(self.method.settings, "optimiser", None)
        return [own.split(optimiser.file)[0]] if optimiser and optimiser.file else []


def study_module(study: str, name: str) -> ModuleType:
    return importlib.import_module(f"evornn.studies.{study}.{name}")
