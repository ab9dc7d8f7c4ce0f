"""The Gaussian evolution strategy (Salimans et al. 2017; Lim et al. 2019, Algorithm 1)."""

from typing import Literal

import numpy as np
from pydantic import Field

from evornn import algebra
from evornn.contracts import Array, Section
from evornn.optimisers.contract import Answering, Problem

_MEAN_DECAY, _SQUARE_DECAY, _EPSILON = 0.9, 0.999, 1e-8


class Settings(Section):
    population: int = Field(default=30, ge=2)
    sigma: float = Field(default=0.1, gt=0)
    learning_rate: float = Field(default=0.02, gt=0)
    rule: Literal["descent", "adam"] = "descent"
    """How the estimated gradient moves the mean: as in Algorithm 1, or by Adam (Kingma and Ba 2015)."""
    rewards: Literal["raw", "ranks"] = "ranks"
    mirrored: bool = True
    answer: Literal["mean", "best_candidate"] = "best_candidate"
    """What it returns. Its checkpoints are the mean after each generation, or the best candidate so far."""


class EvolutionStrategy(Answering):
    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        self._problem = problem
        self._settings = settings
        self._rng = rng
        self._mean = problem.start.astype(float)
        self._left = problem.budget
        self._moments = np.zeros((2, problem.dimension))
        self._mean_decayed = self._square_decayed = 1.0
        self.answers = []

    def ask(self) -> Array:
        size = self._settings.population
        self._noise = self._rng.standard_normal((size, len(self._mean)))
        if self._settings.mirrored:
            self._noise[size - size // 2 :] = -self._noise[: size // 2]
        if self._left <= size:  # the algorithm's answer is its mean, so the last turn tries it
            self._noise[0] = 0
        return np.asarray(self._mean + self._settings.sigma * self._noise).clip(*self._problem.bounds)

    def tell(self, losses: Array) -> None:
        self._left -= len(losses)
        finite = np.isfinite(losses)
        if finite.any():
            rewards = self._rewards(np.where(finite, losses, losses[finite].max()))
            self._mean = (self._mean + self._move(rewards)).clip(*self._problem.bounds)
        if self._settings.answer == "mean":
            self.answers.append(self._mean)

    def _move(self, rewards: Array) -> Array:
        rate = self._settings.learning_rate
        gradient = algebra.weighted_sum(rewards, self._noise) / (self._settings.sigma * len(rewards))
        if self._settings.rule == "descent":
            return np.asarray(rate * gradient)
        mean, square = self._moments
        mean += (1 - _MEAN_DECAY) * (gradient - mean)
        square += (1 - _SQUARE_DECAY) * (gradient**2 - square)
        self._mean_decayed *= _MEAN_DECAY
        self._square_decayed *= _SQUARE_DECAY
        spread = np.sqrt(square / (1 - self._square_decayed))
        return np.asarray(rate * mean / (1 - self._mean_decayed) / (spread + _EPSILON))

    def _rewards(self, losses: Array) -> Array:
        if self._settings.rewards == "raw":
            return -losses
        # From 0.5 for the best to -0.5 for the worst; equal losses share a rank.
        ordered = np.sort(losses)
        better = np.searchsorted(ordered, losses, "left")
        worse = len(losses) - np.searchsorted(ordered, losses, "right")
        return np.asarray((worse - better) / (2 * (len(losses) - 1)))
