"""Joins the studies' claims, and their comparisons."""

from pathlib import Path
from typing import Any

from evornn.records.atomic import write_atomically


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    for output in outputs:
        parts = [path.read_text("utf-8").partition("\n") for path in inputs if path.name == output.name]
        write_atomically(output, parts[0][0] + "\n" + "".join(rows for _, _, rows in parts))
