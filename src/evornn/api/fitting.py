"""Fit a network to a series, with the arena's networks, trainers and tuning."""

import math
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from evornn.api.checking import reference_of
from evornn.api.history import History
from evornn.api.model import Model, build_network, require_whole
from evornn.api.methods import setup_of
from evornn.api.tuning import tuned
from evornn.contracts import Array, Fit
from evornn.errors import UserError
from evornn.experiment import layers, ranges
from evornn.experiment.config import Config, Layer
from evornn.experiment.setups import NO_NETWORK, Setup
from evornn.experiment.validation import validated
from evornn.location import WORKFLOW
from evornn.optimisers.parts import own
from evornn.records.streams import stream
from evornn.series.parts.signal import Signal
from evornn.series.reading.fitness import require_forecastable
from evornn.studies.compare.task import SHORTEST

_VALIDATION_SHARE = 0.2


def fit(
    series: Any,
    network: str = "esn",
    trainer: str | type | os.PathLike[str] | None = None,
    *,
    lag: int = 0,
    seed: int = 0,
    trials: int = 20,
    network_settings: Mapping[str, Any] | None = None,
    trainer_settings: Mapping[str, Any] | None = None,
) -> Model:
    """Tunes on the last fifth of the series, one step ahead, and then trains on all of it.

    `trainer` is the name of one of ours, or your optimiser's class or file. With a `lag`, the network learns
    the change over that many steps. Either kind of settings may hold ranges, which are tuned.
    """
    lag, seed, trials = (
        require_whole("lag", lag, 0),
        require_whole("seed", seed, 0),
        require_whole("trials", trials, 1),
    )
    history = History.of(series, SHORTEST + lag)
    require_forecastable(history.values, "The series")
    name, setup = setup_of(network, trainer, network_settings, trainer_settings)
    names = {"network": network, "trainer": name, "lag": lag, "seed": seed}
    with np.errstate(all="ignore"), threadpool_limits(1):  # the matrices are too small to share out
        setup = tuned(setup, trials, seed, lambda trial: _validation_error(names, trial, history.values))
        weights = _train(names, setup, Signal.of(history.values, lag)).weights
        model = Model(_settings(names, setup), history, weights)
    if not np.isfinite(np.asarray(model.forecast(1))).all():
        raise UserError(f"{name} diverged on this series. Try another seed, trainer or lag.")
    return model


def _settings(names: dict[str, Any], setup: Setup) -> dict[str, Any]:
    return names | {"network_settings": setup.dump()["network"], "trainer_settings": setup.method.dump()}


def _train(names: dict[str, Any], setup: Setup, signal: Signal) -> Fit:
    network, rng = build_network(_settings(names, setup), signal), stream("fit", names["seed"], "training")
    trained: Fit = setup.method.module.train(network, setup.method.settings, rng)
    return trained


def _validation_error(names: dict[str, Any], setup: Setup, values: Array) -> float:
    held_out = int(_VALIDATION_SHARE * (len(values) - names["lag"]))
    signal = Signal.of(values[:-held_out], names["lag"])
    return float(signal.one_step_errors(_train(names, setup, signal).model, values)[-held_out:].mean())
