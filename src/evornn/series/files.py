"""A series on disk: a CSV file of numbers that reads back to the last bit."""

import hashlib
from pathlib import Path

import numpy as np

from evornn.contracts import Columns
from evornn.errors import UserError


def to_csv(columns: Columns) -> str:
    lines = zip(*(np.asarray(values, dtype=float).tolist() for values in columns.values()), strict=True)
    return "\n".join([",".join(columns), *(",".join(map(repr, line)) for line in lines)]) + "\n"


def read(path: Path) -> Columns:
    noted = path.with_name(f"{path.name}.sha256")
    if noted.exists() and noted.read_text("utf-8").split()[:1] != [checksum(path)]:
        raise UserError(f"{path} does not match its checksum. Delete it and run the same command again.")
    with path.open(encoding="utf-8") as file:
        names = file.readline().strip().split(",")
        return dict(zip(names, np.loadtxt(file, delimiter=",", ndmin=2).T.copy(), strict=True))


def checksum(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
