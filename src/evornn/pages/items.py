"""Makes a study's table or text by the function that its entry names."""

import importlib
from collections.abc import Mapping, Sequence
from typing import Any

from evornn.declarations import Item
from evornn.report.sources import Sources
from evornn.studies import study_module


def sources_of(study: str, inputs: Mapping[str, str], setups: Sequence[Any] = (), **analysis: Any) -> Sources:
    return Sources(study, inputs, setups, lambda: study_module(study, "published").means(), **analysis)


def make(sources: Sources, item: Item) -> Any:
    """A data frame, or paragraphs."""
    module = importlib.import_module(item.module(sources.study))
    return getattr(module, item.make.rpartition(".")[2])(sources, **item.options)
