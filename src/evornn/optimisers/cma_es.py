"""The covariance matrix adaptation evolution strategy, with the equation numbers of Hansen (2016).

A Cholesky factor stands in for the symmetric root of the covariance (Krause et al. 2016). That, and drawing a
generation at once, makes it tens of times faster than the package `cmaes`, against which it is tested.
"""

import math
from typing import Literal, NamedTuple

import numpy as np
from pydantic import Field

from evornn import algebra, exact
from evornn.contracts import Array, Section
from evornn.optimisers.contract import Problem


class Settings(Section):
    sigma: float = Field(default=0.3, gt=0)
    population: int | None = Field(default=None, ge=4)
    """By default the population is 4 + 3 ln(dimension)."""
    largest_full_matrix: int = Field(default=600, ge=2)
    """In more dimensions than this, only the diagonal is adapted (Ros and Hansen 2008)."""
    lazy: bool = True
    """Renew the covariance and its factor only as often as they change enough to matter (Hansen's B.2)."""
    active: bool = True
    """Also shrink the covariance along the worst steps, by negative weights."""
    boundary: Literal["reflect", "clip"] = "reflect"
    """How a gene beyond a bound is scored. Clipping makes the loss flat there, so the mean can be lost."""
    smallest_step: float = Field(default=0.0, ge=0)
    """A floor on the step's SD in its narrowest direction, which keeps the search moving (Igel 2003)."""


class _Update(NamedTuple):
    """One generation's part in the covariance."""

    kept: float
    moves: Array
    bad_moves: Array


