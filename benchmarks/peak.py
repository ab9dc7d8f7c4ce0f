"""How many multiply-adds a second one core can do."""

import time

import numpy as np

from evornn.contracts import Array
from evornn.kernels.blocks import block
from evornn.kernels.compilation import kernel
from evornn.kernels.vector import fma, rows

_CHAINS, _ROUNDS = 12, 20_000_000


@kernel
def _spin(values: Array, rounds: int) -> None:
    """Twelve chains in registers are enough to keep two multiply-add units busy."""
    v = rows(values)
    a, b, c, d, e, f, g, h, i, j, k, m, x = (
        v[0],
        v[1],
        v[2],
        v[3],
        v[4],
        v[5],
        v[6],
        v[7],
        v[8],
        v[9],
        v[10],
        v[11],
        v[12],
    )
    for _ in range(rounds):
        a, b, c, d, e, f = fma(x, x, a), fma(x, x, b), fma(x, x, c), fma(x, x, d), fma(x, x, e), fma(x, x, f)
        g, h, i, j, k, m = fma(x, x, g), fma(x, x, h), fma(x, x, i), fma(x, x, j), fma(x, x, k), fma(x, x, m)
    v[0] = a + b + c + d + e + f + g + h + i + j + k + m


def multiply_adds_per_second() -> float:
    values, laps = block(_CHAINS + 1, dtype=np.float32), []
    for _ in range(6):
        start = time.process_time()
        _spin(values, _ROUNDS)
        laps.append(time.process_time() - start)
    return _CHAINS * _ROUNDS * values.shape[1] / min(laps)
