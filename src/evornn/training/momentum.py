"""Gradient descent with momentum, after each sequence, until every output has its target's sign."""

import itertools
from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import PASSES_PER_GRADIENT, Array, Fit, Section
from evornn.kernels.blocks import block
from evornn.kernels.compilation import kernel
from evornn.kernels.signals import serve_signals
from evornn.kernels.vector import fma, minimum, rows, splat, sqrt
from evornn.networks.peephole_lstm import PeepholeLstm, Shape, backward, forward
from evornn.tasks.supervised import Supervised

NETWORKS = ("peephole_lstm",)
LOSSES = ("squared",)
_SEQUENCES_PER_CHECK = 1000


class Settings(Section):
    sequences: int | None = Field(default=None, ge=1)
    """At most this many sequences are shown."""
    budget: int | None = Field(default=None, ge=PASSES_PER_GRADIENT)
    """The most passes over all the sequences, of which a gradient costs three."""
    learning_rate: float = Field(default=1e-5, gt=0)
    momentum: float = Field(default=0.99, ge=0, lt=1)
    clip: float = Field(default=1e30, gt=0)
    """The largest norm of a gradient."""
    stop_when_solved: bool = True
    gradient: Literal["truncated", "exact"] = "truncated"
    """Truncated as by Gers and Schmidhuber (2001), or that of full backpropagation through time."""


@kernel
def descend(
    shape: Shape,
    state: Array,
    inputs: Array,
    targets: Array,
    spans: Array,
    frames: Array,
    rate: float,
    momentum: float,
    clip: float,
    exact: bool,
) -> None:
    """`state` holds the weights, the velocity and the gradient. Each row of `spans` is a sequence to show."""
    weights, velocity, gradient = rows(state[0]), rows(state[1]), rows(state[2])
    for index in range(len(spans)):
        serve_signals()
        first, last = spans[index]
        forward(shape, weights, inputs[first:last], rows(frames[1:]))
        backward(shape, weights, targets[first:last], rows(frames[1:]), rows(frames[0]), gradient, exact)
        square = splat(0.0, weights)
        for weight in range(state.shape[1]):
            square = fma(gradient[weight], gradient[weight], square)
        step = -rate * minimum(clip / sqrt(square), 1.0)
        for weight in range(state.shape[1]):
            velocity[weight] = fma(step, gradient[weight], momentum * velocity[weight])
            weights[weight] += velocity[weight]
            gradient[weight] = 0.0


def train(network: PeepholeLstm, task: Supervised, settings: Settings, rng: np.random.Generator) -> Fit:
    examples = task.examples
    spans = np.array(list(itertools.pairwise([*examples.starts, len(examples.targets)])))
    affordable = (settings.budget or 0) // PASSES_PER_GRADIENT * len(spans)
    cap = min(filter(None, (settings.sequences, affordable)), default=_SEQUENCES_PER_CHECK)
    state = block(3, network.size, dtype=network.dtype)
    state[0] = network.start(rng, task.longest_sequence)[:, None]
    frames = block(1 + task.longest_sequence, network.shape.frame, dtype=network.dtype)
    rules = settings.learning_rate, settings.momentum, settings.clip, settings.gradient == "exact"
    curve = []
    for shown in range(0, cap, _SEQUENCES_PER_CHECK):
        drawn = spans[rng.integers(len(spans), size=min(_SEQUENCES_PER_CHECK, cap - shown))]
        descend(network.shape, state, examples.inputs, examples.targets, drawn, frames, *rules)
        model = network.model(state[0, :, 0])
        outputs = np.concatenate([model.predict(examples.inputs[first:last]) for first, last in spans])
        passes = -(-PASSES_PER_GRADIENT * (shown + len(drawn)) // len(spans))
        curve.append((passes, float(np.mean((outputs - examples.targets) ** 2))))
        if np.isnan(outputs).any() or (settings.stop_when_solved and (outputs * examples.targets > 0).all()):
            break
    return Fit(model, model.weights, passes, curve=[*curve[: -1 : 1 + len(curve) // 30], curve[-1]])
