"""The conformance test: what every optimiser must do, ours or a user's."""

from collections.abc import Callable

import numpy as np

from evornn.contracts import Array
from evornn.errors import UserError
from evornn.optimisers.choice import OptimiserChoice
from evornn.optimisers.contract import Problem
from evornn.optimisers.driver import minimise

_BOUNDS = (-0.3, 1.1)  # bounds that float32 cannot hold exactly
_BUDGET = 1503
Loss = Callable[[Array], Array]


def _sphere(candidates: Array, centre: float = 0.5) -> Array:
    return np.asarray(np.square(candidates - centre).sum(axis=1))


_EDGE_CASES: dict[str, Loss] = {
    "the optimum lies outside the bounds": lambda candidates: _sphere(candidates, 9.0),
    "some losses are infinite": lambda candidates: np.where(
        candidates[:, 0] < 0.2, np.nan, _sphere(candidates)
    ),
    "all losses are equal": lambda candidates: np.ones(len(candidates)),
    "all losses are infinite": lambda candidates: np.full(len(candidates), np.nan),
}


class Watched:
    """A loss in NumPy as an objective, which keeps the batches that it is given."""

    def __init__(self, loss: Loss) -> None:
        self._loss = loss
        self.batches: list[Array] = []

    def evaluate(self, population: Array, losses: Array) -> None:
        self.batches.append(population.copy())
        losses[:] = self._loss(population)


def check(choice: OptimiserChoice) -> None:
    """Raises a UserError that says how the contract is broken."""
    first, again, other = (_asked(choice, _sphere, seed=seed) for seed in (1, 1, 2))
    name = choice.kind.__name__
    if not np.array_equal(first, again):
        raise UserError(
            f"{name} asked for other candidates on the same seed. Draw random numbers from rng alone."
        )
    if np.array_equal(first, other) and np.array_equal(first, _asked(choice, _sphere, seed=2, start=0.1)):
        raise UserError(f"{name} is the same on every seed. Draw from rng, or begin at problem.start.")
    # Random search ignores its losses, and so asks for the same where they are negated.
    maximising = _asked(choice, lambda candidates: -_sphere(candidates), seed=1)
    if np.median(_sphere(first)) > np.median(_sphere(maximising)):
        raise UserError(f"{name} moves toward larger losses. It must minimise.")
    check_edge_cases(choice)


def check_edge_cases(choice: OptimiserChoice) -> None:
    for where, loss in _EDGE_CASES.items():
        _asked(choice, loss, where=f"Where {where}: ")
    for budget in (1, 7):
        _asked(choice, _sphere, budget=budget, where=f"With a budget of {budget}: ")
    cells = tuple(np.arange(6).reshape(2, 3))
    _asked(choice, _sphere, budget=200, blocks=cells, where="With problem.blocks: ")
    _asked(choice, _sphere, dimension=150, budget=200, where="In 150 dimensions: ")


def _asked(
    choice: OptimiserChoice,
    loss: Loss,
    seed: int = 0,
    start: float = 0.0,
    dimension: int = 6,
    budget: int = _BUDGET,
    blocks: tuple[Array, ...] = (),
    where: str = "",
) -> Array:
    problem = Problem(dimension, _BOUNDS, np.full(dimension, start), budget, blocks)
    objective = Watched(loss)
    try:
        with np.errstate(all="ignore"):
            minimise(choice.create(problem, np.random.default_rng(seed)), objective, problem)
    except UserError as error:
        raise UserError(f"{where}{error}") from error.__cause__
    asked = np.concatenate(objective.batches)
    if np.isnan(asked).any():
        gave = ".ask() gave" if isinstance(choice.kind, type) else " gave the objective"
        raise UserError(f"{where}{choice.kind.__name__}{gave} NaN.")
    return asked
