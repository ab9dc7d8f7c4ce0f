"""What a table, a figure or a verdict is made from: the input files of its job."""

import importlib
import json
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from evornn.contracts import Columns
from evornn.records.record import Record, read_records
from evornn.report.catalogue import Item, Method
from evornn.series import files

_RUN_COLUMNS = (
    "experiment",
    "protocol",
    "dataset",
    "network",
    "method",
    "seed",
    "status",
    "evaluations",
    "seconds",
)


class Sources:
    def __init__(self, spec: Mapping[str, Any], inputs: Iterable[Path]) -> None:
        self._spec, self._inputs = spec, list(inputs)

    @property
    def study(self) -> str:
        return str(self._spec["study"])

    @property
    def too_small(self) -> bool:
        """Whether the scale is too small for verdicts."""
        return bool(self._spec["scale"] == "quick")

    @cached_property
    def records(self) -> list[Record]:
        return [
            record for path in self._inputs if path.name.startswith("seeds_") for record in read_records(path)
        ]

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each record."""
        return pd.DataFrame(
            {name: getattr(record, name) for name in _RUN_COLUMNS}
            | record.metrics
            | {"operations": record.operations}
            for record in self.records
        ).astype({"operations": float})

    @cached_property
    def published(self) -> pd.DataFrame:
        """The paper's means: dataset, method, metric, mean, sd, runs."""
        return importlib.import_module(f"evornn.studies.{self.study}.published").means()

    @cached_property
    def controls(self) -> pd.DataFrame:
        rows = [
            row
            for path in self._inputs
            if path.parent.name == "positive_controls"
            for row in json.loads(path.read_bytes())
        ]
        return pd.DataFrame(rows, columns=["method", "problem", "measure", "measured", "limit", "passed"])

    @cached_property
    def chosen(self) -> list[dict[str, Any]]:
        return [json.loads(path.read_bytes()) for path in self._inputs if path.name == "chosen.json"]

    @property
    def setups(self) -> dict[str, dict[str, Any]]:
        """The settings of each method, as the config gives them."""
        return {entry["method"]: entry["setup"] for entry in self._spec["setups"]}

    def series(self, name: str) -> Columns:
        return files.read(self._input(f"{name}.csv", "data"))

    def table(self, name: str) -> pd.DataFrame:
        """Another table of the study, or its `claims` or `comparisons`."""
        return pd.read_csv(self._input(f"{name}.csv", self._spec["scale"]))

    def method(self, name: str) -> Method:
        """A method that was added in the config alone goes by its key, in grey."""
        return Method(
            **self._spec["methods"].get(name, {"label": name, "meaning": name, "colour": "#555555"})
        )

    def records_of(self, **names: object) -> list[Record]:
        return [
            record
            for record in self.records
            if all(getattr(record, key) == value for key, value in names.items())
        ]

    def _input(self, name: str, grandparent: str) -> Path:
        (path,) = (path for path in self._inputs if path.name == name and path.parents[1].name == grandparent)
        return path


def make_item(spec: Mapping[str, Any], inputs: Iterable[Path]) -> Any:
    """Call the function that an item names: it gives a DataFrame, a Figure or paragraphs."""
    item = Item(**spec["item"])
    function = getattr(importlib.import_module(item.module(spec["study"])), item.make.rpartition(".")[2])
    return function(Sources(spec, inputs), **item.options)
