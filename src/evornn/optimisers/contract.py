"""The optimiser's contract."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from evornn.contracts import Array
from evornn.kernels.methods import bound


@dataclass(frozen=True)
class Problem:
    """What an optimiser is told about the problem."""

    dimension: int
    bounds: tuple[float, float]
    """Every gene of every candidate must lie within these."""
    start: Array
    """A point for methods that move one solution."""
    budget: int
    """The number of evaluations, for methods with a schedule."""
    blocks: tuple[Array, ...] = ()
    """The genes of each cell, for methods that evolve cells apart."""


class Optimiser(Protocol):
    """Made as `Optimiser(problem, settings, rng)`. It minimises."""

    def ask(self) -> Array:
        """An (n, dimension) array of candidates. n is at least 1 and may vary."""

    def tell(self, losses: Array) -> None:
        """The n losses of the last `ask`. A loss that was NaN arrives as infinity."""


class Answering:
    """An optimiser whose answer need not be a candidate. It lists its answer after each generation."""

    answers: list[Array]


class Compiled:
    """An optimiser whose `state` is a NamedTuple with `ask` and `tell` as kernels.

    A kernel cannot return an array, so its `ask` fills `state.candidates` and says how many rows.
    """

    state: Any
    entrants: int | None = None
    """How many of each batch but the first may enter the population, and so be returned; by default, all."""

    def last_best(self) -> tuple[Array, float] | None:
        """The best member and its loss, from an optimiser that can lose the best that ever entered."""
        return None

    def ask(self) -> Array:
        return np.array(self.state.candidates[: self._kernels[0]()])

    def tell(self, losses: Array) -> None:
        self._kernels[1](np.ascontiguousarray(losses, dtype=np.float64))

    @cached_property
    def _kernels(self) -> tuple[Callable[..., Any], ...]:
        return bound(self.state, "ask"), bound(self.state, "tell", np.empty(0))
