"""Random numbers inside kernels: SplitMix64 (Steele, Lea and Flood 2014).

Its state is one counter in an array, so it costs nothing to pass, and a run of draws vectorises.
"""

import numpy as np

from evornn.contracts import Array
from evornn.kernels.compilation import inlined
from evornn.kernels.elementary import log

_STEP = np.uint64(0x9E3779B97F4A7C15)


def new_state(rng: np.random.Generator) -> Array:
    return rng.integers(0, 2**64, size=1, dtype=np.uint64)


@inlined
def reserve(state: Array, count: int) -> np.uint64:
    """Set aside the next `count` draws, to be read with `uniform_at`."""
    start: np.uint64 = state[0]
    state[0] = start + np.uint64(count) * _STEP
    return start


@inlined
def uniform_at(start: np.uint64, index: int) -> float:
    bits = start + np.uint64(index + 1) * _STEP
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    bits = bits ^ (bits >> np.uint64(31))
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inlined
def uniform(state: Array) -> float:
    """A draw from [0, 1)."""
    return uniform_at(reserve(state, 1), 0)


@inlined
def below(state: Array, limit: int) -> int:
    """A whole number from 0 to limit - 1."""
    return int(uniform(state) * limit)


@inlined
def failures_before_success(state: Array, log_failure: float) -> int:
    """A geometric draw: skips to the next success of trials that fail with probability exp(log_failure)."""
    return int(min(log(1.0 - uniform(state)) / log_failure, 1e9))
