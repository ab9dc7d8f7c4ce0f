"""The conformance test, for a class, a function or a file."""

import os
from collections.abc import Callable, Mapping
from typing import Any

from evornn.fitting import ranges
from evornn.fitting.validation import validated_with_ranges
from evornn.optimisers import conformance, own
from evornn.optimisers.choice import OptimiserChoice
from evornn.user_code import loading, watchdog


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
