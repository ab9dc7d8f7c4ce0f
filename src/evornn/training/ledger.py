"""The account of a run that learns from reward. Every trainer stops by the same rule."""

from collections.abc import Iterator

import numpy as np

from evornn.contracts import Array, Fit, Network
from evornn.errors import UserError
from evornn.kernels.meter import current_meter, report
from evornn.optimisers.driver import curve_points
from evornn.tasks.episodes import Episodes, Policy


class Ledger:
    """A run ends when it offers weights that solve the task, or when its simulator steps are spent."""

    def __init__(self, network: Network, task: Episodes, budget: int) -> None:
        self.objective = task.objective(network)
        self.finished = self._is_solved = False
        self._meter = current_meter()
        self._network = network
        self._task = task
        self._budget = budget
        self._steps = self._episodes = self._free_steps = 0
        self._best: Array = np.zeros(network.size)
        self._latest_loss = np.inf
        self._improvements = [(0, np.inf)]

    def attempt(self, patience: int | None) -> Iterator[None]:
        """Goes on until the run ends, or until `patience` offers in a row have not been its best."""
        best_loss = np.inf
        waited = 0
        while not self.finished and waited != patience:
            yield
            waited = 0 if self._latest_loss < best_loss else waited + 1
            best_loss = min(best_loss, self._latest_loss)

    def affordable(self, lengths: Array) -> int:
        """How many of a batch's candidates count, at least one. A batch of our simulators counts whole."""
        if not self.objective.charges_trials:
            return len(lengths)
        spent = self._steps + lengths.sum(axis=1).cumsum()
        return max(int((spent <= self._budget).sum()), 1)

    def charge(self, lengths: Array, cost_of_a_step: int = 1) -> None:
        self._steps += cost_of_a_step * int(lengths.sum())
        self._episodes += lengths.size

    def offer(self, weights: Array, loss: float | None = None) -> None:
        """An offer beyond the budget comes too late."""
        if self._steps <= self._budget:
            trial = self.objective.trial(weights, loss)
            if self.objective.charges_trials:
                self.charge(trial.lengths)
            else:
                self._free_steps += int(trial.lengths.sum())
            self._latest_loss = trial.loss
            self.finished = self._is_solved = trial.is_solved
            if trial.is_solved or trial.loss < self._improvements[-1][1]:
                self._best = weights.astype(np.float64)
                self._improvements.append((min(self._steps, self._budget), trial.loss))
        self.finished |= self._steps >= self._budget
        report(self._meter, self._steps / self._budget)

    def fit(self) -> Fit:
        if self.objective.charges_trials and len(self._improvements) == 1:
            raise UserError(
                f"A run or a tuning trial of {self._budget:,} steps trains nothing, since its first weights "
                f"took {self._steps:,} to try. Give a far larger budget, or shorter episodes."
            )
        steps = min(self._steps, self._budget)
        spent, losses = np.array(self._improvements).T
        points = curve_points(steps)
        best_so_far = losses[np.searchsorted(spent, points, side="right") - 1]
        curve = [pair for pair in zip(points.tolist(), best_so_far.tolist(), strict=True) if pair[1] < np.inf]
        policy = Policy(self._network, self._best, steps, self._episodes, self._free_steps, self._is_solved)
        return Fit(policy, self._best, steps, steps * self._task.operations(self._network), curve)
