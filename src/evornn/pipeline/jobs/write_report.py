"""Writes report.html."""

from pathlib import Path
from typing import Any

from evornn.records.atomic import write_atomically
from evornn.report.html import render


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    write_atomically(outputs[0], render(spec["scale"], spec["studies"], outputs[0].parent))
