"""The conformance test, for a class, a function or a file."""

import os
from collections.abc import Callable, Mapping
from typing import Any

from evornn.errors import UserError
from evornn.experiment import ranges
from evornn.experiment.validation import resolved
from evornn.optimisers.parts import conformance, own, watchdog
from evornn.optimisers.parts.contract import OptimiserChoice


def reference_of(optimiser: Any) -> str:
    if own.is_class_or_function(optimiser):
        return own.reference_to(optimiser)
    if not isinstance(optimiser, str | os.PathLike):
        raise UserError(
            f"Give an optimiser's class, function or file, and not an instance of {type(optimiser).__name__}."
        )
    return str(os.fspath(optimiser))


@watchdog.watching()
def check_optimiser(
    optimiser: Callable[..., Any] | str | os.PathLike[str], settings: Mapping[str, Any] | None = None
) -> None:
    """Raises a UserError if the optimiser breaks the contract. Ranges are tried at their middle and ends."""
    reference = reference_of(optimiser)
    kind = own.load(reference)
    given = resolved(
        OptimiserChoice,
        {**own.defaults(kind), **own.plain(settings or {}, "settings"), "file": reference},
        kind.__name__,
    )
    spans = {path: ranges.Range(**written) for path, written in ranges.find(given)}
    for position in (0.5, 0.0, 1.0) if spans else (0.5,):
        choice = OptimiserChoice(
            **ranges.fill(given, {path: span.at(position) for path, span in spans.items()})
        )
        (conformance.check if position == 0.5 else conformance.check_edge_cases)(choice)
