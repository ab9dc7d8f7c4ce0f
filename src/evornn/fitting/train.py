"""Training one method on one task. Every run of the workflow and every fit of the API comes through here."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from evornn.contracts import Fit, Ports, Task
from evornn.errors import UserError
from evornn.fitting.component import Component
from evornn.fitting.method import Method, can_minimise
from evornn.kernels.stopwatch import Stopwatch
from evornn.networks import cell
from evornn.streams import Names, stream


@dataclass(frozen=True)
class Seed:
    """The names of a run's random streams. Saved reservoirs are drawn again from them."""

    network: Names
    training: Names
    trials: Names = ()

    @classmethod
    def of(cls, number: int) -> "Seed":
        return cls(("fit", number), ("fit", number, "training"), ("fit", number))


def build_network(network: Component, ports: Ports, seed: Seed) -> Any:
    return network.module.build(network.settings, ports, stream(*seed.network))


def train(method: Method, task: Task, seed: Seed, network: Any = None) -> Fit:
    """A `network` that was built for the same settings, ports and seed saves drawing it again."""
    trainer = method.trainer
    if not can_minimise(trainer, task.loss):
        given = "a function" if callable(task.loss) else repr(task.loss)
        raise UserError(
            f"loss is {given}, but {trainer.name} can minimise only the {' or '.join(trainer.module.LOSSES)} "
            "error. Use a search, such as cma_es, which takes any loss."
        )
    if method.network and not network:
        network = build_network(method.network, task.ports, seed)
    if method.network and method.network.module is cell:
        network.require_finite_outputs()
    stopwatch = Stopwatch()
    with np.errstate(all="ignore"), stopwatch.running():  # divergence is a result
        if network:
            fit: Fit = trainer.module.train(network, task, trainer.settings, stream(*seed.training))
        else:
            fit = trainer.module.fit(task.examples)  # type: ignore[attr-defined]
    return replace(fit, seconds=stopwatch.seconds)
