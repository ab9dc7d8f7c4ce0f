"""The LSTM with weights limited to a few levels. Any weights that it is given are rounded to the nearest."""

import numpy as np
from numpy.typing import DTypeLike
from pydantic import Field, field_validator

from evornn.contracts import Array, Examples, Objective, Ports
from evornn.kernels.methods import bound
from evornn.networks import lstm
from evornn.networks.recurrent import RecurrentModel


class Settings(lstm.Settings):
    levels: int = Field(default=3, ge=3)
    """They are evenly spaced, from minus to plus `largest_weight`."""
    largest_weight: float = Field(default=1.0, gt=0)

    @field_validator("levels")
    @classmethod
    def _include_zero(cls, levels: int) -> int:
        if levels % 2 == 0:
            raise ValueError("it must be odd, so that zero is a level")
        return levels

    @property
    def spacing(self) -> float:
        return 2 * self.largest_weight / (self.levels - 1)

    def nearest(self, weights: Array) -> Array:
        rounded = np.rint(weights / self.spacing) * self.spacing
        return np.asarray(rounded.clip(-self.largest_weight, self.largest_weight))


class _RoundedObjective:
    def __init__(self, unrounded: Objective, settings: Settings) -> None:
        self._evaluate = bound(unrounded, "evaluate", np.empty((1, 1)), np.empty(1))
        self._nearest = settings.nearest

    def evaluate(self, population: Array, losses: Array) -> None:
        self._evaluate(self._nearest(population), losses)


class QuantisedLstm(lstm.Lstm):
    settings: Settings

    def objective(self, examples: Examples, training: bool = True) -> Objective:
        return _RoundedObjective(super().objective(examples, training), self.settings)

    def model(self, weights: Array, learnt: Examples | None = None) -> RecurrentModel:
        return super().model(self.settings.nearest(weights))


def build(
    settings: Settings, ports: Ports, rng: np.random.Generator, dtype: DTypeLike = np.float32
) -> QuantisedLstm:
    return QuantisedLstm(lstm.LstmCell(lstm.layout_of(settings, ports)), settings, ports, dtype)


workload = lstm.workload
