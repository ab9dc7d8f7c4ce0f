"""What a fitted estimator keeps: enough to predict, and none of its training data."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from evornn.contracts import Array, Model, Ports
from evornn.fitting.by_name import restored_network
from evornn.fitting.train import Seed
from evornn.tasks.scaling import Scaling
from evornn.tasks.sequences import Units

_UNITS = ("input_centre", "input_spread", "target_centre", "target_spread")


@dataclass(frozen=True)
class Fitted:
    settings: dict[str, Any]
    units: Units
    weights: Array
    readout: Array | None
    """Evolino's readout, which is solved from the training data and is not among its weights."""

    @property
    def ports(self) -> Ports:
        return Ports(len(self.units.inputs.centre), self.units.targets.centre.shape)

    @cached_property
    def model(self) -> Model:
        weights = np.array(self.weights)  # joblib may have made them read-only
        network = restored_network(self.settings, self.ports, Seed.of(self.settings["seed"]), weights)
        model: Model = (
            network.model(weights) if self.readout is None else network.with_readout(weights, self.readout)
        )
        return model

    def predict(self, inputs: Array) -> Array:
        return self.units.predict(self.model, inputs)

    def __getstate__(self) -> dict[str, Any]:
        """A copy builds its own model, since a kernel's arrays must be aligned."""
        return {name: value for name, value in vars(self).items() if name != "model"}

    def to_json(self) -> dict[str, Any]:
        units = *vars(self.units.inputs).values(), *vars(self.units.targets).values()
        stored = {"settings": self.settings, "units": dict(zip(_UNITS, units, strict=True))}
        return stored | {"weights": self.weights, "readout": self.readout, "probe": self.probe()}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Fitted":
        units = [np.array(stored["units"][name], float) for name in _UNITS]
        readout = None if stored["readout"] is None else np.array(stored["readout"], float)
        weights = np.array(stored["weights"], float)
        return cls(stored["settings"], Units(Scaling(*units[:2]), Scaling(*units[2:])), weights, readout)

    def probe(self) -> Array:
        """The outputs for a few fixed inputs, in the user's units."""
        waves = np.sin(np.outer(np.arange(1, 5), np.arange(1, self.ports.inputs + 1)))
        return self.predict(self.units.inputs.restored(waves))
