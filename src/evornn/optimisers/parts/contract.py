"""The optimiser's contract, and how the config names one."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from evornn import plugins
from evornn.contracts import Array
from evornn.kernels.methods import bound
from evornn.optimisers.parts import own
from evornn.optimisers.parts.own_function import OwnFunction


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


class OptimiserChoice(BaseModel):
    """`{name: chc, ...}` for a module of `evornn.optimisers`, or `{file: mine.py, ...}`, with settings."""

    model_config = ConfigDict(extra="allow", frozen=True)

    name: str | None = Field(default=None, exclude_if=lambda name: name is None)
    file: str | None = Field(default=None, exclude_if=lambda file: file is None)

    @field_validator("name")
    @classmethod
    def _must_exist(cls, name: str) -> str:
        plugins.load("optimisers", name)
        return name

    @model_validator(mode="after")
    def _resolve_settings(self) -> "OptimiserChoice":
        given = self.model_extra
        assert given is not None
        if (self.name is None) == (self.file is None):
            raise ValueError("it needs either the name of one of ours or the file of your own")
        if self.name:
            given.update(plugins.load("optimisers", self.name).Settings(**given).model_dump())
        return self

    @property
    def kind(self) -> Any:
        return own.load(self.file) if self.file else _optimiser_class(plugins.load("optimisers", self.name))

    def create(self, problem: Problem, rng: np.random.Generator) -> Optimiser | OwnFunction:
        settings = dict(self.model_extra or {})
        if self.file:
            kind = self.kind
            wrapper = own.Own if isinstance(kind, type) else OwnFunction
            return wrapper(kind, problem, settings, rng, own.scope_of(self.file))
        optimiser: Optimiser = self.kind(
            problem, plugins.load("optimisers", self.name).Settings(**settings), rng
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
