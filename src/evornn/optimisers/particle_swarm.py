"""Particle swarm optimisation with inertia (Shi and Eberhart 1998; Lim et al. 2019, Algorithm 2)."""

from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Section
from evornn.optimisers.contract import Problem


class Settings(Section):
    particles: int = Field(default=10, ge=1)
    inertia: float = Field(default=0.6, ge=0)
    final_inertia: float | None = Field(default=None, ge=0)
    """The inertia moves linearly to this as the budget is spent."""
    attraction: float = Field(default=1.5, ge=0)
    """The paper's c1 and c2: the pull toward a particle's own best position, and toward the swarm's."""
    random_factors: Literal["gene", "particle"] = "gene"
    velocity_limit: float | None = Field(default=None, gt=0)
    initial_sd: float | None = Field(default=None, gt=0)
    """By default the particles start anywhere within the bounds."""
    first_move: bool = False
    """Move once, toward zero, before the first evaluation, as Lim et al.'s Algorithm 2 does."""


class ParticleSwarm:
    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        self._problem = problem
        self._settings = settings
        self._rng = rng
        shape = settings.particles, problem.dimension
        spread = settings.initial_sd
        start = rng.uniform(*problem.bounds, shape) if spread is None else rng.normal(0, spread, shape)
        self._positions: Array = start.clip(*problem.bounds)
        self._velocities, self._bests = np.zeros(shape), np.zeros(shape)
        self._best_losses = np.full(settings.particles, np.inf)
        self._spent = 0

    def ask(self) -> Array:
        if self._spent or self._settings.first_move:
            self._move()
        return self._positions

    def tell(self, losses: Array) -> None:
        better = losses < self._best_losses
        self._bests[better], self._best_losses[better] = self._positions[better], losses[better]
        self._spent += len(losses)

    def _move(self) -> None:
        settings = self._settings
        final = settings.inertia if settings.final_inertia is None else settings.final_inertia
        inertia = settings.inertia + (final - settings.inertia) * self._spent / self._problem.budget
        genes = self._problem.dimension if settings.random_factors == "gene" else 1
        cognitive, social = settings.attraction * self._rng.random((2, settings.particles, genes))
        leader = self._bests[self._best_losses.argmin()]
        # Equation 2
        self._velocities *= inertia
        self._velocities += cognitive * (self._bests - self._positions) + social * (leader - self._positions)
        if settings.velocity_limit:
            self._velocities = self._velocities.clip(-settings.velocity_limit, settings.velocity_limit)
        # Equation 1
        self._positions = (self._positions + self._velocities).clip(*self._problem.bounds)
