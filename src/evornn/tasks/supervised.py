"""The kind of task that gives examples with targets."""

import numpy as np

from evornn.contracts import Array, Examples, Model, Network, Objective, Score
from evornn.tasks.losses import loss_of


class Supervised:
    """As it is, it scores a model by its loss on the examples. Most tasks score it on other data."""

    def __init__(self, examples: Examples, validation: Examples | None = None) -> None:
        self.examples, self.validation = examples, validation
        self.ports, self.loss = examples.ports, examples.loss
        self.longest_sequence = int(examples.times().max()) + 1

    def objective(self, network: Network) -> Objective:
        return network.objective(self.examples)

    def validation_objective(self, network: Network) -> Objective | None:
        return network.objective(self.validation, training=False) if self.validation else None

    def operations(self, network: Network) -> int:
        return network.operations(self.examples)

    def model(self, network: Network, weights: Array) -> Model:
        return network.model(weights, self.examples)

    def score(self, model: Model) -> Score:
        sequences = np.split(self.examples.inputs, self.examples.starts[1:])
        outputs = np.concatenate([model.predict(inputs) for inputs in sequences])
        return Score(loss_of(self.loss, self.examples.scored_targets(), outputs))
