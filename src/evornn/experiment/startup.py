"""Shortens the start of the workflow and of each job. Hundreds of jobs each import for about a second."""

import gc
import sys


def shorten_startup() -> None:
    gc.set_threshold(200_000)  # imports and Numba's compiler make many objects and little garbage
    # nbformat imports jsonschema, which would spend a second on this optional grammar. No notebook needs it.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
