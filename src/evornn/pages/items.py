"""Makes a study's table or text by the function that its entry names."""

import importlib
from collections.abc import Mapping, Sequence
from typing import Any

from evornn.declarations import load_study
from evornn.report.sources import Sources
from evornn.studies import study_module


def sources_of(study: str, inputs: Mapping[str, str], setups: Sequence[Any] = (), **analysis: Any) -> Sources:
    return Sources(study, inputs, setups, lambda: study_module(study, "published").means(), **analysis)


def make(sources: Sources, name: str) -> Any:
    """A data frame, or paragraphs."""
    item = load_study(sources.study).items[name]
    module = importlib.import_module(item.module(sources.study))
    return getattr(module, item.make.rpartition(".")[2])(sources, **item.options)
