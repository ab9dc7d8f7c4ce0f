"""What tasks, networks, trainers and baselines hand to each other."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol, get_args

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, field_validator

Array = NDArray[Any]
Columns = Mapping[str, Array]
"""A series file: one array for each named column."""

LossName = Literal["squared", "absolute", "wrong_sign", "wrong_class"]
"""The compiled losses.

`squared` and `absolute` are means over the scored targets. `wrong_sign` is the share of scored targets
whose sign is missed, where zero counts as negative. `wrong_class` is the share of scored steps whose largest
output is not the largest target.
"""
LOSS_NAMES: tuple[LossName, ...] = get_args(LossName)
Loss = LossName | Callable[[Array, Array], float]
"""A name, or `loss(y_true, y_pred)`. That is given the steps with any scored target, shaped like the targets.

A trainer's module lists the names that it can minimise in `LOSSES`. Without that, it takes any loss.
"""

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
    """One or several training sequences, end to end, in the network's units."""

    inputs: Array
    """(steps, inputs). To forecast a series, the first columns are the latest values of the outputs."""
    targets: Array
    """(steps,) or (steps, outputs). A target that is NaN is not scored."""
    washout: int = 0
    """The first steps of each sequence drive the network and are not scored."""
    starts: tuple[int, ...] = (0,)
    """The first row of each sequence. There the state is at rest, and any clock restarts."""
    season: int = 1
    validation: "Examples | None" = None
    """Sequences that no weight is fitted to. They pick among a run's checkpoints, by these examples' loss."""
    loss: Loss = "squared"

    @property
    def output_shape(self) -> tuple[int, ...]:
        """The shape of one step's targets: () or (outputs,)."""
        return tuple(self.targets.shape[1:])

    @property
    def outputs(self) -> int:
        return int(np.prod(self.output_shape))

    def times(self) -> Array:
        """Each step's place in its own sequence."""
        steps = len(self.targets)
        return np.asarray(np.arange(steps) - np.repeat(self.starts, np.diff([*self.starts, steps])))

    def scored_targets(self) -> Array:
        """The targets, with NaN in the washout too."""
        return np.where(self.times() < self.washout, np.nan, self.targets.T).T

    def scored_columns(self) -> Array:
        """The scored targets as kernels take them: always (steps, outputs)."""
        return self.scored_targets().reshape(-1, self.outputs).astype(np.float64, order="C")


class Model(Protocol):
    """A trained forecaster. Every call takes one sequence, and starts from the state at rest."""

    def predict(self, inputs: Array) -> Array:
        """(steps,) or (steps, outputs), as the targets were."""


class GenerativeModel(Model, Protocol):
    def generate(self, inputs: Array, steps: int) -> Array:
        """The outputs at the last input and the `steps - 1` steps after it.

        They are fed back as the first `outputs` input columns. Any other column keeps its last value.
        """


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

    def model(self, weights: Array) -> Model:
        """The model with the flat weights of a `Fit`.

        It needs no training data: build the network with the same settings and seed, on any examples with as
        many inputs and outputs, such as one row of zeros. Evolino solves its readout from the examples, so
        there keep `fit.model.readout` too, and call `network.model(weights, readout)`.
        """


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
    """A dataset, split and scaled. When tuning, a validation span stands where the test span would.

    A task may also have a `refit`, with `examples` and `forecast(model)`. The method is then trained on those
    too, and the run keeps that model's weights and ends its predictions with that forecast.
    """

    @property
    def examples(self) -> Examples: ...

    def score(self, model: Any) -> Score:
        """The metrics include `mse_train` and `mse_test`."""
