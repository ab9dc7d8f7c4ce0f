"""The echo state network (Jaeger 2001).

    x(n) = tanh(W_in u(n) + W x(n-1))        Saadat et al. 2017, equation 1
    y(n) = W_out x(n)                        equation 2

W_in and W are drawn once. The flat weights are W_out, with each unit's weights on the outputs together.
With `direct`, the readout sees [x(n), u(n)], as Jaeger's does, and the inputs' weights follow the units'.
To generate a signal, the outputs are fed back as the first inputs.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Examples, Objective
from evornn.errors import UserError
from evornn.kernels.blocks import block, lane_count, to_blocks
from evornn.kernels.compilation import kernel
from evornn.kernels.losses import Scoring, add_loss, new_scoring
from evornn.kernels.vector import rows, splat
from evornn.networks.parts.feedback import require_feedback
from evornn.networks.parts.readout import Regression
from evornn.networks.parts.reservoir import Reservoir, ReservoirSettings
from evornn.networks.parts.user_loss import with_loss


class Settings(ReservoirSettings):
    state_noise: float = Field(default=0.0, ge=0)
    """In training, each net input gets uniform noise of up to this."""
    output: Literal["linear", "tanh"] = "linear"
    """With tanh, the readout is fitted to the targets' inverse tanh."""
    direct: bool = False
    """Whether the readout sees the inputs too, so that it contains their linear regression."""


class Esn:
    """The states over the examples are computed here, once, so that a trainer's time is its own."""

    direct = False  # a pickled model may lack it

    def __init__(
        self,
        reservoir: Reservoir,
        examples: Examples,
        squashed: bool = False,
        noise: Array | None = None,
        direct: bool = False,
    ) -> None:
        self.reservoir, self.examples, self.direct = reservoir, examples, direct
        self.features = len(reservoir.weights) + direct * examples.inputs.shape[1]
        self.size = self.features * examples.outputs
        self.squashed, self.is_clean = squashed, noise is None and len(examples.starts) == 1
        inputs = np.split(examples.inputs, examples.starts[1:])
        noises: Sequence[Array | float] = (
            [0.0] * len(inputs) if noise is None else np.split(noise, examples.starts[1:])
        )
        self.states = np.concatenate(
            [reservoir.states(part, noise=own) for part, own in zip(inputs, noises, strict=True)]
        )
        self.operations_per_pass = self.size * int((examples.times() >= examples.washout).sum())

    def seen(self, states: Array, inputs: Array) -> Array:
        """What the readout sees."""
        return np.concatenate([states, inputs], axis=-1) if self.direct else states

    @cached_property
    def regression(self) -> Regression:
        targets = self.examples.scored_targets()
        if self.squashed and (np.abs(targets) >= 1).any():
            raise UserError(
                "The echo state network's output is tanh, which cannot reach a target of "
                f"{np.nanmax(np.abs(targets)):.3g}. Scale the targets to between -1 and 1, "
                "or use output: linear."
            )
        seen = self.seen(self.states, self.examples.inputs)
        return Regression(seen, np.arctanh(targets) if self.squashed else targets).scored()

    def start(self, rng: np.random.Generator) -> Array:
        return np.asarray(rng.normal(0, self.features**-0.5, self.size))

    def objective(self, examples: Examples | None = None) -> Objective:
        network = self
        if examples is not None:
            network = Esn(self.reservoir, examples, self.squashed, direct=self.direct)

        loss = self.examples.loss
        if loss == "squared":
            return network.regression.objective()
        seen = network.seen(network.states, network.examples.inputs)
        scored = Regression(seen, network.examples.scored_targets()).scored()
        scoring = new_scoring(loss, scored.columns, np.float64)
        scoring = scoring._replace(outputs=block(*scoring.targets.shape, dtype=np.float64))
        compiled = ReadoutObjective(scored.states, self.squashed, scoring)
        return with_loss(compiled, lane_count(np.float64), loss, scored.targets)

    def model(self, weights: Array) -> "EsnModel":
        # Column by column, as LAPACK leaves it: the order decides how a product is rounded.
        return EsnModel(self, np.asfortranarray(weights.reshape(self.features, *self.examples.output_shape)))


@dataclass(frozen=True)
class ReadoutObjective:
    """Any loss, from the outputs at every scored step. Only the squared error can do without them."""

    states: Array
    squashed: bool
    scoring: Scoring

    def evaluate(self, population: Array, losses: Array) -> None:
        (steps, units), means = self.states.shape, block(dtype=np.float64)
        outputs = self.scoring.outputs.reshape(steps, -1)
        for index, weights in enumerate(to_blocks(population, np.float64)):
            np.matmul(self.states, weights.reshape(units, -1), out=outputs)
            if self.squashed:
                np.tanh(outputs, out=outputs)
            _mean_loss(self.scoring, means)
            own = losses[index * len(means) : (index + 1) * len(means)]
            own[:] = means[: len(own)]


@kernel
def _mean_loss(scoring: Scoring, means: Array) -> None:
    total = splat(0.0, rows(means))
    for t in range(len(scoring.targets)):
        total = add_loss(scoring, t, rows(scoring.outputs[t]), scoring.targets.shape[1], total)
    rows(means)[0] = total / scoring.total_terms


@dataclass(frozen=True)
class EsnModel:
    network: Esn
    weights: Array

    def predict(self, inputs: Array) -> Array:
        network, known = self.network, len(self.network.states)
        if not (network.is_clean and np.array_equal(inputs[:known], network.examples.inputs)):
            return self._read(network.reservoir.states(inputs), inputs)
        later = network.reservoir.states(inputs[known:], network.states[-1])
        return np.concatenate([self._read(network.states, inputs[:known]), self._read(later, inputs[known:])])

    def generate(self, inputs: Array, steps: int) -> Array:
        examples = self.network.examples
        require_feedback(inputs.shape[1], count := examples.outputs)
        state, latest = self.network.reservoir.states(inputs)[-1], inputs[-1:].astype(np.float64)
        outputs = np.empty((steps, *examples.output_shape))
        for step in range(steps):
            outputs[step] = latest[0, :count] = self._read(state, latest[0])
            state = self.network.reservoir.states(latest, state)[0]
        return outputs

    def _read(self, states: Array, inputs: Array) -> Array:
        net = self.network.seen(states, inputs) @ self.weights
        return np.asarray(np.tanh(net) if self.network.squashed else net)


def build(settings: Settings, examples: Examples, rng: np.random.Generator) -> Esn:
    reservoir, shape = (
        Reservoir(settings, examples.inputs.shape[1], rng),
        (len(examples.inputs), settings.units),
    )
    noise = settings.state_noise * rng.uniform(-1, 1, shape) if settings.state_noise else None
    return Esn(reservoir, examples, settings.output == "tanh", noise, settings.direct)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    return settings.units, 26.3 * settings.density * settings.units**2, 0  # sparse, and in one lane
