"""The record of one run, and the file that holds a batch of them: gzipped JSON, a record a line."""

import gzip
import re
import zlib
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from evornn.errors import UserError
from evornn.records.atomic import damaged, write_atomically


class Record(BaseModel):
    # JSON has no infinity, so it is written as the string "Infinity".
    model_config = ConfigDict(frozen=True, ser_json_inf_nan="strings")

    format: Literal[1] = 1
    study: str
    experiment: str
    protocol: str
    dataset: str
    network: str
    method: str
    seed: int
    trial: int | None = None
    """Set on a tuning run, whose test span is the validation span."""
    settings: dict[str, Any]
    status: Literal["ok", "diverged", "unsolved"]
    metrics: dict[str, float]
    evaluations: int
    operations: float | None
    seconds: float
    curve: list[tuple[int, float]]
    predictions: list[float]
    weights: list[float]
    data_checksum: str
    code_hash: str
    environment: dict[str, str]


def write_records(path: Path, records: Iterable[Record]) -> None:
    text = "".join(record.model_dump_json() + "\n" for record in records)
    write_atomically(path, gzip.compress(text.encode(), compresslevel=1, mtime=0))


def read_records(path: Path) -> list[Record]:
    try:
        records = [
            Record.model_validate_json(line) for line in gzip.decompress(path.read_bytes()).splitlines()
        ]
    except ValidationError as error:
        if error.errors()[0]["loc"] == ("format",):
            raise UserError(f"{path} was written by a later evornn. Upgrade to read it.") from None
        raise damaged(path, "holds something other than run records") from None
    except (EOFError, gzip.BadGzipFile, zlib.error):
        raise damaged(path) from None
    if not records:
        raise damaged(path, "is empty")
    if named := re.match(r"(seed|trial)s_(\d+)-(\d+)", path.name):
        counts = Counter(getattr(record, named[1]) for record in records)
        if set(counts) != set(range(int(named[2]), int(named[3]) + 1)) or len(set(counts.values())) > 1:
            raise damaged(path, "lacks some of its runs")
    return records
