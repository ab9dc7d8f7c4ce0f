"""The positive control of an optimiser: a quadratic whose least value is zero."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Section
from evornn.controls.check import Check
from evornn.optimisers.choice import OptimiserChoice
from evornn.training import search


class QuadraticControl(Section):
    dimension: int = Field(ge=1)
    budget: int = Field(ge=1)
    loss: float | None = Field(default=None, gt=0)
    """If given, the median loss must be at most this."""
    share_of_random_search: float = Field(gt=0)
    """The median loss must be at most this share of what random search reaches."""


@dataclass(frozen=True)
class _Quadratic:
    matrix: Array
    solution: Array

    def evaluate(self, population: Array, losses: Array) -> None:
        losses[:] = np.square((population - self.solution) @ self.matrix.T).sum(axis=1)


def check_optimiser(
    shape: Literal["sphere", "least squares"],
    optimiser: OptimiserChoice,
    bound: float,
    control: QuadraticControl,
    runs: int,
    rng: np.random.Generator,
) -> list[Check]:
    """The solution lies within half the bound."""
    size = control.dimension
    losses = np.empty((runs, 2))
    for run in range(runs):
        rows = 10 * size
        matrix = np.eye(size) if shape == "sphere" else rng.normal(size=(rows, size)) / np.sqrt(rows)
        quadratic = _Quadratic(matrix, rng.uniform(-bound / 2, bound / 2, size))
        for column, choice in enumerate((optimiser, OptimiserChoice(name="random_search"))):
            settings = search.Settings(budget=control.budget, bound=bound, optimiser=choice)
            losses[run, column] = search.search(quadratic, np.zeros(size), settings, rng).loss
    loss, random_loss = np.median(losses, axis=0).tolist()
    problem = f"{shape} in {size} dimensions"
    absolute = [] if control.loss is None else [Check(problem, "median loss", loss, control.loss)]
    measure = "median loss over random search's"
    return [*absolute, Check(problem, measure, loss / random_loss, control.share_of_random_search)]
