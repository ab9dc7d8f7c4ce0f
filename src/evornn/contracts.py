"""What tasks, networks, trainers and baselines hand to each other."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, field_validator

Array = NDArray[Any]
Columns = Mapping[str, Array]
"""A series file: one array for each named column."""

PASSES_PER_GRADIENT = 3
"""What a forward and backward pass costs in a budget of forward passes."""


class Section(BaseModel):
    """A section of a YAML file: unknown keys and values that are not finite are errors."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @field_validator("*", mode="before")
    @classmethod
    def _refuse_booleans_as_numbers(cls, value: Any, info: Any) -> Any:
        if isinstance(value, bool) and cls.model_fields[info.field_name].annotation in (int, float):
            raise ValueError("it must be a number")
        return value


@dataclass(frozen=True)
class Examples:
    """A training sequence, in the network's units."""

    inputs: Array
    """(steps, inputs). Column 0 is the latest value of the series."""
    targets: Array
    """(steps,). A step whose target is NaN is not scored."""
    washout: int = 0
    """The first steps drive the network and are not scored."""
    starts: tuple[int, ...] = (0,)
    """Where the state is at rest, if the steps are several sequences. Their targets are (steps, outputs)."""
    season: int = 1
    validation: "Examples | None" = None
    """A sequence that no weight is fitted to. It picks among a run's checkpoints."""

    def scored_targets(self) -> Array:
        return np.where(np.arange(len(self.targets)) < self.washout, np.nan, self.targets)


class Model(Protocol):
    """A trained forecaster. Every call starts from the state at rest."""

    def predict(self, inputs: Array) -> Array:
        """One output for each row of inputs: one-step forecasts."""


class GenerativeModel(Model, Protocol):
    def generate(self, inputs: Array, steps: int) -> Array:
        """Forecasts of the `steps` values after the last input, each fed back as the next input."""


class Objective(Protocol):
    def evaluate(self, population: Array, losses: Array) -> None:
        """Write the training loss of each row of `population` into `losses`."""


class Network(Protocol):
    """A network together with the examples that it is to learn."""

    examples: Examples

    @property
    def size(self) -> int:
        """The length of the flat vector of trained weights."""

    @property
    def operations_per_pass(self) -> int:
        """The multiply-adds of one evaluation of the training loss, as the method is printed."""

    def start(self, rng: np.random.Generator) -> Array:
        """Random weights, as gradient descent would start from."""

    def objective(self, examples: Examples | None = None) -> Objective:
        """The training loss, or the loss of the trained network on other examples."""

    def model(self, weights: Array) -> Model: ...


@dataclass(frozen=True)
class Fit:
    """What a trainer returns."""

    model: Any
    """A Model; most can also generate."""
    weights: Array
    evaluations: int = 0
    operations: float | None = None
    curve: list[tuple[int, float]] = field(default_factory=list)
    """(evaluations, best training loss so far)"""


@dataclass(frozen=True)
class Score:
    """What a task makes of a model, in the units of the series."""

    metrics: dict[str, float]
    predictions: Array
    solved: bool = True
    tuning_loss: float | None = None
    """What tuning minimises, if not `mse_test`."""


class Task(Protocol):
    """A dataset, split and scaled. When tuning, a validation span stands where the test span would."""

    @property
    def examples(self) -> Examples: ...

    def score(self, model: Any) -> Score:
        """The metrics include `mse_train` and `mse_test`."""
