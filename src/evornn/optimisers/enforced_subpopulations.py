"""Enforced subpopulations (ESP) by mutation alone, with burst mutation (Schmidhuber et al. 2005).

Each block of genes, a cell, evolves in a subpopulation of its own. A network takes one member of each.
"""

from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Section
from evornn.optimisers.contract import Problem


class Settings(Section):
    subpopulation: int = Field(default=20, ge=4)
    trials: int = Field(default=3, ge=1)
    """How many networks each member is tried in, in each generation."""
    initial_range: float = Field(default=0.1, gt=0)
    mutation: float = Field(default=0.01, gt=0)
    """The Cauchy noise's α: half of all changes are smaller."""
    credit: Literal["sum", "best"] = "best"
    """A member is ranked by the summed loss of its networks, or by the least."""
    replaced: Literal["quarter", "half"] = "half"
    """The worst part of each subpopulation, which mutated copies of the best quarter replace."""
    burst_after: int = Field(default=10, ge=1)
    """Burst mutation follows this many generations without a better network."""


class EnforcedSubpopulations:
    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        self._problem = problem
        self._settings = settings
        self._rng = rng
        self._genes = np.array(problem.blocks or [np.arange(problem.dimension)])
        cells, genes = self._genes.shape
        shape = cells, settings.subpopulation, genes
        drawn = rng.uniform(-settings.initial_range, settings.initial_range, shape)
        self.members: Array = drawn.clip(*problem.bounds)
        self._best, self._best_loss = self.members[:, 0].copy(), np.inf
        self._stale_generations = 0

    def ask(self) -> Array:
        cells, size, _ = self.members.shape
        turns = np.tile(np.arange(size), (cells, self._settings.trials, 1))
        self._picks = self._rng.permuted(turns, axis=2).reshape(cells, -1)
        networks = np.empty((self._picks.shape[1], self._problem.dimension))
        for genes, members, picks in zip(self._genes, self.members, self._picks, strict=True):
            networks[:, genes] = members[picks]
        return networks

    def tell(self, losses: Array) -> None:
        self._stale_generations += 1
        if losses.min() < self._best_loss:
            self._best = self.members[np.arange(len(self.members)), self._picks[:, losses.argmin()]]
            self._best_loss = losses.min()
            self._stale_generations = 0
        if self._stale_generations >= self._settings.burst_after:
            self._burst()
        else:
            self._replace_worst(losses)

    def _burst(self) -> None:
        """Each subpopulation starts again around its cell of the best network."""
        self.members[:] = self._best[:, None]
        self.members[:, 1:] = self._mutated(self.members[:, 1:])
        self._stale_generations = 0

    def _replace_worst(self, losses: Array) -> None:
        cells, size, _ = self.members.shape
        by_member = losses[self._picks.argsort(axis=1, kind="stable")].reshape(cells, size, -1)
        credit = by_member.sum(axis=2) if self._settings.credit == "sum" else by_member.min(axis=2)
        order = credit.argsort(axis=1, kind="stable")
        quarter = size // 4
        count = quarter if self._settings.replaced == "quarter" else size // 2
        cell = np.arange(cells)[:, None]
        parents = self.members[cell, order[:, np.arange(count) % quarter]]
        self.members[cell, order[:, -count:]] = self._mutated(parents)

    def _mutated(self, genes: Array) -> Array:
        noise = self._settings.mutation * self._rng.standard_cauchy(genes.shape)
        return np.asarray(genes + noise).clip(*self._problem.bounds)
