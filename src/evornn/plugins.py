"""Finds a method, network or data source by the name of its file, so that there is no registry."""

import functools
import importlib
import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass
from types import ModuleType
from typing import Any

ENTRY_POINTS = {
    "series": "generate",
    "networks": "build",
    "optimisers": "Settings",
    "training": "train",
    "baselines": "fit",
}


@dataclass(frozen=True)
class Component:
    """A series, task, network, trainer or baseline: its module, and that module's `Settings`."""

    module: ModuleType
    settings: Any

    @classmethod
    def of(cls, module: ModuleType, values: Mapping[str, Any]) -> "Component":
        return cls(module, module.Settings(**values))

    @property
    def name(self) -> str:
        return self.module.__name__.rpartition(".")[2]

    @property
    def optimiser(self) -> str:
        """The name of the optimiser that a trainer uses, if it uses one of ours."""
        return getattr(getattr(self.settings, "optimiser", None), "name", None) or ""

    def dump(self) -> dict[str, Any]:
        return dict(self.settings.model_dump(mode="json"))


def load(package: str, name: object) -> ModuleType:
    """The module `evornn.<package>.<name>`."""
    module = _import(package, name) if name in module_names(package) else None
    if module is None:
        raise ValueError(f"it must be one of {', '.join(names(package))}")
    return module


def names(package: str) -> list[str]:
    return [name for name in module_names(package) if _import(package, name)]


@functools.cache
def module_names(package: str) -> list[str]:
    folder = importlib.import_module(f"evornn.{package}").__path__
    return sorted(module.name for module in pkgutil.iter_modules(folder) if not module.ispkg)


def _import(package: str, name: object) -> ModuleType | None:
    module = importlib.import_module(f"evornn.{package}.{name}")
    return module if hasattr(module, ENTRY_POINTS[package]) else None
