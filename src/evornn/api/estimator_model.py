"""What a fitted estimator keeps: enough to predict, and none of its training data."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from evornn import plugins
from evornn.api.estimator_data import Units
from evornn.contracts import Array, Examples, Network
from evornn.records.streams import stream


def build_network(settings: dict[str, Any], examples: Examples) -> Network:
    """Fixed random weights, such as a reservoir's, come from the seed."""
    module, rng = plugins.load("networks", settings["network"]), stream("fit", settings["seed"])
    network: Network = module.build(module.Settings(**settings["network_settings"]), examples, rng)
    return network


@dataclass(frozen=True)
class Trained:
    settings: dict[str, Any]
    units: Units
    weights: Array
    readout: Array | None
    """Evolino's readout, which is solved from the training data and is not among its weights."""

    @cached_property
    def _model(self) -> Any:
        blank = Examples(self.units.input_centre[None] * 0, self.units.target_centre[None] * 0)
        network: Any = build_network(self.settings, blank)
        # A file may have been edited, and a kernel checks no bounds.
        if self.weights.shape != (network.size,):
            raise ValueError(f"the network has {network.size} weights")
        if self.readout is None:
            return network.model(self.weights)
        return network.model(self.weights, self.readout)

    def predict(self, inputs: Array) -> Array:
        return self.units.restored(self._model.predict(self.units.scaled(inputs)))

    def generate(self, inputs: Array, steps: int) -> Array:
        return self.units.restored(self._model.generate(self.units.scaled(inputs), steps))

    def __getstate__(self) -> dict[str, Any]:
        """A copy builds its own model, since a kernel's arrays must be aligned and writeable."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(
            {name: np.array(each) if isinstance(each, np.ndarray) else each for name, each in state.items()}
        )

    def to_json(self) -> dict[str, Any]:
        return {
            "settings": self.settings,
            "units": {name: values.tolist() for name, values in vars(self.units).items()},
            "weights": self.weights.tolist(),
            "readout": None if self.readout is None else self.readout.tolist(),
            "probe": self.probe().tolist(),
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Trained":
        units = Units(**{field.name: np.array(stored["units"][field.name], float) for field in fields(Units)})
        readout = None if stored["readout"] is None else np.array(stored["readout"], float)
        return cls(stored["settings"], units, np.array(stored["weights"], float), readout)

    def probe(self) -> Array:
        """The outputs for a few fixed inputs, in the user's units."""
        waves = np.sin(np.outer(np.arange(1, 5), np.arange(1, len(self.units.input_centre) + 1)))
        return self.predict(self.units.input_centre + self.units.input_spread * waves)
