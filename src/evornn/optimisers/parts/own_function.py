"""A user's optimiser that is a function, and so runs its own loop."""

import contextlib
import inspect
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from evornn.contracts import Array
from evornn.errors import UserError
from evornn.optimisers.parts import own, watchdog


class Stop(BaseException):
    """Ends the function from within its objective. It is not an Exception, which the function might catch."""


class OwnFunction:
    """`function(objective, problem, settings, rng)`, which runs in the caller's thread."""

    def __init__(
        self,
        function: Any,
        problem: Any,
        settings: dict[str, Any],
        rng: np.random.Generator,
        scope: own.Scope,
    ) -> None:
        self.name = name = function.__name__
        self._scope = scope
        try:
            inspect.signature(function).bind(None, problem, settings, rng)
        except TypeError:
            raise UserError(f"{name} must be called as {name}(objective, problem, settings, rng).") from None
        self._function, self._problem, self._settings, self._rng = function, problem, settings, rng
        self._left, self._one_at_a_time = problem.budget, threading.Lock()
        self._fault: Exception | None = None

    def run(self, score: Callable[[Array], Array]) -> None:
        """Spends the budget on `score`, which gives the losses of as many candidates as it still pays for."""

        # The lock cannot be pickled, so no other process can spend the budget unseen.
        def objective(points: Any) -> Any:
            with self._one_at_a_time:
                if self._left and not self._fault:
                    try:
                        losses = self._losses(points, score)
                    except Exception as error:
                        self._fault = error
                if self._fault or not self._left:
                    raise Stop
            watchdog.renew(watchdog.CALL_SECONDS)
            return losses

        files = {inspect.getfile(inspect.unwrap(self._function))}
        while before := self._left:
            try:
                with self._scope(), own.locating_errors(self.name, files), contextlib.suppress(Stop):
                    self._function(objective, self._problem, dict(self._settings), self._rng)
            finally:
                if self._fault:  # it is the cause of whatever the function did next
                    raise self._fault
            if self._left == before:
                raise UserError(
                    f"{self.name} returned without calling the objective. It need not count its evaluations: "
                    "it is stopped when the budget is spent."
                )

    def _losses(self, points: Any, score: Callable[[Array], Array]) -> Any:
        given, dimension = f"{self.name} gave the objective", self._problem.dimension
        try:
            candidates = np.array(points, dtype=np.float64, order="C")
        except (TypeError, ValueError):
            raise UserError(f"{given} something other than an array of numbers.") from None
        if candidates.ndim not in (1, 2) or not candidates.size or candidates.shape[-1] != dimension:
            raise UserError(
                f"{given} shape {candidates.shape}; it must be ({dimension},) or (n, {dimension}), n >= 1."
            )
        low, high = self._problem.bounds
        if (candidates < low).any() or (candidates > high).any():
            raise UserError(f"{given} a gene outside the bounds {low} to {high}; clip to problem.bounds.")
        losses = score(candidates.reshape(-1, dimension))
        self._left -= len(losses)
        return losses.copy() if candidates.ndim == 2 else float(losses[0])
