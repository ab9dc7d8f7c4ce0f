"""The elitist (1+λ) evolution strategy, with the success rule of Igel, Hansen and Roth (2007)."""

import math

import numpy as np
from pydantic import Field

from evornn import exact
from evornn.contracts import Array, Section
from evornn.optimisers.contract import Problem


class Settings(Section):
    offspring: int = Field(default=8, ge=1)
    sigma: float = Field(default=0.1, gt=0)
    """The first step size."""
    damping: float | None = Field(default=None, ge=1)
    """The larger, the more slowly the step size changes. By default, 1 + dimension / (2 offspring)."""
    smallest_sigma: float = Field(default=1e-6, gt=0)
    """A step size below this goes back to `sigma`, and the parent stays."""


class ElitistStrategy:
    """A tie is a success and replaces the parent, so on a plateau the parent drifts and the step grows."""

    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        self._problem = problem
        self._settings = settings
        self._rng = rng
        size = settings.offspring
        self._damping = settings.damping or 1 + problem.dimension / (2 * size)
        self._target = 1 / (5 + math.sqrt(size) / 2)
        self._smoothing = self._target * size / (2 + self._target * size)
        self._sigma = settings.sigma
        self._success_rate = self._target
        self._parent: Array = problem.start.astype(float).clip(*problem.bounds)
        self._loss: float | None = None

    def ask(self) -> Array:
        if self._loss is None:
            return self._parent[None]
        noise = self._rng.standard_normal((self._settings.offspring, len(self._parent)))
        self._offspring: Array = (self._parent + self._sigma * noise).clip(*self._problem.bounds)
        return self._offspring

    def tell(self, losses: Array) -> None:
        if self._loss is None:
            self._loss = float(losses[0])
            return
        successes = np.count_nonzero(losses <= self._loss)
        self._adapt_step(successes / len(losses))
        if successes:
            best = losses.argmin()
            self._parent, self._loss = self._offspring[best], float(losses[best])

    def _adapt_step(self, success_rate: float) -> None:
        self._success_rate += self._smoothing * (success_rate - self._success_rate)
        excess = (self._success_rate - self._target) / (1 - self._target)
        self._sigma *= exact.exp_of_one(excess / self._damping)
        low, high = self._problem.bounds
        self._sigma = min(self._sigma, (high - low) / 2)  # a longer step only lands on the bounds
        if self._sigma < self._settings.smallest_sigma:
            self._sigma = self._settings.sigma
            self._success_rate = self._target
