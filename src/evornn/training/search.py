"""Gradient-free training: any optimiser searches the network's weights."""

from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Fit, Network, Objective, Section
from evornn.optimisers.parts.contract import OptimiserChoice, Problem
from evornn.optimisers.parts.driver import Result, minimise
from evornn.training.parts.checkpoints import losses_of


class Settings(Section):
    budget: int = Field(ge=1)
    bound: float = Field(gt=0)
    """Each weight lies within plus or minus this."""
    start: Literal["zero", "random"] = "zero"
    """For optimisers that move one solution. `random` is where gradient descent would start."""
    optimiser: OptimiserChoice


def search(
    objective: Objective,
    start: Array,
    settings: Settings,
    rng: np.random.Generator,
    blocks: tuple[Array, ...] = (),
) -> Result:
    bounds = -settings.bound, settings.bound
    problem = Problem(len(start), bounds, start.clip(*bounds), settings.budget, blocks)
    return minimise(settings.optimiser.create(problem, rng), objective, problem)


def train(network: Network, settings: Settings, rng: np.random.Generator) -> Fit:
    """With a validation span, it keeps the checkpoint that does best there."""
    start = network.start(rng) if settings.start == "random" else np.zeros(network.size)
    result = search(network.objective(), start, settings, rng, getattr(network, "blocks", ()))
    best, validation = result.best, network.examples.validation
    if validation is not None and np.isfinite(result.loss):
        best = result.answers[losses_of(network.objective(validation), result.answers).argmin()]
    return Fit(
        network.model(best),
        best,
        result.evaluations,
        result.evaluations * network.operations_per_pass,
        result.curve,
    )
