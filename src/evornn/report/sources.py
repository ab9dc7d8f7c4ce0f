"""What a table, a figure or a verdict is made from: the input files of its job."""

import importlib
import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from evornn.contracts import Columns
from evornn.records.atomic import read_json
from evornn.records.record import Record, read_records
from evornn.report import stored
from evornn.report.catalogue import Item, Method, Needs
from evornn.series import files

_RUN_COLUMNS = (*stored.KEY, "status", "evaluations", "seconds")
_CONTROL_COLUMNS = ["method", "problem", "measure", "measured", "limit", "passed"]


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
            row for path in self._inputs if path.parent.name == "positive_controls" for row in read_json(path)
        ]
        return pd.DataFrame(rows, columns=_CONTROL_COLUMNS)

    @cached_property
    def chosen(self) -> list[dict[str, Any]]:
        return [read_json(path) for path in self._inputs if path.name == "chosen.json"]

    @property
    def conditions(self) -> list[dict[str, Any]]:
        """The names and the `setup` of each that the item's `needs.setups` selects."""
        return list(self._spec["setups"])

    @property
    def setups(self) -> dict[str, dict[str, Any]]:
        """The settings of each method, as the config gives them."""
        return {entry["method"]: entry["setup"] for entry in self.conditions}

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


class StoredSources(Sources):
    """The same, from the reference results."""

    def __init__(self, spec: Mapping[str, Any], inputs: Iterable[Path]) -> None:
        super().__init__(spec, inputs)
        self._needs, self._folder = Needs(**spec["needs"]), stored.folder() / self.study

    @cached_property
    def _details(self) -> dict[str, Any]:
        return stored.read_details(self._folder)

    @cached_property
    def _rows(self) -> pd.DataFrame:
        """An item that selects a series selects one whose only dataset has its name."""
        runs, selection = stored.read_runs(self._folder), self._needs.runs
        names = runs[["experiment", "protocol", "dataset", "method"]].itertuples(index=False)
        return runs[[bool(selection and selection.includes(*each)) for each in names]]

    @cached_property
    def runs(self) -> pd.DataFrame:
        unused = self._rows.columns[self._rows.isna().all()].drop("operations", errors="ignore")
        return self._rows.drop(columns=unused).reset_index(drop=True)

    @cached_property
    def records(self) -> list[Record]:
        """A detail that was not kept is absent, so reading it is an error and never a blank."""
        return [
            Record.model_construct(
                **{name: run.pop(name) for name in (*_RUN_COLUMNS, "operations")},
                metrics={name: value for name, value in run.items() if not math.isnan(value)},
                **{
                    name: self._details[name][row]
                    for name in stored.DETAIL_FIELDS
                    if row in self._details[name]
                },
            )
            for row, run in zip(map(str, self._rows.index), self._rows.to_dict("records"), strict=True)
        ]

    @cached_property
    def controls(self) -> pd.DataFrame:
        return pd.DataFrame(self._details["controls"], columns=_CONTROL_COLUMNS)

    @cached_property
    def chosen(self) -> list[dict[str, Any]]:
        names, selection = ("experiment", "protocol", "series", "method"), self._needs.tuning
        return [
            each
            for each in self._details["chosen"]
            if selection and selection.includes(*map(each.get, names))
        ]

    @property
    def too_small(self) -> bool:
        return bool(stored.read_provenance(self._folder.parent)["scale"] == "quick")


def sources_of(spec: Mapping[str, Any], inputs: Iterable[Path]) -> Sources:
    return (StoredSources if spec["scale"] == stored.REBUILT else Sources)(spec, inputs)


def make_item(spec: Mapping[str, Any], sources: Sources) -> Any:
    """Call the function that an item names: it gives a DataFrame, a Figure or paragraphs."""
    item = Item(**spec["item"])
    function = getattr(importlib.import_module(item.module(spec["study"])), item.make.rpartition(".")[2])
    return function(sources, **item.options)
