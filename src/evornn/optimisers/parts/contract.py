"""The optimiser's contract, and how the config names one."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from pydantic import BaseModel, ConfigDict, field_validator, model_validator

from evornn import plugins
from evornn.contracts import Array


@dataclass(frozen=True)
class Problem:
    """All that an optimiser is told."""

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


class OptimiserChoice(BaseModel):
    """`{name: chc, population: 50, ...}`: a module of `evornn.optimisers` and its settings."""

    model_config = ConfigDict(extra="allow", frozen=True)

    name: str

    @field_validator("name")
    @classmethod
    def _must_exist(cls, name: str) -> str:
        plugins.load("optimisers", name)
        return name

    @model_validator(mode="after")
    def _resolve_settings(self) -> "OptimiserChoice":
        given = self.model_extra
        assert given is not None
        given.update(plugins.load("optimisers", self.name).Settings(**given).model_dump())
        return self

    def create(self, problem: Problem, rng: np.random.Generator) -> Optimiser:
        module = plugins.load("optimisers", self.name)
        optimiser: Optimiser = _optimiser_class(module)(
            problem, module.Settings(**self.model_extra or {}), rng
        )
        return optimiser


def _optimiser_class(module: Any) -> Any:
    (found,) = (
        member
        for member in vars(module).values()
        if isinstance(member, type)
        and member.__module__ == module.__name__
        and hasattr(member, "ask")
        and not issubclass(member, tuple)
    )
    return found


class Compiled:
    """An optimiser whose `state` is a NamedTuple with `ask` and `tell` as kernels.

    A kernel cannot return an array, so its `ask` fills `state.candidates` and says how many rows.
    """

    state: Any

    def ask(self) -> Array:
        return np.array(self.state.candidates[: self.state.ask()])

    def tell(self, losses: Array) -> None:
        self.state.tell(np.ascontiguousarray(losses, dtype=np.float64))
