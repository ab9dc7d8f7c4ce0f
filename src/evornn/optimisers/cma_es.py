"""The covariance matrix adaptation evolution strategy, with the equation numbers of Hansen (2016).

A Cholesky factor stands in for the symmetric root of the covariance (Krause et al. 2016). That, and drawing a
generation at once, makes it tens of times faster than the package `cmaes`, against which it is tested.
"""

import math
from typing import Literal, NamedTuple

import numpy as np
from pydantic import Field
from scipy.linalg import lapack

from evornn.contracts import Array, Section
from evornn.optimisers.parts.contract import Problem


class Settings(Section):
    sigma: float = Field(default=0.3, gt=0)
    population: int | None = Field(default=None, ge=4)
    """By default the population is 4 + 3 ln(dimension)."""
    largest_full_matrix: int = Field(default=600, ge=2)
    """In more dimensions than this, only the diagonal is adapted (Ros and Hansen 2008)."""
    lazy: bool = False
    """Renew the covariance and its factor only as often as they change enough to matter (Hansen's B.2)."""
    active: bool = False
    """Also shrink the covariance along the worst steps, by negative weights."""
    boundary: Literal["clip", "reflect"] = "clip"
    """How a gene beyond a bound is scored. Clipping makes the loss flat there, so the mean can be lost."""


class _Update(NamedTuple):
    """One generation's part in the covariance."""

    kept: float
    moves: Array
    bad_moves: Array


class CmaEs:
    """CMA-ES, which restarts when it converges."""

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
        self._negative_weights = self._weights_of_the_worst() if settings.active else np.empty(0)
        self._gap = 0.5 / (n * (self._rank_one + self._rank_mu)) if settings.lazy and self._is_full else 1
        self._restart()

    def _weights_of_the_worst(self) -> Array:
        """The sizes of the negative weights, from the best of the worse half to the worst."""
        ranks = np.arange(len(self._weights) + 1, self._size + 1)
        weights = np.maximum(np.log(ranks) - math.log((self._size + 1) / 2), 0)  # 49
        total = min(
            1 + self._rank_one / self._rank_mu,  # 50
            1 + 2 * weights.sum() ** 2 / np.square(weights).sum() / (self._mass + 2),  # 51
            (1 - self._rank_one - self._rank_mu) / (self._problem.dimension * self._rank_mu),  # 52
        )
        return np.asarray(total * weights / weights.sum())  # 53

    def _restart(self) -> None:
        n = self._problem.dimension
        self._mean, self._sigma, self._turns = self._problem.start.astype(float), self._settings.sigma, 0
        self._step_path, self._path = np.zeros((2, n))
        self._root = self._covariance = np.eye(n) if self._is_full else np.ones(n)
        self._updates: list[_Update] = []

    def ask(self) -> Array:
        self._noise = self._rng.standard_normal((self._size, len(self._mean)))  # 38
        self._steps = self._noise @ self._root if self._is_full else self._noise * self._root  # 39
        return self._within_bounds(self._mean + self._sigma * self._steps)  # 40

    def _within_bounds(self, points: Array) -> Array:
        low, high = self._problem.bounds
        if self._settings.boundary == "reflect":
            beyond, width = (points < low) | (points > high), high - low
            points[beyond] = high - np.abs((points[beyond] - low) % (2 * width) - width)
        return points.clip(low, high)

    def tell(self, losses: Array) -> None:
        order, self._turns = losses.argsort(kind="stable"), self._turns + 1
        best = order[: len(self._weights)]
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
        bad_moves = moves[:0]
        if self._settings.active:
            worst, rates = order[len(best) :], self._rank_mu * self._negative_weights
            shares = np.sqrt(rates * len(step) / np.square(self._noise[worst]).sum(axis=1))  # 46
            kept, bad_moves = kept + rates.sum(), shares[:, None] * self._steps[worst]
        self._updates.append(_Update(kept, moves, bad_moves))
        failed = len(self._updates) >= self._gap and not self._renew_covariance()
        if failed or not 1e-12 < self._sigma * np.abs(step).max() < 1e6:
            self._restart()

    def _renew_covariance(self) -> bool:
        """Equation 47 for each waiting generation, in one product. False if the result has no factor."""
        kept, moves, bad_moves = 1.0, [], []
        while self._updates:
            update = self._updates.pop()
            moves.append(math.sqrt(kept) * update.moves)
            bad_moves.append(math.sqrt(kept) * update.bad_moves)
            kept *= update.kept
        self._covariance = kept * self._covariance + self._scatter(np.vstack(moves))
        if self._settings.active:
            self._covariance -= self._scatter(np.vstack(bad_moves))
        if self._is_full:
            self._root, failed = lapack.dpotrf(self._covariance)
            return not failed
        self._root = np.sqrt(self._covariance.clip(0))
        return bool(self._root.all())

    def _scatter(self, moves: Array) -> Array:
        return np.asarray(moves.T @ moves if self._is_full else np.square(moves).sum(axis=0))

    def _cumulated(self, path: Array, step: Array, rate: float) -> Array:
        return (1 - rate) * path + math.sqrt(rate * (2 - rate) * self._mass) * step
