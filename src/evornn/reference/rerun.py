"""Trains one stored run again, and says how closely the two agree."""

import functools
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from threadpoolctl import threadpool_limits

from evornn.contracts import Columns
from evornn.experiment.runner import Runner
from evornn.fitting.method import Method
from evornn.records.record import run_key
from evornn.reference.reading import StoredStudy


class Tolerance(NamedTuple):
    words: str
    relative: float = 0.0
    absolute: float = 0.0


EXACT = Tolerance("to the last bit")
LAPACK = Tolerance("within 1e-4", 1e-4)
ILL_CONDITIONED = Tolerance("within a factor of 2, being ill-conditioned", 0.5, 1e-8)
TOLERANCES = EXACT, LAPACK, ILL_CONDITIONED

_ILL_CONDITIONED_STUDY = "schmidhuber2005"
"""Its readouts fit series without noise, with little or no ridge, and many then run on their own output."""


class Outcome(NamedTuple):
    agreement: Tolerance | None
    """The tightest tolerance that the run meets, of those that it is allowed."""
    line: str


def allowed(study: str, method: Method) -> tuple[Tolerance, ...]:
    if not getattr((method.network or method.trainer).module, "CALLS_LAPACK", False):
        return (EXACT,)
    return TOLERANCES if study == _ILL_CONDITIONED_STUDY else (EXACT, LAPACK)


@threadpool_limits.wrap(1)  # as the jobs ran
def rerun(folder: Path, run: Mapping[str, Any]) -> Outcome:
    """`run` is a row of the runs of the study in that folder."""
    study = _stored_study(folder)
    condition, setup = study.condition(run), study.setup(run)
    record = Runner(condition, _columns(folder, condition.series)).run(setup, run["dataset"], run["seed"])
    found = record.metrics | {"evaluations": record.evaluations}
    key = run_key(folder.name, record.key)
    for tolerance in allowed(folder.name, setup.method):
        wrong = [
            f"{name} is {value}, but the reference has {run[name]}"
            for name, value in found.items()
            if not math.isclose(value, run[name], rel_tol=tolerance.relative, abs_tol=tolerance.absolute)
        ]
        if record.status != run["status"]:
            wrong.append(f"it is {record.status}, but the reference has {run['status']}")
        if not wrong:
            shown = "mse_test" if "mse_test" in found else "evaluations"  # a reward has no test error
            return Outcome(tolerance, f"{key} agrees {tolerance.words} ({shown} {found[shown]:.6g})")
    return Outcome(None, f"{key}: {'; '.join(wrong)}")


_stored_study = functools.cache(StoredStudy)


@functools.cache
def _columns(folder: Path, series: str) -> Columns:
    return _stored_study(folder).design.columns(series)
