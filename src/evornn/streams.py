"""Random streams that depend on names alone, never on job order, batch, core count or CPU."""

import hashlib
import json
from collections.abc import Sequence
from typing import Any

import numpy as np

Names = tuple[str | int, ...]


class Stream(np.random.Generator):
    """NumPy's generator, but for the draws whose last bit depends on the machine."""

    def __init__(self, seed: int | Sequence[int]) -> None:
        super().__init__(np.random.PCG64(seed))

    def standard_normal(self, *arguments: Any, **options: Any) -> Any:
        """Rounded to single precision, since the tails come from the C library's logarithm."""
        draws = super().standard_normal(*arguments, **options)
        if isinstance(draws, float):
            return float(np.float32(draws))
        draws[...] = draws.astype(np.float32)
        return draws

    # NumPy scales and shifts these two in C, where Arm's compilers fuse the two roundings into one.

    def normal(self, loc: Any = 0.0, scale: Any = 1.0, size: Any = None) -> Any:
        return loc + np.multiply(scale, self.standard_normal(_shape(loc, scale, size)))

    def uniform(self, low: Any = 0.0, high: Any = 1.0, size: Any = None) -> Any:
        return low + np.subtract(high, low, dtype=np.float64) * self.random(_shape(low, high, size))

    def standard_cauchy(self, size: Any = None) -> Any:
        return self.standard_normal(size) / self.standard_normal(size)


def _shape(first: Any, second: Any, size: Any) -> Any:
    return np.broadcast(first, second).shape or None if size is None else size


def stream(*names: str | int) -> np.random.Generator:
    digest = hashlib.sha256(json.dumps(names).encode()).digest()
    return Stream(int.from_bytes(digest, "big"))
