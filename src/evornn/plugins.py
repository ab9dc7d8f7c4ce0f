"""Finds a method, network or data source by the name of its file, so that there is no registry."""

import functools
import importlib
import pkgutil
from types import ModuleType

ENTRY_POINTS = {
    "series": "generate",
    "networks": "build",
    "optimisers": "Settings",
    "training": "train",
    "baselines": "fit",
}


def load(package: str, name: object) -> ModuleType:
    """The module `evornn.<package>.<name>`."""
    module = _import(package, name) if name in _module_names(package) else None
    if module is None:
        raise ValueError(f"it must be one of {', '.join(names(package))}")
    return module


def names(package: str) -> list[str]:
    return [name for name in _module_names(package) if _import(package, name)]


@functools.cache
def _module_names(package: str) -> list[str]:
    folder = importlib.import_module(f"evornn.{package}").__path__
    return sorted(module.name for module in pkgutil.iter_modules(folder) if not module.ispkg)


@functools.cache
def _import(package: str, name: object) -> ModuleType | None:
    module = importlib.import_module(f"evornn.{package}.{name}")
    return module if hasattr(module, ENTRY_POINTS[package]) else None
