"""Enforced subpopulations (ESP) by mutation alone, with burst mutation (Schmidhuber et al. 2005).

Each block of genes, a cell, evolves in a subpopulation of its own. A network takes one member of each.
"""

from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Section
from evornn.optimisers.parts.contract import Problem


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
        self._problem, self._settings, self._rng = problem, settings, rng
        self._genes = np.array(problem.blocks or [np.arange(problem.dimension)])
        cells, genes = self._genes.shape
        drawn = rng.uniform(
            -settings.initial_range, settings.initial_range, (cells, settings.subpopulation, genes)
        )
        self.members: Array = drawn.clip(*problem.bounds)
        self._best, self._best_loss, self._stale = self.members[:, 0].copy(), np.inf, 0

    def ask(self) -> Array:
        cells, size, _ = self.members.shape
        turns = np.tile(np.arange(size), (cells, self._settings.trials, 1))
        self._picks = self._rng.permuted(turns, axis=2).reshape(cells, -1)
        networks = np.empty((self._picks.shape[1], self._problem.dimension))
        for genes, members, picks in zip(self._genes, self.members, self._picks, strict=True):
            networks[:, genes] = members[picks]
        return networks

    def tell(self, losses: Array) -> None:
        settings, (cells, size, _) = self._settings, self.members.shape
        each_cell, self._stale = np.arange(cells), self._stale + 1
        if losses.min() < self._best_loss:
            self._best = self.members[each_cell, self._picks[:, losses.argmin()]]
            self._best_loss, self._stale = losses.min(), 0
        if self._stale >= settings.burst_after:
            self.members[:, 0], self._stale = self._best, 0
            self.members[:, 1:] = self._mutated(np.repeat(self._best[:, None], size - 1, axis=1))
            return
        own_losses = losses[self._picks.argsort(axis=1, kind="stable")].reshape(cells, size, -1)
        credit = own_losses.sum(axis=2) if settings.credit == "sum" else own_losses.min(axis=2)
        order, quarter = credit.argsort(axis=1, kind="stable"), size // 4
        count = quarter if settings.replaced == "quarter" else size // 2
        parents = self.members[each_cell[:, None], order[:, np.arange(count) % quarter]]
        self.members[each_cell[:, None], order[:, -count:]] = self._mutated(parents)

    def _mutated(self, genes: Array) -> Array:
        noise = self._settings.mutation * np.tan(np.pi * (self._rng.random(genes.shape) - 0.5))
        return np.asarray(genes + noise).clip(*self._problem.bounds)
