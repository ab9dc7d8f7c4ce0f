"""The covariance matrix adaptation evolution strategy (Hansen 2016), from the package `cmaes`."""

import numpy as np
from cmaes import CMA, SepCMA
from pydantic import Field

from evornn.contracts import Array, Section
from evornn.optimisers.parts.contract import Problem


class Settings(Section):
    sigma: float = Field(default=0.3, gt=0)
    population: int | None = Field(default=None, ge=4)
    """By default, the package's choice for the dimension."""
    largest_full_matrix: int = Field(default=300, ge=2)
    """In more dimensions than this, only the diagonal is adapted."""


class CmaEs:
    """It restarts on converging. A candidate beyond the bounds is scored at the nearest point within."""

    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        self._problem, self._settings, self._rng = problem, settings, rng
        self._restart()

    def _restart(self) -> None:
        kind = CMA if self._problem.dimension <= self._settings.largest_full_matrix else SepCMA
        start, seed = self._problem.start.astype(float), int(self._rng.integers(2**31))
        self._strategy = kind(
            start, self._settings.sigma, seed=seed, population_size=self._settings.population
        )

    def ask(self) -> Array:
        self._asked = [self._strategy.ask() for _ in range(self._strategy.population_size)]
        return np.array(self._asked).clip(*self._problem.bounds)

    def tell(self, losses: Array) -> None:
        self._strategy.tell(list(zip(self._asked, np.minimum(losses, 1e300).tolist(), strict=True)))
        if self._strategy.should_stop():
            self._restart()
