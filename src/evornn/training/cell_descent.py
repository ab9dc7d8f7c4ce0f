"""Truncated backpropagation on a user's cell. The windows and updates are ours, and the gradient JAX's."""

import functools
from typing import Any

import numpy as np

from evornn.contracts import Array
from evornn.tasks.supervised import Supervised
from evornn.training.updates import Adam
from evornn.training.windows import Cut


class CellDescent:
    def __init__(
        self, network: Any, task: Supervised, settings: Any, rng: np.random.Generator, loss: str
    ) -> None:
        """Takes a `CellNetwork`, and the settings of backpropagation."""
        self._network = network
        self._require_finite_gradient = functools.cache(network.require_finite_gradient)
        self._settings = settings
        self._rng = rng
        self._loss = loss
        examples = task.examples
        cut = Cut(examples, settings.steps_seen(len(examples.targets)), settings.batch, settings.unroll)
        targets = examples.scored_columns()
        inputs, known = (
            cut.windows(each.astype(network.dtype)) for each in (examples.inputs, np.nan_to_num(targets))
        )
        resets = cut.windows(cut.times[:, None] == 0)[..., 0]
        self._batches = list(zip(inputs, resets, known, cut.windows(np.isfinite(targets)), strict=True))
        self._states = network.traced.at_rest(cut.streams)
        self._kept_shape = cut.streams, network.traced.hidden
        self._adam = Adam(network.start(rng, task.longest_sequence), settings.learning_rate, network.dtype)
        self.weights = self._adam.weights

    def run_epochs(self, count: int, share_of_rate: float = 1.0) -> Array:
        """The weights after each."""
        settings = self._settings
        after = np.empty((count, len(self.weights)))
        for epoch in range(count):
            for batch in self._batches:
                self._adam.gradient[:], states = self._network.traced.loss_gradient(
                    self.weights.copy(), self._states, batch, self._kept(), loss=self._loss
                )
                if not np.isfinite(self._adam.gradient).all():
                    self._require_finite_gradient()  # or else it overflowed, and is dropped
                self._states = states if settings.state == "carried" else self._states
                self._adam.update(settings.clip, share_of_rate)
            self._states = self._network.handed_on(self._states)
            after[epoch] = self.weights
        return after

    def _kept(self) -> Array | float:
        if not (dropout := self._settings.dropout):
            return 1.0
        return np.asarray((self._rng.random(self._kept_shape) >= dropout) / (1 - dropout), self.weights.dtype)
