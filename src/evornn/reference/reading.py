"""Reads a study of the reference, of any format, as tidy tables."""

import functools
import json
import lzma
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from evornn.controls.check import CHECK_COLUMNS
from evornn.declarations import study_as_run
from evornn.errors import UserError
from evornn.records import stored, tidy
from evornn.records.record import KEY

if TYPE_CHECKING:
    from evornn.experiment.condition import Condition
    from evornn.experiment.setup import Setup
    from evornn.fitting.ranges import Range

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
        from evornn.experiment.design import Design

        provenance = stored.read_provenance(study.parent)
        config = StudyConfig(**provenance["config"][study.name])
        self.design = Design(study_as_run(study.name, provenance), config)
        self._conditions = {each.key(name): each for each in self.design.conditions for name in each.datasets}
        self._folder = study

    def condition(self, run: Mapping[str, Any]) -> "Condition":
        return self._conditions[tuple(run[name] for name in KEY[:-1])]

    def setup(self, run: Mapping[str, Any]) -> "Setup":
        """With the tuned values that the run used. A protocol that borrows trials has no row in `chosen`."""
        setup = self.condition(run).setup
        if not setup.ranges:
            return setup
        used = self._settings.loc[tuple(run[name] for name in KEY)]
        values = {path: _in_range(used[".".join(path)], span) for path, span in setup.ranges.items()}
        return setup.tuned(values)

    @functools.cached_property
    def _settings(self) -> pd.DataFrame:
        return read_tidy(self._folder, "settings").set_index(list(KEY))


def _in_range(cell: Any, span: "Range") -> Any:
    """A CSV file does not keep a value's type, but its range has it."""
    if not span.among:
        return float(cell)
    return next(option for option in span.among if cell in (option, str(option), json.dumps(option)))


def _settings_of_format_1(study: Path, keys: pd.DataFrame) -> pd.DataFrame:
    """From the config, and from the one tuning search that each condition had."""
    names = ["experiment", "protocol", "series", "network", "method", "dataset", "setting"]
    table = read_tidy(study, "chosen").astype({"dataset": object}).fillna({"dataset": ""})
    chosen, stored_study, setups = table.set_index(names)["chosen"].to_dict(), StoredStudy(study), []
    for run in keys.to_dict("records"):
        condition = stored_study.condition(run)
        setup = condition.setup
        if searches := condition.searches:
            dataset = run["dataset"] if searches.for_each_dataset else ""
            place = run["experiment"], searches.protocol, condition.series
            key = *place, run["network"], run["method"], dataset
            setup = setup.tuned({path: json.loads(chosen[*key, ".".join(path)]) for path in setup.ranges})
        setups.append(setup.dump())
    return keys.join(tidy.settings_table(setups))


def _from_format_1(study: Path, kind: str) -> pd.DataFrame:
    """Format 1 kept all but the runs in one file, by their rows, and left most settings to the config."""
    details, keys = _format_1_details(study), read_tidy(study, "runs")[list(KEY)]
    if kind == "checks":
        return pd.DataFrame(details["controls"], columns=CHECK_COLUMNS)
    if kind == "chosen":
        rows = [
            each | tuned | {"search": 0} | {name: json.dumps(tuned[name]) for name in ("range", "chosen")}
            for each in details["chosen"]
            for tuned in each["tuned"]
        ]
        return pd.DataFrame(rows, columns=tidy.CHOSEN_COLUMNS)
    if kind == "settings":
        return _settings_of_format_1(study, keys)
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
