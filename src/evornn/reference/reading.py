"""Reads a study of the reference, of any format, as tidy tables."""

import functools
import json
import lzma
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from evornn.errors import UserError
from evornn.records import tidy
from evornn.records.checks import CHECK_COLUMNS
from evornn.records.record import KEY
from evornn.report import stored

if TYPE_CHECKING:
    from evornn.experiment.condition import Condition
    from evornn.experiment.setups import Setup

KINDS = ("runs", "settings", "curves", "predictions", "weights", "chosen", "checks")
_FORMAT_1_DETAILS = "details.json.xz"


def file_name(kind: str) -> str:
    return "runs.csv" if kind == "runs" else f"{kind}.csv.xz"


def read_tidy(study: Path, kind: str) -> pd.DataFrame:
    try:
        if kind != "runs" and (study / _FORMAT_1_DETAILS).exists():
            return _from_format_1(study, kind)
        return tidy.read(study / file_name(kind))
    except (OSError, EOFError, ValueError, lzma.LZMAError):
        raise UserError(
            f"{study} has a file that is missing or damaged. Restore it from the repository."
        ) from None


class StoredStudy:
    """The conditions that a study of the reference was run with."""

    def __init__(self, study: Path) -> None:
        # Both import Numba, which reading a table does without.
        from evornn.experiment.config import StudyConfig
        from evornn.experiment.design import Design, load_study  # type: ignore[attr-defined]

        config = stored.read_provenance(study.parent)["config"][study.name]
        self.design = Design(load_study(study.name), StudyConfig(**config))
        self._conditions = {each.key(name): each for each in self.design.conditions for name in each.datasets}
        names = ["experiment", "protocol", "series", "network", "method", "search", "dataset", "setting"]
        self._chosen = (
            read_tidy(study, "chosen")
            .astype({"dataset": object})
            .fillna({"dataset": ""})
            .set_index(names)["chosen"]
            .to_dict()
        )

    def condition(self, run: Mapping[str, Any]) -> "Condition":
        return self._conditions[tuple(run[name] for name in KEY[:-1])]

    def setup(self, run: Mapping[str, Any]) -> "Setup":
        each = self.condition(run)
        if not (searches := each.searches):
            return each.setup
        names = each.experiment, searches.protocol, each.series, each.network, each.method
        search = searches.of_seed(run["seed"]), run["dataset"] if searches.for_each_dataset else ""
        values = {path: self._chosen[*names, *search, ".".join(path)] for path in each.setup.ranges}
        return each.setup.tuned({path: json.loads(value) for path, value in values.items()})


def _from_format_1(study: Path, kind: str) -> pd.DataFrame:
    """Format 1 kept all but the runs in one file, by their rows, and left most settings to the config."""
    details, keys = _format_1_details(study), read_tidy(study, "runs")[list(KEY)]
    if kind == "checks":
        return pd.DataFrame(details["controls"], columns=CHECK_COLUMNS)
    if kind == "chosen":
        from evornn.experiment.tuning import CHOSEN_COLUMNS

        rows = [
            each | tuned | {"search": 0} | {name: json.dumps(tuned[name]) for name in ("range", "chosen")}
            for each in details["chosen"]
            for tuned in each["tuned"]
        ]
        return pd.DataFrame(rows, columns=CHOSEN_COLUMNS)
    if kind == "settings":
        setup = StoredStudy(study).setup
        return keys.join(tidy.settings_table(setup(run).dump() for run in keys.to_dict("records")))
    points = [
        (int(row), *point)
        for row, values in details["curve" if kind == "curves" else kind].items()
        for point in (values if kind == "curves" else enumerate(values))
    ]
    table = pd.DataFrame(points, columns=["row", *tidy.DETAILS[kind]]).set_index("row")
    return keys.join(table, how="inner").reset_index(drop=True)


@functools.cache
def _format_1_details(study: Path) -> Any:
    return json.loads(lzma.decompress((study / _FORMAT_1_DETAILS).read_bytes()))
