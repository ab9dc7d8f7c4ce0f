"""Writes generated paragraphs, one on each line."""

from pathlib import Path
from typing import Any

from evornn.records.atomic import write_atomically
from evornn.report.sources import make_item, sources_of


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    write_atomically(
        outputs[0], "".join(f"{paragraph}\n" for paragraph in make_item(spec, sources_of(spec, inputs)))
    )
