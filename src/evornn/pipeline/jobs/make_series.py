"""Generates a series, and writes its checksum beside it."""

from pathlib import Path
from typing import Any

from evornn import plugins
from evornn.records.atomic import write_atomically
from evornn.series import files


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    series, checksum = outputs
    module = plugins.load("series", spec["source"])
    write_atomically(series, files.to_csv(module.generate(module.Settings(**spec["settings"]))))
    write_atomically(checksum, f"{files.checksum(series)}  {series.name}\n")
