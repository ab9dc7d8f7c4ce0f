"""The conformance test, for a class or a file."""

import os
from collections.abc import Mapping
from typing import Any

from evornn.optimisers.parts import conformance, own
from evornn.optimisers.parts.contract import OptimiserChoice
from evornn.pipeline import ranges
from evornn.pipeline.validation import resolved


def check_optimiser(
    optimiser: type | str | os.PathLike[str], settings: Mapping[str, Any] | None = None
) -> None:
    """Raises a UserError that says how the contract is broken. Ranges are tried at middle and ends."""
    reference = own.reference_to(optimiser) if isinstance(optimiser, type) else os.fspath(optimiser)
    kind = own.load(reference)
    given = resolved(
        OptimiserChoice, {**own.defaults(kind), **(settings or {}), "file": reference}, kind.__name__
    )
    spans = {path: ranges.Range(**written) for path, written in ranges.find(given)}
    for position in (0.5, 0.0, 1.0) if spans else (0.5,):
        choice = OptimiserChoice(
            **ranges.fill(given, {path: span.at(position) for path, span in spans.items()})
        )
        (conformance.check if position == 0.5 else conformance.check_hazards)(choice)
