"""The covariance matrix adaptation evolution strategy, with the equation numbers of Hansen (2016).

A Cholesky factor stands in for the symmetric root of the covariance (Krause et al. 2016). That, and drawing a
generation at once, makes it tens of times faster than the package `cmaes`, against which it is tested.
"""

import math

import numpy as np
from pydantic import Field
from scipy.linalg import lapack

from evornn.contracts import Array, Section
from evornn.optimisers.parts.contract import Problem


class Settings(Section):
    sigma: float = Field(default=0.3, gt=0)
    population: int | None = Field(default=None, ge=4)
    """By default, 4 + 3 ln(dimension)."""
    largest_full_matrix: int = Field(default=600, ge=2)
    """In more dimensions than this, only the diagonal is adapted (Ros and Hansen 2008)."""


class CmaEs:
    """It restarts on converging. A candidate beyond the bounds is scored at the nearest point within."""

    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        self._problem, self._settings, self._rng, n = problem, settings, rng, problem.dimension
        self._size, self._is_full = (
            settings.population or 4 + int(3 * math.log(n)),
            n <= settings.largest_full_matrix,
        )
        weights = math.log((self._size + 1) / 2) - np.log(np.arange(1, self._size // 2 + 1))  # 49
        self._weights = weights / weights.sum()
        self._mass = mass = float(1 / np.square(self._weights).sum())
        self._step_rate = (mass + 2) / (n + mass + 5)  # 55
        self._damping = 1 + 2 * max(0, math.sqrt((mass - 1) / (n + 1)) - 1) + self._step_rate
        self._path_rate = (4 + mass / n) / (n + 4 + 2 * mass / n)  # 56
        faster = 1 if self._is_full else (n + 2) / 3
        self._rank_one = faster * 2 / ((n + 1.3) ** 2 + mass)  # 57
        self._rank_mu = min(
            1 - self._rank_one, faster * 2 * (mass - 2 + 1 / mass) / ((n + 2) ** 2 + mass)
        )  # 58
        self._expected_norm = math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n**2))
        self._restart()

    def _restart(self) -> None:
        n = self._problem.dimension
        self._mean, self._sigma, self._turns = self._problem.start.astype(float), self._settings.sigma, 0
        self._step_path, self._path = np.zeros((2, n))
        self._root = self._covariance = np.eye(n) if self._is_full else np.ones(n)

    def ask(self) -> Array:
        self._noise = self._rng.standard_normal((self._size, len(self._mean)))  # 38
        self._steps = self._noise @ self._root if self._is_full else self._noise * self._root  # 39
        return np.asarray(self._mean + self._sigma * self._steps).clip(*self._problem.bounds)  # 40

    def tell(self, losses: Array) -> None:
        best, self._turns = losses.argsort(kind="stable")[: len(self._weights)], self._turns + 1
        step = self._weights @ self._steps[best]  # 41
        self._mean = self._mean + self._sigma * step  # 42
        self._step_path = self._cumulated(
            self._step_path, self._weights @ self._noise[best], self._step_rate
        )  # 43
        length = float(np.linalg.norm(self._step_path)) / self._expected_norm
        self._sigma *= math.exp(min(1.0, self._step_rate / self._damping * (length - 1)))  # 44
        warmed = math.sqrt(1 - (1 - self._step_rate) ** (2 * self._turns))
        steady = length / warmed < 1.4 + 2 / (len(step) + 1)
        self._path = self._cumulated(self._path, steady * step, self._path_rate)  # 45
        lost = (not steady) * self._path_rate * (2 - self._path_rate)
        kept = 1 + self._rank_one * (lost - 1) - self._rank_mu
        shares = np.sqrt(np.append(self._rank_mu * self._weights, self._rank_one))
        moves = shares[:, None] * np.vstack([self._steps[best], self._path])
        if self._is_full:  # 47
            self._covariance = kept * self._covariance + moves.T @ moves
            self._root, failed = lapack.dpotrf(self._covariance)
        else:
            self._covariance = kept * self._covariance + np.square(moves).sum(axis=0)
            self._root, failed = np.sqrt(self._covariance), False
        if failed or not 1e-12 < self._sigma * np.abs(step).max() < 1e6:
            self._restart()

    def _cumulated(self, path: Array, step: Array, rate: float) -> Array:
        return (1 - rate) * path + math.sqrt(rate * (2 - rate) * self._mass) * step
