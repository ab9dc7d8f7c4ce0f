"""Fit a network or a baseline of the catalogue to a series."""

import os
from collections.abc import Callable, Mapping
from itertools import chain
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from evornn.api.forecasters import build_network
from evornn.api.history import History
from evornn.api.methods import NEEDS_A_SEASON, settings_of, setup_of
from evornn.api.model import Model, require_whole, season_of_model
from evornn.api.tuning import ranked
from evornn.contracts import Array, Fit
from evornn.errors import UserError
from evornn.experiment.condition import MOST_TRIALS
from evornn.experiment.setups import Setup
from evornn.records.streams import stream
from evornn.series.parts.signal import Signal
from evornn.series.reading.fitness import require_forecastable
from evornn.studies.compare.task import SHORTEST

_VALIDATION_SHARE = 0.2
_MOST_STEPS_WATCHED = 50


def fit(
    series: Any,
    network: str | None = None,
    trainer: str | Callable[..., Any] | os.PathLike[str] | None = None,
    *,
    lag: int = 0,
    season: int | None = None,
    seed: int = 0,
    trials: int = 20,
    network_settings: Mapping[str, Any] | None = None,
    trainer_settings: Mapping[str, Any] | None = None,
) -> Model:
    """Tunes on the last fifth of the series, one step ahead, and then trains on all of it.

    `trainer` is the name of one of ours, or your optimiser's class, function or file. With a `lag`, the
    network learns the change over that many steps. Any setting that is a range is tuned.
    The network is by default `esn`, or else the one that the trainer suits. Only baselines take a `season`.
    """
    lag, seed, trials = (
        require_whole("lag", lag, 0),
        require_whole("seed", seed, 0),
        require_whole("trials", trials, 1, MOST_TRIALS),
    )
    history = History.of(series, SHORTEST + lag)
    require_forecastable(history.values, "The series")
    name, setup = setup_of(network, trainer, network_settings, trainer_settings)
    names = {"network": setup.network_name, "trainer": name, "lag": lag, "seed": seed}
    if not setup.network:
        season = _season(season, history, lag, name)
        return Model(names | {"season": season} | settings_of(setup), history.filled_by(season), np.empty(0))
    if season is not None:
        raise UserError(f"Only a baseline takes a season. To let a network learn one, give lag={season!r}.")
    history = history.filled_by(season_of_model(names))
    with np.errstate(all="ignore"), threadpool_limits(1):  # the matrices are too small to gain from threads
        setups = ranked(setup, trials, seed, lambda trial: _validation_error(names, trial, history.values))
        models = (_model(names, each, history) for each in setups)
        best = next(models)
        model = next((each for each in chain([best], models) if not _runs_away(each, history.values)), best)
    if not np.isfinite(np.asarray(model.forecast(1))).all():
        raise UserError(f"{name} diverged on this series. Try another seed, trainer or lag.")
    return model


def _season(asked: int | None, history: History, lag: int, baseline: str) -> int:
    longest = (len(history.values) - lag) // 2
    if asked is None:
        season = history.season if history.season <= longest else 1
    else:
        season = require_whole("season", asked, 1, longest)
    if season == 1 and baseline == "seasonal_persistence":
        raise UserError(NEEDS_A_SEASON)
    return season


def _model(names: dict[str, Any], setup: Setup, history: History) -> Model:
    weights = _train(names, setup, Signal.of(history.values, names["lag"])).weights
    return Model(names | settings_of(setup), history, weights)


def _runs_away(model: Model, values: Array) -> bool:
    """Whether it soon leaves the series' range by more than that range, which one step ahead cannot show."""
    steps = min(len(values) // 2, _MOST_STEPS_WATCHED)
    forecast, span = np.asarray(model.forecast(steps, history=values)), np.ptp(values)
    return not ((values.min() - span <= forecast) & (forecast <= values.max() + span)).all()


def _train(names: dict[str, Any], setup: Setup, signal: Signal) -> Fit:
    network, rng = build_network(names | settings_of(setup), signal), stream("fit", names["seed"], "training")
    trained: Fit = setup.method.module.train(network, setup.method.settings, rng)
    return trained


def _validation_error(names: dict[str, Any], setup: Setup, values: Array) -> float:
    held_out = int(_VALIDATION_SHARE * (len(values) - names["lag"]))
    signal = Signal.of(values[:-held_out], names["lag"])
    return float(signal.one_step_errors(_train(names, setup, signal).model, values)[-held_out:].mean())
