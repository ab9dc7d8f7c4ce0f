"""Runs one stored run again, or scores its stored weights."""

import functools
import math
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from evornn.pipeline.condition import Condition, Setup
from evornn.pipeline.config import StudyConfig
from evornn.pipeline.design import Design
from evornn.pipeline.jobs import make_series
from evornn.pipeline.runner import Runner
from evornn.report import stored
from evornn.report.catalogue import load_study

TOLERANCE = 1e-3


@functools.cache
class _Study:
    def __init__(self, folder: Path) -> None:
        self.runs, self.details = stored.read_runs(folder), stored.read_details(folder)
        config = stored.read_provenance(folder.parent)["config"][folder.name]
        self._design = Design(load_study(folder.name), StudyConfig(**config))

    def prepared(self, run: pd.Series) -> tuple[Runner, Setup]:
        condition = next(each for each in self._design.conditions if _holds(each, run))
        names = condition.names | {"protocol": self._design.tuned_under(condition)}
        chosen: dict[str, Any] = next(
            (each for each in self.details["chosen"] if names.items() <= each.items()), {"tuned": []}
        )
        with tempfile.TemporaryDirectory() as scratch:
            series = Path(scratch, "series.csv")
            make_series.run(
                self._design.series[condition.series], [], [series, Path(scratch, "series.csv.sha256")]
            )
            return Runner(condition, series, ""), condition.tuned_setup(chosen, run["dataset"])


def _holds(condition: Condition, run: pd.Series) -> bool:
    shared = ("experiment", "protocol", "network", "method")
    return run["dataset"] in condition.datasets and all(
        getattr(condition, name) == run[name] for name in shared
    )


@threadpool_limits.wrap(1)  # as the jobs ran
def rerun(folder: Path, row: int, exact: bool) -> tuple[bool, str]:
    """Whether a row of a study's runs agrees, and a line that says so."""
    study = _Study(folder)
    run = study.runs.iloc[row]
    (runner, setup), names = study.prepared(run), (run["dataset"], int(run["seed"]))
    if exact:
        record = runner.run(setup, *names)
        found: dict[str, Any] = record.metrics | {"evaluations": record.evaluations, "status": record.status}
        wrong = [name for name, value in found.items() if value != run[name]]
    else:
        found = runner.score_weights(setup, *names, np.array(study.details["weights"][str(row)]))
        # An error near rounding, such as an exact fit's, has no digits to compare.
        wrong = [
            name
            for name in ("mse_train", "mse_test")
            if not math.isclose(found[name], run[name], rel_tol=TOLERANCE, abs_tol=1e-9)
        ]
    outcome = "; ".join(f"{name} is {found[name]}, but the reference has {run[name]}" for name in wrong)
    key = " ".join(str(run[name]) for name in stored.KEY)
    return not wrong, f"{folder.name} {key}: {outcome or f'agrees, with a test error of {run.mse_test:.6g}'}"
