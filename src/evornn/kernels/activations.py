"""Activations on vectors, accurate to a few units in the last place of either precision."""

import math
from typing import Any

from numba.extending import overload

from evornn.kernels.compilation import inlined
from evornn.kernels.vector import Vector, floor, fma, maximum, minimum, power_of_two, splat

# ln 2 in two parts; the first has so few bits that a multiple of it is exact.
_LN2_HIGH = 0.693359375
_LN2_LOW = -2.1219444005469058e-4
_INVERSE_FACTORIALS = tuple(1 / math.factorial(order) for order in range(13, 0, -1))
_COSINE_SERIES = tuple(
    (-((2 * math.pi) ** 2)) ** term / math.factorial(2 * term) for term in range(13, -1, -1)
)


def tanh(x: Vector) -> Vector:
    raise TypeError("tanh exists only inside kernels")


def _rational_tanh(x):  # type: ignore[no-untyped-def]  # Numba wants the overload's own signature
    """A minimax fit on [-9, 9] with a relative error of 2e-8; beyond it, tanh rounds to 1."""
    x = minimum(9.0, maximum(-9.0, x))
    z = x * x
    odd = fma(fma(fma(fma(1.34198283e-08, z, 2.0661267e-05), z, 0.00349899634), z, 0.133839805), z, 1.0)
    even = fma(fma(fma(fma(7.80473195e-07, z, 0.000329103881), z, 0.0258902074), z, 0.46717302), z, 1.0)
    return x * odd / even


def _exponential_tanh(x):  # type: ignore[no-untyped-def]
    """tanh x = m / (m + 2) with m = exp(2x) - 1, which keeps its precision near zero."""
    y = 2.0 * minimum(20.0, maximum(-20.0, x))
    halvings = floor(fma(y, 1 / math.log(2), 0.5))
    rest = fma(halvings, -_LN2_LOW, fma(halvings, -_LN2_HIGH, y))
    series = splat(0.0, x)
    for coefficient in _INVERSE_FACTORIALS:
        series = fma(series, rest, coefficient)
    scale = power_of_two(halvings)
    m = fma(scale, series * rest, scale - 1.0)
    return m / (m + 2.0)


@overload(tanh, jit_options={"forceinline": True, "_nrt": False}, strict=False)
def _tanh_by_precision(x: Any) -> Any:
    return _rational_tanh if x.dtype.bitwidth == 32 else _exponential_tanh


@inlined
def sigmoid(x: Vector) -> Vector:
    return fma(tanh(0.5 * x), 0.5, 0.5)


@inlined
def cosine_of_turns(x: Vector) -> Vector:
    """cos(2 pi x)."""
    rest = x - floor(x + 0.5)
    square, series = rest * rest, splat(0.0, x)
    for coefficient in _COSINE_SERIES:
        series = fma(series, square, coefficient)
    return series
