"""The tests of a user's optimiser, cell or task."""

import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from evornn.contracts import Ports, Task
from evornn.fitting import ranges
from evornn.fitting.method import checked_network
from evornn.fitting.validation import validated_with_ranges
from evornn.networks import cell
from evornn.optimisers import conformance, own
from evornn.optimisers.choice import OptimiserChoice
from evornn.tasks import own as own_task
from evornn.user_code import loading, watchdog
from evornn.user_code.functions import OwnFunctions


@watchdog.watching()
def check_optimiser(
    optimiser: Callable[..., Any] | str | os.PathLike[str], settings: Mapping[str, Any] | None = None
) -> None:
    """Raises a UserError if the optimiser breaks the contract. Ranges are tried at their middle and ends."""
    reference = own.reference_of(optimiser)
    kind = own.load(reference)
    given = {**own.defaults(kind), **loading.plain(settings or {}, "settings"), "file": reference}
    _, spans = validated_with_ranges(OptimiserChoice, given, kind.__name__)
    for position in (0.5, 0.0, 1.0) if spans else (0.5,):
        choice = OptimiserChoice(**ranges.fill(given, ranges.at(spans, position)))
        (conformance.check if position == 0.5 else conformance.check_edge_cases)(choice)


@watchdog.watching()
def check_cell(reference: str) -> None:
    """On two shapes of data, with its ranges at their middle and ends."""
    own = cell.functions_of(reference)
    network = checked_network(cell.NAME, {"file": reference}, f"{own.name}.defaults")
    for position, ports in ((0.5, Ports(3, (2,))), (0.0, Ports(1)), (1.0, Ports(1))):
        built = cell.build(network.tuned(ranges.at(network.ranges, position)).settings, ports)
        weights, again = (built.start(np.random.default_rng(1), 8) for _ in range(2))
        if not np.array_equal(weights, again, equal_nan=True):
            raise own.fault("init", "gave other parameters for the same key. Draw from the key alone")
        if not np.isfinite(weights).all():
            raise own.fault("init", "gave parameters that are not finite")
        built.require_finite_outputs()
        built.require_finite_gradient()


@watchdog.watching()
def check_task(reference: str) -> Task:
    """Gives the task, as one seed has it."""
    own = OwnFunctions(reference)
    task, again = (own_task.make(own, np.random.default_rng(0)) for _ in range(2))
    if own_task.is_rewarded(own):
        if not np.array_equal(*(each.scaling.centre for each in (task, again))):  # type: ignore[attr-defined]
            raise own.fault("environment", "ran otherwise on the same seeds. Draw from self.np_random alone")
    elif not np.array_equal(*(each.examples.inputs for each in (task, again))):  # type: ignore[attr-defined]
        raise own.fault("examples", "gave other examples for the same seed. Draw from rng alone")
    return task
