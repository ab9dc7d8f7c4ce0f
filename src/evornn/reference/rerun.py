"""Runs one stored run again, or scores its stored weights."""

import functools
import math
import tempfile
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from evornn.experiment.runner import Runner
from evornn.records.record import KEY
from evornn.reference.reading import StoredStudy, read_tidy
from evornn.series import files

TOLERANCE = 1e-3


@threadpool_limits.wrap(1)  # as the jobs ran
def rerun(folder: Path, run: dict[str, Any], exact: bool) -> tuple[bool, str]:
    """Whether a row of a study's runs agrees, and a line that says so."""
    study = _stored_study(folder)
    condition, arguments = study.condition(run), (study.setup(run), run["dataset"], run["seed"])
    with tempfile.TemporaryDirectory() as scratch:
        source, series = study.design.series[condition.series], Path(scratch, "series.csv")
        series.write_text(files.to_csv(source.module.generate(source.settings)))
        runner = Runner(condition, series, "")
    if exact:
        record = runner.run(*arguments)
        found: dict[str, Any] = record.metrics | {"evaluations": record.evaluations, "status": record.status}
        wrong = [name for name, value in found.items() if value != run[name]]
    else:
        weights = read_tidy(folder, "weights").groupby(list(KEY)).get_group(tuple(run[name] for name in KEY))
        found = runner.score_weights(*arguments, weights["weight"].to_numpy())
        # An error near rounding, such as an exact fit's, has no digits to compare.
        wrong = [
            name
            for name in ("mse_train", "mse_test")
            if not math.isclose(found[name], run[name], rel_tol=TOLERANCE, abs_tol=1e-9)
        ]
    outcome = "; ".join(f"{name} is {found[name]}, but the reference has {run[name]}" for name in wrong)
    key, agreement = (
        " ".join(str(run[name]) for name in KEY),
        f"agrees, with a test error of {run['mse_test']:.6g}",
    )
    return not wrong, f"{folder.name} {key}: {outcome or agreement}"


_stored_study = functools.cache(StoredStudy)
