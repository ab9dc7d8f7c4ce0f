"""A trained network: a state at rest, and steps that move it on."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from evornn.contracts import Array, Ports
from evornn.errors import UserError


class NetworkModel(ABC):
    ports: Ports

    @abstractmethod
    def rest(self) -> Any:
        """A new state, as at the start of a sequence."""

    @abstractmethod
    def advance(self, state: Any, inputs: Array, known: int) -> Array:
        """Moves the state on in place, by a step for each row. Returns (steps, outputs).

        After the first `known` rows, the last outputs take the place of the first inputs.
        """

    def follow(self, state: Any, inputs: Array) -> Array:
        return self.advance(state, inputs, len(inputs)).reshape(len(inputs), *self.ports.output_shape)

    def step(self, state: Any, row: Array) -> Array:
        return np.asarray(self.follow(state, row[None])[0])

    def predict(self, inputs: Array) -> Array:
        return self.follow(self.rest(), inputs)

    def generate(self, inputs: Array, steps: int) -> Array:
        require_feedback(self.ports)
        state = self.rest()
        self.follow(state, inputs[:-1])
        outputs = self.advance(state, np.repeat(inputs[-1:], steps, axis=0), known=1)
        return outputs.reshape(steps, *self.ports.output_shape)


def require_feedback(ports: Ports) -> None:
    if ports.outputs > ports.inputs:
        raise UserError(
            f"The network cannot run on its own output: its {ports.outputs} outputs are fed back as its "
            f"first inputs, and it has only {ports.inputs}. Train it with the latest value of each output "
            "as an input."
        )
