"""Searches that are watched as they go, and stop once the task is solved."""

import numpy as np

from evornn.contracts import Array, Fit, Network
from evornn.optimisers.contract import Answering, Optimiser, Problem
from evornn.optimisers.driver import curve_points, minimise_until
from evornn.optimisers.own import OwnFunction
from evornn.tasks.episodes import Episodes
from evornn.tasks.supervised import Supervised
from evornn.training.ledger import Ledger


def on_episodes(
    network: Network, task: Episodes, optimiser: Optimiser | OwnFunction, problem: Problem
) -> Fit:
    """The problem's budget is in simulator steps. Each batch offers its best candidate."""
    ledger = Ledger(network, task, problem.budget)

    def is_done(candidates: Array, losses: Array) -> bool:
        ledger.charge(ledger.objective.lengths)
        ledger.offer(candidates[losses.argmin()], losses.min())
        return ledger.finished

    minimise_until(optimiser, ledger.objective, problem, is_done)
    return ledger.fit()


def on_examples(
    network: Network, task: Supervised, optimiser: Optimiser | OwnFunction, problem: Problem
) -> Fit:
    watch = _Watch(network, task, optimiser, problem)
    minimise_until(optimiser, task.objective(network), problem, watch.is_done)
    operations = watch.spent * task.operations(network)
    model = task.model(network, watch.kept)
    return Fit(model, watch.kept, watch.spent, operations, watch.curve, earlier=watch.earlier)


class _Watch:
    """At each point of the curve and each of the task's budgets, it validates the search's answer."""

    def __init__(
        self, network: Network, task: Supervised, optimiser: Optimiser | OwnFunction, problem: Problem
    ) -> None:
        self._network = network
        self._task = task
        self._optimiser = optimiser
        budgets = [budget for budget in task.budgets if budget < problem.budget]
        self._points = sorted({*curve_points(problem.budget).tolist(), *budgets})
        self._best = self._validated = self.kept = problem.start
        self._best_loss = self._kept_loss = np.inf
        self.spent = 0
        self.curve: list[tuple[int, float]] = []
        self.earlier: dict[int, Array] = {}

    def is_done(self, candidates: Array, losses: Array) -> bool:
        """A batch that crosses a point counts only after it."""
        self.spent += len(losses)
        if self._reach(self.spent - 1):
            return True
        best = losses.argmin()
        if losses[best] < self._best_loss:
            self._best = candidates[best].copy()
            self._best_loss = float(losses[best])
        return self._reach(self.spent)

    def _reach(self, spent: int) -> bool:
        while self._points and self._points[0] <= spent:
            point = self._points.pop(0)
            if self._best_loss < np.inf:
                self._validate()
                self.curve.append((point, self._best_loss))
            if point in self._task.budgets:
                self.earlier[point] = self.kept
        return self._kept_loss <= self._task.good_enough

    def _validate(self) -> None:
        answers = self._optimiser.answers if isinstance(self._optimiser, Answering) else []
        answer = answers[-1] if answers else self._best
        if answer is not self._validated:
            self._validated = answer
            loss = self._task.validation_loss(self._task.model(self._network, answer))
            if loss < self._kept_loss:
                self.kept = answer
                self._kept_loss = loss
