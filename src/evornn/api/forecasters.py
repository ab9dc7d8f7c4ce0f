"""What stands behind a `Model`: rebuilt from its settings, its series and its weights."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from evornn import plugins
from evornn.contracts import Array, Examples, Network
from evornn.errors import UserError
from evornn.experiment.runner import network_of_run
from evornn.experiment.setups import NO_NETWORK
from evornn.plugins import Component
from evornn.records.streams import stream
from evornn.series.parts.signal import Signal
from evornn.studies.compare import task


@dataclass(frozen=True)
class Forecaster:
    signal: Signal
    models: list[Any]
    continued: Callable[[Any, Array, int], Array]
    """Takes one of the models, a history and a number of steps."""
    shortest_history: int
    keeps_its_start: bool

    def forecast(self, history: Array, steps: int) -> Array:
        """The median over the models."""
        learnt = self.signal.training
        if self.keeps_its_start and not np.array_equal(history[: len(learnt)], learnt):
            raise UserError("For this baseline, history must begin with the values that it was fitted to.")
        with np.errstate(all="ignore"):
            return np.asarray(
                np.median([self.continued(each, history, steps) for each in self.models], axis=0)
            )


def build_network(settings: dict[str, Any], signal: Signal) -> Network:
    """What is drawn and not trained, such as a reservoir, comes from the seed."""
    shape, rng = _shape(settings), stream("fit", settings["seed"])
    network: Network = shape.module.build(shape.settings, signal.examples(), rng)
    return network


def forecaster(settings: dict[str, Any], values: Array, weights: Array) -> Forecaster:
    """A model of `fit_as_compared` has `task_settings`, and a row of weights for each seed."""
    if is_compared := "task_settings" in settings:
        learning = task.Learning(values, task.Settings(**settings["task_settings"]))
        signal, examples, continued = learning.signal, learning.examples, learning.continued
    else:
        signal = Signal.of(values, settings["lag"])
        signal = task.in_proportion(signal) if settings["network"] == NO_NETWORK else signal
        examples, continued = signal.examples(False, settings.get("season", 1)), signal.continued
    if settings["network"] == NO_NETWORK:
        return _of_baseline(settings["trainer_settings"]["baseline"], signal, examples, continued)
    if is_compared:
        models = [
            _model(network_of_run(_shape(settings), examples, "compare", "series", seed), own)
            for seed, own in zip(range(settings["seeds"]), weights, strict=True)
        ]
    else:
        models = [_model(build_network(settings, signal), weights)]
    return Forecaster(signal, models, continued, signal.lag + 2, keeps_its_start=False)


def _of_baseline(
    name: str, signal: Signal, examples: Examples, continued: Callable[[Any, Array, int], Array]
) -> Forecaster:
    """A baseline draws nothing and is quick, so it is fitted anew and keeps no weights."""
    module = plugins.load("baselines", name)
    with np.errstate(all="ignore"), threadpool_limits(1):
        model = module.fit(examples).model
    shortest = signal.lag + max(2, examples.season)
    return Forecaster(signal, [model], continued, shortest, getattr(module, "KEEPS_ITS_START", False))


def _shape(settings: dict[str, Any]) -> Component:
    return Component.of(plugins.load("networks", settings["network"]), settings["network_settings"])


def _model(network: Network, weights: Array) -> Any:
    if weights.shape != (network.size,):
        raise ValueError("the weights do not fit the network")
    return network.model(weights)
