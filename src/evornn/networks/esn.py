"""The echo state network (Jaeger 2001).

    x(n) = tanh(W_in u(n) + W x(n-1))        Saadat et al. 2017, equation 1
    y(n) = W_out x(n)                        equation 2

W_in and W are drawn once. The flat weights are W_out, with each unit's weights on the outputs together.
With `direct`, the readout sees [x(n), u(n)], as Jaeger's does, and the inputs' weights follow the units'.
To generate a signal, the outputs are fed back as the first inputs.
"""

import copy
from dataclasses import dataclass
from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Examples, Objective, Ports
from evornn.errors import UserError
from evornn.kernels.blocks import block, lane_count, to_blocks
from evornn.kernels.compilation import kernel
from evornn.kernels.losses import Scoring, add_loss, new_scoring
from evornn.kernels.stopwatch import untimed
from evornn.kernels.vector import rows, splat
from evornn.networks.model import NetworkModel
from evornn.networks.readout import Regression
from evornn.networks.reservoir import Reservoir, ReservoirSettings
from evornn.networks.user_loss import with_loss

CALLS_LAPACK = True


class Settings(ReservoirSettings):
    state_noise: float = Field(default=0.0, ge=0)
    """In training, each net input gets uniform noise of up to this."""
    output: Literal["linear", "tanh"] = "linear"
    """With tanh, the readout is fitted to the targets' inverse tanh."""
    direct: bool = False
    """Whether the readout sees the inputs too, so that it contains their linear regression."""


class Esn:
    def __init__(self, settings: Settings, ports: Ports, rng: np.random.Generator) -> None:
        self.settings, self.ports = settings, ports
        self.reservoir = Reservoir(settings, ports.inputs, rng)
        self.features = settings.units + settings.direct * ports.inputs
        self.size = self.features * ports.outputs
        self.squashed = settings.output == "tanh"
        self._noise_rng = copy.deepcopy(rng)
        self._last_learnt: tuple[Examples, Array] | None = None

    def training_states(self, examples: Examples) -> Array:
        """Every trainer needs them. So they are kept for the next, and count in no trainer's time."""
        if self._last_learnt is None or self._last_learnt[0] is not examples:
            with untimed():
                self._last_learnt = examples, self._states(examples, self.settings.state_noise)
        return self._last_learnt[1]

    def _states(self, examples: Examples, noise_level: float = 0.0) -> Array:
        rng = copy.deepcopy(self._noise_rng)
        states = []
        for inputs in np.split(examples.inputs, examples.starts[1:]):
            noise = noise_level and noise_level * rng.uniform(-1, 1, (len(inputs), self.settings.units))
            states.append(self.reservoir.states(inputs, noise=noise))
        return np.concatenate(states)

    def seen(self, states: Array, inputs: Array) -> Array:
        """What the readout sees."""
        return np.concatenate([states, inputs], axis=-1) if self.settings.direct else states

    def regression(self, examples: Examples, training: bool = True, squared: bool = True) -> Regression:
        """The squared error is that of the readout before any tanh."""
        targets = examples.scored_targets()
        if self.squashed and squared:
            targets = _before_tanh(targets)
        states = self.training_states(examples) if training else self._states(examples)
        return Regression(self.seen(states, examples.inputs), targets).scored()

    def start(self, rng: np.random.Generator, longest_sequence: int) -> Array:
        return np.asarray(rng.normal(0, self.features**-0.5, self.size))

    def objective(self, examples: Examples, training: bool = True) -> Objective:
        regression = self.regression(examples, training, squared=examples.loss == "squared")
        if examples.loss == "squared":
            return regression.objective()
        scoring = new_scoring(examples.loss, regression.columns, np.float64)
        scoring = scoring._replace(outputs=block(*scoring.targets.shape, dtype=np.float64))
        compiled = ReadoutObjective(regression.states, self.squashed, scoring)
        return with_loss(compiled, lane_count(np.float64), examples.loss, regression.targets)

    def operations(self, examples: Examples) -> int:
        return self.size * int((examples.times() >= examples.washout).sum())

    def model(self, weights: Array, learnt: Examples | None = None) -> "EsnModel":
        # Column by column, as LAPACK leaves it: the order decides how a product is rounded.
        readout = np.asfortranarray(weights.reshape(self.features, *self.ports.output_shape))
        is_one_clean_run = learnt and len(learnt.starts) == 1 and not self.settings.state_noise
        return EsnModel(self.ports, self, readout, learnt if is_one_clean_run else None)


def _before_tanh(targets: Array) -> Array:
    if (np.abs(targets) >= 1).any():
        raise UserError(
            "The echo state network's output is tanh, which cannot reach a target of "
            f"{np.nanmax(np.abs(targets)):.3g}. Scale the targets to between -1 and 1, or use output: linear."
        )
    return np.asarray(np.arctanh(targets))


@dataclass(frozen=True)
class ReadoutObjective:
    """Any loss, from the outputs at every scored step. Only the squared error can do without them."""

    states: Array
    squashed: bool
    scoring: Scoring

    def evaluate(self, population: Array, losses: Array) -> None:
        steps, units = self.states.shape
        means = block(dtype=np.float64)
        outputs = self.scoring.outputs.reshape(steps, -1)
        for index, weights in enumerate(to_blocks(population, np.float64)):
            np.matmul(self.states, weights.reshape(units, -1), out=outputs)
            if self.squashed:
                np.tanh(outputs, out=outputs)
            _mean_loss(self.scoring, means)
            of_block = losses[index * len(means) : (index + 1) * len(means)]
            of_block[:] = means[: len(of_block)]


@kernel
def _mean_loss(scoring: Scoring, means: Array) -> None:
    total = splat(0.0, rows(means))
    for t in range(len(scoring.targets)):
        total = add_loss(scoring, t, rows(scoring.outputs[t]), scoring.targets.shape[1], total)
    rows(means)[0] = total / scoring.total_terms


@dataclass
class EsnModel(NetworkModel):
    ports: Ports
    network: Esn
    weights: Array
    learnt: Examples | None
    """A sequence that begins with these examples need not run through the reservoir again."""

    def rest(self) -> Array:
        return np.zeros(self.network.settings.units)

    def advance(self, state: Array, inputs: Array, known: int) -> Array:
        outputs = np.empty((len(inputs), self.ports.outputs))
        if known:
            states = self.network.reservoir.states(inputs[:known], state)
            state[:] = states[-1]
            outputs[:known] = self._read(states, inputs[:known]).reshape(known, self.ports.outputs)
        for t in range(known, len(inputs)):
            outputs[t] = self.step(state, np.concatenate([outputs[t - 1], inputs[t, self.ports.outputs :]]))
        return outputs

    def predict(self, inputs: Array) -> Array:
        learnt = self.learnt
        if not (learnt and np.array_equal(inputs[: len(learnt.inputs)], learnt.inputs)):
            return super().predict(inputs)
        states = self.network.training_states(learnt)
        later = self.follow(states[-1].copy(), inputs[len(states) :])
        return np.concatenate([self._read(states, learnt.inputs), later])

    def _read(self, states: Array, inputs: Array) -> Array:
        """Equation 2."""
        net = self.network.seen(states, inputs) @ self.weights
        return np.asarray(np.tanh(net) if self.network.squashed else net)


build = Esn


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    return settings.units, 26.3 * settings.density * settings.units**2, 0  # sparse, and in one lane
