"""Lists the file and the rule of each table and figure of the papers."""

from pathlib import Path
from typing import Any

from evornn.records.atomic import write_atomically

_COLUMNS = ("study", "item", "file", "rule")


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    rows = [_COLUMNS, *([target[column] for column in _COLUMNS] for target in spec["targets"])]
    write_atomically(outputs[0], "".join(",".join(row) + "\n" for row in rows))
