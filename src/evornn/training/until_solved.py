"""Searches that are watched as they go, and stop once the task is solved."""

import numpy as np

from evornn.contracts import Array, Fit, Network
from evornn.optimisers.contract import Answering, Optimiser, Problem
from evornn.optimisers.driver import curve_points, minimise_until
from evornn.optimisers.own import OwnFunction
from evornn.tasks.episodes import Episodes
from evornn.tasks.supervised import Supervised
from evornn.training.ledger import Ledger

_EVEN_CHECKPOINTS = 40
"""Beside those of the learning curve, which crowd at the start."""


def on_episodes(
    network: Network, task: Episodes, optimiser: Optimiser | OwnFunction, problem: Problem
) -> Fit:
    """The problem's budget is in simulator steps. Each batch offers its best candidate.

    Candidates are tried in turn, so a batch ends at the first that solves the task.
    """
    ledger = Ledger(network, task, problem.budget)
    solves = ledger.objective.solves

    def is_done(candidates: Array, losses: Array) -> bool:
        solving = (place for place in np.flatnonzero(losses <= 0) if solves(candidates[place], losses[place]))
        tried = next(solving, len(losses) - 1) + 1
        paid = ledger.affordable(ledger.objective.lengths[:tried])
        best = losses[:paid].argmin()
        ledger.charge(ledger.objective.lengths[:paid])
        ledger.offer(candidates[best], float(losses[best]))
        return ledger.finished or bool(paid < tried)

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
    """Keeps the search's answer that does best on validation, among those at its checkpoints."""

    def __init__(
        self, network: Network, task: Supervised, optimiser: Optimiser | OwnFunction, problem: Problem
    ) -> None:
        self._network = network
        self._task = task
        self._optimiser = optimiser
        self._on_curve = set(curve_points(problem.budget).tolist())
        evenly = np.linspace(0, problem.budget, _EVEN_CHECKPOINTS + 1).round().astype(int).tolist()
        points = {*self._on_curve, *task.budgets, *evenly}
        self._points = sorted(point for point in points if 0 < point <= problem.budget)
        self._best = self._validated = self.kept = problem.start
        self._best_loss = self._kept_loss = np.inf
        self.spent = 0
        self.curve: list[tuple[int, float]] = []
        self.earlier: dict[int, Array] = {}

    def is_done(self, candidates: Array, losses: Array) -> bool:
        """Candidates are tried in turn, so a checkpoint may fall within a batch."""
        before = self.spent
        while self._points and self._points[0] <= before + len(losses):
            self.spent = self._points.pop(0)
            self._note(candidates, losses[: self.spent - before])
            self._checkpoint()
            if self._kept_loss <= self._task.good_enough:
                return True
        self._note(candidates, losses)
        self.spent = before + len(losses)
        return False

    def _note(self, candidates: Array, losses: Array) -> None:
        best = losses.argmin()
        if losses[best] < self._best_loss:
            self._best = candidates[best].copy()
            self._best_loss = float(losses[best])

    def _checkpoint(self) -> None:
        answers = self._optimiser.answers if isinstance(self._optimiser, Answering) else []
        answer = answers[-1] if answers else self._best
        if answer is not self._validated:
            self._validated = answer
            loss = self._task.validation_loss(self._task.model(self._network, answer))
            if loss < self._kept_loss:
                self.kept = answer
                self._kept_loss = loss
        if self.spent in self._on_curve:
            self.curve.append((self.spent, self._best_loss))
        if self.spent in self._task.budgets:
            self.earlier[self.spent] = self.kept
