"""Random streams that depend on names alone, never on job order, batch or core count."""

import hashlib
import json

import numpy as np

Names = tuple[str | int, ...]


def stream(*names: str | int) -> np.random.Generator:
    digest = hashlib.sha256(json.dumps(names).encode()).digest()
    return np.random.Generator(np.random.PCG64(int.from_bytes(digest, "big")))
