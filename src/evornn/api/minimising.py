"""Any of our optimisers, on the user's own function."""

import numbers
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from scipy.optimize import Bounds, OptimizeResult

from evornn import plugins
from evornn.contracts import Array
from evornn.errors import UserError
from evornn.fitting import ranges
from evornn.fitting.validation import MOST_OF_ANY_COUNT, bad_value, require_whole, validated
from evornn.optimisers import own
from evornn.optimisers.choice import OptimiserChoice
from evornn.optimisers.contract import Problem
from evornn.optimisers.driver import minimise_until
from evornn.streams import stream
from evornn.user_code.loading import plain

_FAR = 1e100
_SPREAD = 0.5
"""The first steps' size: in half-widths of the bounds or, with none, in the function's own units."""
_FROM_THE_START: dict[str, dict[str, Any]] = {
    "cma_es": {"name": "cma_es", "sigma": _SPREAD},
    "elitist": {"name": "elitist_strategy", "sigma": _SPREAD},
    "es": {"name": "evolution_strategy"},
    "es_adam": {"name": "evolution_strategy", "rule": "adam"},
}
_ACROSS_THE_BOUNDS: dict[str, dict[str, Any]] = {
    "de": {"name": "differential_evolution", "strategy": "current-to-pbest/1/bin", "adaptation": 0.1},
    "pso": {"name": "particle_swarm", "particles": 24},
    "npso": {"name": "particle_swarm", "particles": 24, "initial_sd": _SPREAD, "velocity_limit": 0.5},
    "hs": {"name": "harmony_search", "memory_rate": 0.95, "bandwidth_end": 0.001},
    "esp": {"name": "enforced_subpopulations", "trials": 1, "initial_range": 1},
    "gga": {"name": "generational_ga"},
    "sga": {"name": "steady_state_ga"},
    "mga": {"name": "mixed_ga"},
    "clearing": {"name": "clearing"},
    "chc": {"name": "chc"},
    "random_search": {"name": "random_search"},
}
METHODS = _FROM_THE_START | _ACROSS_THE_BOUNDS


def minimise(
    function: Callable[[Array], Any],
    start: Any,
    method: Any = "cma_es",
    *,
    budget: int | None = None,
    bounds: Any = None,
    settings: Mapping[str, Any] | None = None,
    vectorised: bool = False,
    seed: int = 0,
) -> OptimizeResult:
    """Spends the `budget` of evaluations, by default 1,000 for each variable, and returns the best point.

    `bounds` is one pair (low, high), a pair for each variable, or SciPy's `Bounds`. `method` names a search,
    or is your own optimiser. A `vectorised` function takes a row for each point. NaN counts as the worst.
    """
    start = _checked_start(start)
    budget = require_whole("budget", 1000 * len(start) if budget is None else budget, 1, MOST_OF_ANY_COUNT)
    objective = _Objective(function, start, _checked_bounds(bounds, start), vectorised)
    choice = _choice(method, settings, objective.is_bounded)
    rng = stream("minimise", require_whole("seed", seed, 0))
    objective.evaluate(objective.start[None], np.empty(1))
    if budget > 1:
        limit = 1.0 if objective.is_bounded else _FAR
        problem = Problem(len(start), (-limit, limit), objective.start, budget - 1)
        minimise_until(choice.create(problem, rng), objective, problem, lambda *_: False)
    is_found = bool(objective.least < np.inf)
    message = "The budget is spent." if is_found else "The function was nowhere finite."
    counts = {"nfev": objective.evaluations, "nit": objective.batches - 1, "status": int(not is_found)}
    return OptimizeResult(x=objective.best, fun=objective.least, success=is_found, message=message, **counts)


class _Objective:
    """An optimiser sees every pair of bounds as -1 and 1. Beyond a lone bound, a point is clipped."""

    def __init__(
        self, function: Callable[[Array], Any], start: Array, bounds: Array, vectorised: bool
    ) -> None:
        self._function = function
        self._vectorised = vectorised
        self._bounds = low, high = bounds
        self.is_bounded = bool(np.isfinite(bounds).all())
        has_both = np.isfinite(bounds).all(axis=0) & (low < high)
        self._radius = np.where(has_both, high / 2 - low / 2, 1.0)
        self._centre = np.where(has_both, low + self._radius, start)
        self.start = ((start - self._centre) / self._radius).clip(-1, 1)
        self.best, self.least = start, np.inf
        self.evaluations = self.batches = 0

    def evaluate(self, population: Array, losses: Array) -> None:
        points = np.clip(self._centre + self._radius * population, *self._bounds)
        given = (
            self._function(points.copy()) if self._vectorised else [self._function(x.copy()) for x in points]
        )
        values = np.asarray(given)
        if values.size != len(points) or not issubclass(values.dtype.type, numbers.Real | np.bool_):
            raise UserError(
                f"The function must return one number for each point, and it returned {given!r:.80}."
            )
        losses[:] = np.where(np.isnan(values), np.inf, values).reshape(-1)
        self.evaluations += len(points)
        self.batches += 1
        if losses.min() < self.least:
            self.best, self.least = points[losses.argmin()], float(losses.min())


def _checked_start(start: Any) -> Array:
    try:
        values = np.atleast_1d(np.array(start, float))
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.ndim != 1 or not values.size or not np.isfinite(values).all():
        raise UserError(f"start is {start!r:.80}; it must be a vector of finite numbers.")
    return values


def _checked_bounds(bounds: Any, start: Array) -> Array:
    """The lows, and the highs. None is no bound, as in SciPy."""
    given = np.stack([bounds.lb, bounds.ub], axis=-1) if isinstance(bounds, Bounds) else bounds
    try:
        pairs = np.broadcast_to(np.array((None, None) if given is None else given, float), (len(start), 2))
    except (TypeError, ValueError):
        raise UserError(
            f"bounds must be one pair (low, high), or a pair for each of the {len(start)} variables."
        ) from None
    ends = np.where(np.isnan(pairs), [-np.inf, np.inf], pairs).T
    for place in np.flatnonzero(ends[0] > ends[1]):
        low, high = ends[:, place]
        raise UserError(f"The bounds of variable {place} are {low:g} and {high:g}. Give the lower first.")
    for place in np.flatnonzero((start < ends[0]) | (start > ends[1])):
        low, high = ends[:, place]
        raise UserError(f"start[{place}] is {start[place]:g}, outside its bounds {low:g} to {high:g}.")
    return ends


def _choice(method: Any, settings: Mapping[str, Any] | None, is_bounded: bool) -> OptimiserChoice:
    given = plain(settings or {}, "settings")
    if own.is_own(method):
        reference = own.reference_of(method)
        written = own.defaults(own.load(reference)) | given | {"file": reference}
        spans = {path: ranges.Range(**span) for path, span in ranges.find(written)}
        return OptimiserChoice(**ranges.fill(written, ranges.at(spans, 0.5)))
    if method not in METHODS:
        raise bad_value("method", method, f"it must be one of {', '.join(METHODS)}, or your own")
    if method in _ACROSS_THE_BOUNDS and not is_bounded:
        raise UserError(
            f"{method} draws its points between bounds. Give both for each variable, or use cma_es."
        )
    module = plugins.load("optimisers", METHODS[method]["name"])
    written = {name: value for name, value in METHODS[method].items() if name != "name"} | given
    return OptimiserChoice(
        name=METHODS[method]["name"], **validated(module.Settings, written, "settings").model_dump()
    )
