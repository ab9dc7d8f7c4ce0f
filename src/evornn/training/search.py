"""Gradient-free training: any optimiser searches the network's weights."""

import numpy as np
from pydantic import Field

from evornn.contracts import Fit, Network, Objective, Section
from evornn.optimisers.parts.contract import OptimiserChoice, Problem
from evornn.optimisers.parts.driver import Result, minimise


class Settings(Section):
    budget: int = Field(ge=1)
    bound: float = Field(gt=0)
    """Each weight lies within plus or minus this."""
    optimiser: OptimiserChoice


def search(objective: Objective, size: int, settings: Settings, rng: np.random.Generator) -> Result:
    problem = Problem(size, (-settings.bound, settings.bound), np.zeros(size), settings.budget)
    return minimise(settings.optimiser.create(problem, rng), objective, problem)


def train(network: Network, settings: Settings, rng: np.random.Generator) -> Fit:
    result = search(network.objective(), network.size, settings, rng)
    operations = result.evaluations * network.operations_per_pass
    return Fit(network.model(result.best), result.best, result.evaluations, operations, result.curve)
