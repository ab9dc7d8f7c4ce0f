"""The reference results: what is kept of each study, and how it is read. docs/formats.md has the format."""

import json
import lzma
from pathlib import Path
from typing import Any

from evornn.errors import UserError
from evornn.location import WORKFLOW

FORMAT = 1
REBUILT = "rebuilt"
"""The scale whose tables and figures are made from the reference."""
RUNS, DETAILS = FILES = ("runs.csv", "details.json.xz")
PROVENANCE = "provenance.json"
KEY = ("experiment", "protocol", "dataset", "network", "method", "seed")
DETAIL_FIELDS = ("settings", "curve", "predictions")
"""Of a record. The reference keeps those that a table or figure reads."""
RELATIVE = Path("results", "reference")


def folder() -> Path:
    """That of the working folder, or else the one that came with the package."""
    return RELATIVE if (RELATIVE / PROVENANCE).exists() else WORKFLOW / RELATIVE


def read_provenance(reference: Path) -> dict[str, Any]:
    provenance = _read(reference / PROVENANCE)
    if provenance["format"] > FORMAT:
        raise UserError(f"{reference} was written by a later evornn. Upgrade to read it.")
    return provenance


def read_details(study: Path) -> dict[str, Any]:
    return _read(study / DETAILS)


def read_runs(study: Path) -> Any:
    import pandas as pd  # slow to import, and planning does without it

    # As text first, since pandas before 3.1 can lose the last bit when it parses a number.
    text = pd.read_csv(study / RUNS, dtype=str, keep_default_na=False, na_values=[""])
    measures = dict.fromkeys(text.columns.difference([*KEY, "status"]), float)
    return text.astype(measures | {"seed": int, "evaluations": int})


def _read(path: Path) -> dict[str, Any]:
    try:
        content = path.read_bytes()
        values: dict[str, Any] = json.loads(lzma.decompress(content) if path.suffix == ".xz" else content)
    except OSError as error:
        raise UserError(f"{path} cannot be read: {error.strerror}.") from None
    except (ValueError, lzma.LZMAError):
        raise UserError(f"{path} is damaged or cut short. Restore it from the repository.") from None
    return values