class CmaEs:
    """CMA-ES, which restarts when it converges."""

    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        self._problem = problem
        self._settings = settings
        self._rng = rng
        n = problem.dimension
        self._is_full = n <= settings.largest_full_matrix
        # Equation 48
        self._population = settings.population or 4 + int(3 * exact.log(n))
        # Equations 49 and 53
        weights = exact.log((self._population + 1) / 2 / np.arange(1, self._population // 2 + 1))
        self._weights = weights / weights.sum()
        self._mass = mass = float(1 / np.square(self._weights).sum())
        # Equation 55
        self._step_rate = (mass + 2) / (n + mass + 5)
        self._damping = 1 + 2 * max(0, math.sqrt((mass - 1) / (n + 1)) - 1) + self._step_rate
        # Equation 56
        self._path_rate = (4 + mass / n) / (n + 4 + 2 * mass / n)
        # Equations 57 and 58. A diagonal can learn faster.
        faster = 1 if self._is_full else (n + 2) / 3
        self._rank_one_rate = faster * 2 / (np.square(n + 1.3) + mass)
        rank_mu_rate = faster * 2 * (mass - 2 + 1 / mass) / ((n + 2) ** 2 + mass)
        self._rank_mu_rate = min(1 - self._rank_one_rate, rank_mu_rate)
        self._expected_norm = math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n**2))
        self._negative_weights = self._weights_of_the_worst()
        lazy_gap = 0.5 / (n * (self._rank_one_rate + self._rank_mu_rate))
        self._generations_per_renewal = lazy_gap if settings.lazy and self._is_full else 1
        self._restart()

    def _weights_of_the_worst(self) -> Array:
        """The sizes of the negative weights, from the best of the worse half to the worst."""
        # Equation 49
        ranks = np.arange(len(self._weights) + 1, self._population + 1)
        weights = np.maximum(exact.log(2 * ranks / (self._population + 1)), 0)
        # Equations 50 to 53
        total = min(
            1 + self._rank_one_rate / self._rank_mu_rate,
            1 + 2 * np.square(weights.sum()) / np.square(weights).sum() / (self._mass + 2),
            (1 - self._rank_one_rate - self._rank_mu_rate) / (self._problem.dimension * self._rank_mu_rate),
        )
        return np.asarray(total * weights / weights.sum())

    def _restart(self) -> None:
        n = self._problem.dimension
        self._mean = self._problem.start.astype(float)
        self._sigma = self._settings.sigma
        self._step_path, self._path = np.zeros((2, n))
        self._root = self._covariance = np.eye(n) if self._is_full else np.ones(n)
        self._unwarmed = 1.0
        self._updates: list[_Update] = []

    def ask(self) -> Array:
        # Equations 38 to 40
        self._noise = self._rng.standard_normal((self._population, len(self._mean)))
        shaped = algebra.times_upper if self._is_full else np.multiply
        self._steps = shaped(self._noise, self._root)
        return self._within_bounds(self._mean + self._sigma * self._steps)

    def _within_bounds(self, points: Array) -> Array:
        low, high = self._problem.bounds
        if self._settings.boundary == "reflect":
            beyond = (points < low) | (points > high)
            width = high - low
            points[beyond] = high - np.abs((points[beyond] - low) % (2 * width) - width)
        return points.clip(low, high)

    def tell(self, losses: Array) -> None:
        order = losses.argsort(kind="stable")
        best, worst = order[: len(self._weights)], order[len(self._weights) :]
        # Equations 41 and 42
        step = algebra.weighted_sum(self._weights, self._steps[best])
        self._mean = self._mean + self._sigma * step
        # Equation 43
        whitened_step = algebra.weighted_sum(self._weights, self._noise[best])
        self._step_path = self._cumulated(self._step_path, whitened_step, self._step_rate)
        # Equation 44
        length = math.sqrt(np.square(self._step_path).sum()) / self._expected_norm
        self._sigma *= exact.exp_of_one(min(1.0, self._step_rate / self._damping * (length - 1)))
        # Equation 45, in which `is_steady` is h_sigma
        self._unwarmed *= (1 - self._step_rate) * (1 - self._step_rate)
        is_steady = length / math.sqrt(1 - self._unwarmed) < 1.4 + 2 / (len(step) + 1)
        self._path = self._cumulated(self._path, is_steady * step, self._path_rate)
        self._updates.append(self._covariance_update(best, worst, is_steady))
        failed = len(self._updates) >= self._generations_per_renewal and not self._renew_covariance()
        if self._settings.smallest_step and not failed:
            narrowest = (self._root.diagonal() if self._is_full else self._root).min()
            self._sigma = max(self._sigma, self._settings.smallest_step / narrowest)
        if failed or not 1e-12 < self._sigma * np.abs(step).max() < 1e6:
            self._restart()

    def _covariance_update(self, best: Array, worst: Array, is_steady: bool) -> _Update:
        """The terms of equation 47, each scaled by the root of its weight."""
        lost = (not is_steady) * self._path_rate * (2 - self._path_rate)
        kept = 1 + self._rank_one_rate * (lost - 1) - self._rank_mu_rate
        shares = np.sqrt(np.append(self._rank_mu_rate * self._weights, self._rank_one_rate))
        moves = shares[:, None] * np.vstack([self._steps[best], self._path])
        if not self._settings.active:
            return _Update(kept, moves, moves[:0])
        # Equation 46
        rates = self._rank_mu_rate * self._negative_weights
        shares = np.sqrt(rates * len(self._mean) / np.square(self._noise[worst]).sum(axis=1))
        return _Update(kept + rates.sum(), moves, shares[:, None] * self._steps[worst])

    def _renew_covariance(self) -> bool:
        """Equation 47 for each waiting generation, in one product. False if the result has no factor."""
        kept = 1.0
        moves, bad_moves = [], []
        while self._updates:
            update = self._updates.pop()
            moves.append(math.sqrt(kept) * update.moves)
            bad_moves.append(math.sqrt(kept) * update.bad_moves)
            kept *= update.kept
        self._covariance = kept * self._covariance + self._scatter(np.vstack(moves))
        if self._settings.active:
            self._covariance -= self._scatter(np.vstack(bad_moves))
        if self._is_full:
            root = algebra.cholesky(self._covariance)
            self._root = self._root if root is None else root
            return root is not None
        self._root = np.sqrt(self._covariance.clip(0))
        return bool(self._root.all())

    def _scatter(self, moves: Array) -> Array:
        """The covariance is symmetric, so only its upper triangle is kept."""
        return np.asarray(algebra.upper_scatter(moves) if self._is_full else np.square(moves).sum(axis=0))

    def _cumulated(self, path: Array, step: Array, rate: float) -> Array:
        return (1 - rate) * path + math.sqrt(rate * (2 - rate) * self._mass) * step
