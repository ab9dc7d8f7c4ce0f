"""A folder for each paper, one for the arena, and one for `evornn compare`."""

import importlib
from types import ModuleType


def study_module(study: str, name: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{study}.{name}")
