"""One method of `evornn compare`, run in this process by the code that the workflow's jobs run."""

import os
from collections.abc import Callable
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from evornn.api.history import History
from evornn.api.model import NEEDS_A_SEASON, Model
from evornn.declarations import load_study
from evornn.errors import UserError
from evornn.experiment import comparison
from evornn.experiment.config import StudyConfig
from evornn.experiment.design import Design
from evornn.experiment.runner import Runner
from evornn.experiment.setup import Setup
from evornn.experiment.trials import Trials
from evornn.fitting.by_name import pair_of, settings_of
from evornn.fitting.train import train
from evornn.fitting.validation import require_whole
from evornn.optimisers.own import is_own, reference_of
from evornn.tasks import forecasting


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
    history = History.of(series, forecasting.SHORTEST)
    assert history.observed is not None
    forecasting.require_comparable(history.observed, "The series")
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
    runner = Runner(condition, {"value": history.observed})
    history = history.filled_by(config["task"]["season"])
    with threadpool_limits(1):
        setup = tuned_setup(runner)
        task = forecasting.Learning(history.values, setup.task.settings)
        fits = (train(setup.method, task, runner.seed("series", seed)) for seed in condition.seeds)
        weights = np.array([fit.weights for fit in fits] if setup.method.network else [])
    settings = {"network": condition.network, "trainer": condition.method, "seeds": len(condition.seeds)}
    settings |= settings_of(setup.method) | {"task_settings": setup.task.dump()}
    model = Model(settings, history, weights)
    if not np.isfinite(np.asarray(model.forecast(1))).all():
        raise UserError(f"{condition.method} diverged on this series. Try another trainer.")
    return model


def tuned_setup(runner: Runner) -> Setup:
    """All seeds share one search."""
    condition = runner.condition
    trials = Trials(runner.trials(0, range(condition.searches.trials)) if condition.searches else [])
    return trials.setup(condition, "series", condition.seeds[0])
