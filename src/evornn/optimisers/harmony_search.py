"""Harmony search with a falling pitch rate and bandwidth (Saadat et al. 2017, section 4)."""

from typing import Literal, NamedTuple

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Section
from evornn.kernels import random
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.elementary import exp, log
from evornn.optimisers.contract import Compiled, Problem


class Settings(Section):
    memory_size: int = Field(default=10, ge=1)
    memory_rate: float = Field(default=0.8, ge=0, le=1)
    pitch_rate_start: float = Field(default=0.5, ge=0, le=1)
    pitch_rate_end: float = Field(default=0.1, ge=0, le=1)
    bandwidth_start: float = Field(default=0.4, gt=0)
    bandwidth_end: float = Field(default=0.1, gt=0)
    pitch: Literal["upward", "symmetric"] = "symmetric"
    initial_range: float = Field(default=1.0, gt=0)
    draw_range: float = Field(default=1.0, gt=0)
    """A gene that is not taken from memory lies within plus or minus this."""
    draw_levels: int | None = Field(default=None, ge=2)
    """Such a gene takes one of this many evenly spaced values; by default, any value."""


class _Rules(NamedTuple):
    memory_rate: float
    pitch_rate: tuple[float, float]
    bandwidth: tuple[float, float]
    upward: bool
    draw_range: float
    draw_levels: int
    bounds: tuple[float, float]
    improvisations: int


class HarmonyState(NamedTuple):
    candidates: Array
    memory: Array
    losses: Array
    rules: _Rules
    improvised: Array
    """The number of improvisations so far, which is -1 until the first memory has been evaluated."""
    random: Array

    @kernel
    def ask(self) -> int:
        if self.improvised[0] < 0:
            return len(self.memory)
        rules = self.rules
        progress = (self.improvised[0] + 1) / rules.improvisations
        # Equation 8
        bandwidth = rules.bandwidth[0] * exp(progress * log(rules.bandwidth[1] / rules.bandwidth[0]))
        # Equation 9
        pitch_rate = rules.pitch_rate[0] + (rules.pitch_rate[1] - rules.pitch_rate[0]) * progress
        for gene in range(self.memory.shape[1]):
            value = _improvise(self, gene, pitch_rate, bandwidth)
            self.candidates[0, gene] = min(max(value, rules.bounds[0]), rules.bounds[1])
        return 1

    @kernel
    def tell(self, losses: Array) -> None:
        worst = 0
        for member in range(len(self.memory)):
            if self.improvised[0] < 0:
                self.losses[member] = losses[member]
            elif self.losses[member] > self.losses[worst]:
                worst = member
        if self.improvised[0] >= 0 and losses[0] < self.losses[worst]:
            self.losses[worst] = losses[0]
            for gene in range(self.memory.shape[1]):
                self.memory[worst, gene] = self.candidates[0, gene]
        self.improvised[0] += 1


@inlined
def _improvise(state: HarmonyState, gene: int, pitch_rate: float, bandwidth: float) -> float:
    rules = state.rules
    # Equation 5
    if random.uniform(state.random) >= rules.memory_rate:
        if rules.draw_levels:
            level = random.below(state.random, rules.draw_levels)
            return rules.draw_range * (2 * level / (rules.draw_levels - 1) - 1)
        return rules.draw_range * (2 * random.uniform(state.random) - 1)
    value: float = state.memory[random.below(state.random, len(state.memory)), gene]
    # Equations 6 and 7
    if random.uniform(state.random) < pitch_rate:
        step = random.uniform(state.random)
        value += bandwidth * (step if rules.upward else 2 * step - 1)
    return value


class HarmonySearch(Compiled):
    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        low, high = map(float, problem.bounds)
        shape = settings.memory_size, problem.dimension
        memory = rng.uniform(-settings.initial_range, settings.initial_range, shape).clip(low, high)
        rules = _Rules(
            settings.memory_rate,
            (settings.pitch_rate_start, settings.pitch_rate_end),
            (settings.bandwidth_start, settings.bandwidth_end),
            settings.pitch == "upward",
            settings.draw_range,
            settings.draw_levels or 0,
            (low, high),
            improvisations=max(problem.budget - settings.memory_size, 1),
        )
        losses = np.empty(len(memory))
        self.state = HarmonyState(memory.copy(), memory, losses, rules, np.array([-1]), random.new_state(rng))
