"""A user's optimiser: a class with ask and tell, or a function that runs its own loop."""

import contextlib
import inspect
import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from evornn.contracts import Array
from evornn.errors import UserError
from evornn.user_code import loading, watchdog
from evornn.user_code.loading import Scope, locating_errors


class NoOptimiserError(UserError):
    pass


def is_own(trainer: Any) -> bool:
    return trainer is not None and (not isinstance(trainer, str) or ".py" in trainer)


def reference_of(optimiser: Any) -> str:
    if loading.is_class_or_function(optimiser):
        return loading.reference_to(optimiser)
    if not isinstance(optimiser, str | os.PathLike):
        raise UserError(
            f"Give an optimiser's class, function or file, and not an instance of {type(optimiser).__name__}."
        )
    return str(os.fspath(optimiser))


def load(reference: str) -> Any:
    return loading.load(reference, _only_optimiser)


def _only_optimiser(path: Path, defined: set[Any]) -> Any:
    """A class with ask and tell or, where the file has none, a function that takes an objective."""
    classes = {kind for kind in defined if isinstance(kind, type) and hasattr(kind, "ask")}
    classes -= {base for kind in classes for base in kind.__mro__[1:]}
    found = sorted(classes or filter(_takes_an_objective, defined), key=lambda kind: kind.__name__)
    if not found:
        raise NoOptimiserError(
            f"{path} has no class with the methods ask and tell, and no function such as "
            "mine(objective, problem, settings, rng)."
        )
    if len(found) > 1:
        what = "classes with ask" if classes else "functions that take an objective"
        raise UserError(f"{path} has {len(found)} {what}. Name one, as in {path}:{found[-1].__name__}.")
    return found[0]


def _takes_an_objective(member: Any) -> bool:
    is_public = inspect.isfunction(member) and not member.__name__.startswith("_")
    return is_public and list(inspect.signature(member).parameters)[:1] == ["objective"]


def defaults(kind: Any) -> dict[str, Any]:
    return loading.defaults(kind, kind.__name__, reserved=("name", "file"))


class OwnClass:
    """Turns what goes wrong in the user's class into a line that says where."""

    def __init__(
        self, kind: type, problem: Any, settings: dict[str, Any], rng: np.random.Generator, scope: Scope
    ) -> None:
        self.name = name = kind.__name__
        self._scope = scope
        for method in ("ask", "tell"):
            if not callable(getattr(kind, method, None)):
                raise UserError(f"{name} has no method {method}. It needs ask() and tell(losses).")
        try:
            inspect.signature(kind).bind(problem, settings, rng)
        except (TypeError, ValueError):
            raise UserError(f"{name} must be made as {name}(problem, settings, rng).") from None
        methods = (getattr(kind, method) for method in ("__init__", "ask", "tell"))
        self._files = {method.__code__.co_filename for method in methods if hasattr(method, "__code__")}
        with scope(), locating_errors(f"{name}(problem, settings, rng)", self._files):
            self._optimiser = kind(problem, settings, rng)

    def ask(self) -> Array:
        with self._scope(), locating_errors(f"{self.name}.ask()", self._files):
            candidates = self._optimiser.ask()
        if candidates is None or (isinstance(candidates, list) and not candidates):
            raise UserError(
                f"{self.name}.ask() gave nothing. Once converged, restart or repeat the best point."
            )
        try:
            return np.array(candidates, dtype=np.float64)
        except (TypeError, ValueError):
            raise UserError(
                f"{self.name}.ask() must give an array of numbers, one row per candidate."
            ) from None

    def tell(self, losses: Array) -> None:
        with self._scope(), locating_errors(f"{self.name}.tell(losses)", self._files):
            self._optimiser.tell(losses.copy())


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
        scope: Scope,
    ) -> None:
        self.name = name = function.__name__
        self._scope = scope
        try:
            inspect.signature(function).bind(None, problem, settings, rng)
        except TypeError:
            raise UserError(f"{name} must be called as {name}(objective, problem, settings, rng).") from None
        self._function, self._problem, self._settings, self._rng = function, problem, settings, rng
        self._left = problem.budget
        self._one_at_a_time = threading.Lock()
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
                with self._scope(), locating_errors(self.name, files), contextlib.suppress(Stop):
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
        given = f"{self.name} gave the objective"
        dimension = self._problem.dimension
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
