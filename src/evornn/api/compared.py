"""One method of `evornn compare`, run in this process by the code that the workflow's jobs run."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from evornn.api.checking import reference_of
from evornn.api.history import History
from evornn.api.methods import NEEDS_A_SEASON, is_own, pair_of, settings_of
from evornn.api.model import Model, require_whole
from evornn.contracts import Array
from evornn.errors import UserError
from evornn.experiment import comparison
from evornn.experiment.condition import Condition
from evornn.experiment.config import StudyConfig
from evornn.experiment.design import Design
from evornn.experiment.runner import Runner
from evornn.experiment.setups import Setup
from evornn.experiment.tuning import Trials, run_trials
from evornn.records.record import Record
from evornn.report.catalogue import load_study
from evornn.series import files
from evornn.studies.compare import task
from evornn.studies.compare.entries import Entry


def fit_as_compared(
    series: Any,
    network: str | None,
    trainer: str | Callable[..., Any] | os.PathLike[str] | None = None,
    *,
    horizon: int | None = None,
    season: int | None = None,
    seeds: int | None = None,
) -> Model:
    """The model whose forecast `evornn compare` gives for this method, with the flags of the same names.

    It is tuned for the horizon, and then trained on all the values. Its forecast is the seeds' median.
    """
    given = {"horizon": horizon, "season": season, "seeds": seeds}
    asked = {name: None if value is None else require_whole(name, value, 1) for name, value in given.items()}
    history = History.of(series, task.SHORTEST)
    assert history.observed is not None
    task.require_comparable(history.observed, "The series")
    optimisers = {}
    if is_own(trainer):
        reference = reference_of(trainer)
        trainer = comparison.own_name(reference, comparison.compared_layer()["methods"])
        optimisers[trainer] = reference
    config = comparison.comparison_config(len(history.values), history.season, asked, optimisers)
    if trainer == "seasonal_persistence" and config["task"]["season"] == 1:
        raise UserError(NEEDS_A_SEASON)
    design = Design(load_study("compare"), StudyConfig(**config))
    conditions = {(each.network, each.method): each for each in design.conditions}
    condition = conditions[pair_of(network, trainer, conditions)]
    setup, records = _run(condition, history.observed)
    weights = np.array([record.weights for record in records if setup.network])
    settings = {"network": condition.network, "trainer": condition.method, "seeds": len(condition.seeds)}
    history = history.filled_by(config["task"]["season"])
    model = Model(settings | settings_of(setup) | {"task_settings": setup.task.dump()}, history, weights)
    if not np.isfinite(np.asarray(model.forecast(1))).all():
        raise UserError(f"{condition.method} diverged on this series. Try another trainer.")
    return model


def entry_of(condition: Condition, values: Array) -> Entry:
    """What the advice would read of this method's runs."""
    setup, records = _run(condition, values)
    predictions = np.array([record.predictions for record in records])
    shape = len(records), -1, setup.task.settings.horizon
    return Entry(condition.network, condition.method, values, predictions.reshape(shape))


def _run(condition: Condition, values: Array) -> tuple[Setup, list[Record]]:
    """The tuned setup, and the run of each seed. All seeds share one search."""
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, comparison.SERIES_FILE)).write_text(files.to_csv({"value": values}), "utf-8")
        runner = Runner(condition, file, code_hash="")
    (dataset,), trials = condition.datasets, Trials([])
    with threadpool_limits(1):
        if condition.searches:
            trials.add(run_trials(runner, condition, 0, range(condition.searches.trials)))
        setup = trials.setup(condition, dataset, condition.seeds[0])
        return setup, [runner.run(setup, dataset, seed) for seed in condition.seeds]
