"""Runs one stored run again, or scores its stored weights."""

import functools
import math
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from evornn.experiment.runner import Runner
from evornn.fitting.train import build_network
from evornn.records.record import KEY
from evornn.reference.reading import StoredStudy, read_tidy

TOLERANCE = 1e-3


@threadpool_limits.wrap(1)  # as the jobs ran
def rerun(folder: Path, run: dict[str, Any], exact: bool) -> tuple[bool, str]:
    """Whether a row of a study's runs agrees, and a line that says so."""
    study = _stored_study(folder)
    condition, setup = study.condition(run), study.setup(run)
    source = study.design.series[condition.series]
    columns = source.module.generate(source.settings)
    runner = Runner(condition, {name: np.array(values, float) for name, values in columns.items()})
    if exact:
        record = runner.run(setup, run["dataset"], run["seed"])
        found: dict[str, Any] = record.metrics | {"evaluations": record.evaluations, "status": record.status}
        wrong = [name for name, value in found.items() if value != run[name]]
    else:
        weights = read_tidy(folder, "weights").groupby(list(KEY)).get_group(tuple(run[name] for name in KEY))
        assert setup.method.network
        task = runner.task(setup, run["dataset"], run["seed"])
        network = build_network(setup.method.network, task.ports, runner.seed(run["dataset"], run["seed"]))
        with np.errstate(all="ignore"):
            found = task.score(task.model(network, weights["weight"].to_numpy())).metrics
        # An error near rounding, such as an exact fit's, has no digits to compare.
        wrong = [
            name
            for name in ("mse_train", "mse_test")
            if not math.isclose(found[name], run[name], rel_tol=TOLERANCE, abs_tol=1e-9)
        ]
    outcome = "; ".join(f"{name} is {found[name]}, but the reference has {run[name]}" for name in wrong)
    key = " ".join(str(run[name]) for name in KEY)
    agreement = f"agrees, with a test error of {run['mse_test']:.6g}"
    return not wrong, f"{folder.name} {key}: {outcome or agreement}"


_stored_study = functools.cache(StoredStudy)
