"""Runs a method's positive controls."""

import dataclasses
import json
from pathlib import Path
from typing import Any

from evornn.pipeline.condition import study_module
from evornn.records.atomic import write_atomically
from evornn.records.streams import stream


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    controls = study_module(spec["study"], "controls")
    rng = stream(spec["study"], spec["method"], "positive control")
    checks = controls.check(spec["setup"], controls.Settings(**spec["settings"]), rng)
    rows = [
        {"method": spec["method"], **dataclasses.asdict(check), "passed": check.passed} for check in checks
    ]
    write_atomically(outputs[0], json.dumps(rows, indent=1) + "\n")
