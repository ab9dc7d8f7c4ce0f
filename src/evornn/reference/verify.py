"""Checks the reference results against this code on this machine."""

import hashlib
import math
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from evornn.errors import UserError
from evornn.pipeline.condition import NO_NETWORK, Condition, Setup
from evornn.pipeline.config import StudyConfig
from evornn.pipeline.design import Design
from evornn.pipeline.jobs import make_series
from evornn.pipeline.runner import Runner
from evornn.records.environment import environment
from evornn.report import stored
from evornn.report.catalogue import load_study

TOLERANCE, _LONGEST_SECONDS = 1e-3, 3.0
_SAME_ROUNDING = ("cpu", "rounding", "numpy", "scipy", "numba")


class _Study:
    def __init__(self, reference: Path, name: str, provenance: dict[str, Any], scratch: Path) -> None:
        self.name, self.runs, self._scratch = name, stored.read_runs(reference / name), scratch
        self.details = stored.read_details(reference / name)
        self._config = provenance["config"][name]

    def prepared(self, run: pd.Series) -> tuple[Runner, Setup]:
        design = Design(load_study(self.name), StudyConfig(**self._config))
        condition = next(each for each in design.conditions if _holds(each, run))
        names = condition.names | {"protocol": design.tuned_under(condition)}
        chosen: dict[str, Any] = next(
            (each for each in self.details["chosen"] if names.items() <= each.items()), {"tuned": []}
        )
        series = self._scratch / f"{self.name}-{condition.series}.csv"
        make_series.run(
            design.series[condition.series], [], [series, series.with_name(f"{series.name}.sha256")]
        )
        return Runner(condition, series, ""), condition.tuned_setup(chosen, run["dataset"])


def _holds(condition: Condition, run: pd.Series) -> bool:
    shared = ("experiment", "protocol", "network", "method")
    return run["dataset"] in condition.datasets and all(
        getattr(condition, name) == run[name] for name in shared
    )


@threadpool_limits.wrap(1)  # as the jobs ran
def verify(reference: Path, count: int, seed: int) -> None:
    provenance, rng = stored.read_provenance(reference), np.random.default_rng(seed)
    _check_files(reference, provenance["checksums"])
    exact = _is_the_same_kind(provenance)
    with tempfile.TemporaryDirectory() as scratch:
        studies = [_Study(reference, name, provenance, Path(scratch)) for name in provenance["studies"]]
        # The studies take turns, since one of them has most of the runs.
        queues = [(study, rng.permutation(_eligible(study, exact))) for study in studies]
        turns = [
            (turn + rng.random(), study, row)
            for study, rows in queues
            for turn, row in enumerate(rows[:count])
        ]
        sample = sorted(turns, key=lambda entry: entry[0])[:count]
        failures = sum(not _agrees(study, int(row), exact) for _, study, row in sample)
    if failures or not sample:
        raise UserError(
            f"{failures} of {len(sample)} runs differ from the reference. To repeat this sample, add --seed "
            f"{seed}."
        )
    how = (
        "were rerun, and agree to the last bit"
        if exact
        else f"have stored weights that give their errors within {TOLERANCE:.1%}"
    )
    print(f"All {len(sample)} runs {how} (--seed {seed}).")


def _check_files(reference: Path, checksums: dict[str, str]) -> None:
    for name, checksum in checksums.items():
        file = reference / name
        if not file.is_file() or hashlib.sha256(file.read_bytes()).hexdigest() != checksum:
            raise UserError(
                f"{file} is missing or has been changed: it does not match its checksum in "
                f"{stored.PROVENANCE}."
            )
    print(f"The {len(checksums)} files of runs match their checksums.")


def _is_the_same_kind(provenance: dict[str, Any]) -> bool:
    here = environment()
    differences = {
        f"{name} is {here[name]}, not {there[name]}"
        for study in provenance["studies"].values()
        for there in study["environments"]
        for name in _SAME_ROUNDING
        if here[name] != there[name]
    }
    if differences:
        print(
            f"This machine may round differently from the reference's ({'; '.join(sorted(differences))}), "
            "and a search magnifies the last bit. So no training is rerun: stored weights are checked "
            "against their errors."
        )
    return not differences


def _eligible(study: _Study, exact: bool) -> list[int]:
    if not exact:
        return list(map(int, study.details["weights"]))
    return list(
        study.runs.index[(study.runs["seconds"] <= _LONGEST_SECONDS) & (study.runs["network"] != NO_NETWORK)]
    )


def _agrees(study: _Study, row: int, exact: bool) -> bool:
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
    print(f"{study.name} {key}: {outcome or f'agrees, with a test error of {run.mse_test:.6g}'}", flush=True)
    return not wrong
