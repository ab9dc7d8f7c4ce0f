"""Writes a row for each run of a study."""

from pathlib import Path
from typing import Any

from evornn.records.atomic import write_atomically
from evornn.report.sources import sources_of


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    write_atomically(outputs[0], sources_of(spec, inputs).runs.to_csv(index=False))
