"""Activations on vectors, accurate to a few units in the last place of either precision."""

import math
from fractions import Fraction
from typing import Any

from evornn.kernels.compilation import inlined, overloading
from evornn.kernels.vector import Vector, floor, fma, maximum, minimum, power_of_two, splat

_COSINE_SERIES = tuple(
    float((-(Fraction(2 * math.pi) ** 2)) ** term / math.factorial(2 * term)) for term in range(13, -1, -1)
)


@inlined
def _rational_tanh(x: Vector, scale: float) -> Vector:
    """scale tanh(scale x), by a minimax fit with a relative error of 2e-8. Beyond 9, tanh rounds to 1."""
    x = minimum(9.0 / scale, maximum(-9.0 / scale, x))
    z, s = x * x, scale * scale
    odd = fma(fma(1.34198283e-08 * s**5, z, 2.0661267e-05 * s**4), z, 0.00349899634 * s**3)
    even = fma(fma(7.80473195e-07 * s**4, z, 0.000329103881 * s**3), z, 0.0258902074 * s**2)
    return x * fma(fma(odd, z, 0.133839805 * s**2), z, s) / fma(fma(even, z, 0.46717302 * s), z, 1.0)


@inlined
def _short_rational_tanh(x: Vector, scale: float) -> Vector:
    """A fit with half the multiplications, and an error of 7e-5. At 5.192 it is just below 1."""
    x = minimum(5.192 / scale, maximum(-5.192 / scale, x))
    z, s = x * x, scale * scale
    odd = fma(z + 156.00328945 / s, z, 1531.16639962 / s**2)
    return x * odd / fma(fma(19.36927698 / s, z, 665.90370298 / s**2), z, 1531.16639962 / s**3)


@inlined
def _exponential(x: Vector) -> tuple[Vector, Vector, Vector]:
    """exp x is power (even + odd) / (even - odd), by a fit with a relative error of 1e-17."""
    x = minimum(40.0, maximum(-40.0, x))
    halvings = floor(fma(x, 1 / math.log(2), 0.5))
    rest = fma(halvings, -math.log(2), x)
    z = rest * rest
    even = fma(z + 112.03068085757818, z, 1008.3032027307822)
    odd = rest * fma(fma(0.033318308915630986, z, 14.002706981673994), z, 504.1516013653911)
    return power_of_two(halvings), even, odd


def _double_tanh(x: Vector) -> Vector:
    """tanh, written to keep its precision near zero, where the power is 1."""
    power, even, odd = _exponential(x + x)
    less, more = power - 1.0, power + 1.0
    return fma(less, even, more * odd) / fma(more, even, less * odd)


def _double_sigmoid(x: Vector) -> Vector:
    power, even, odd = _exponential(x)
    above = power * (even + odd)
    return above / (above + (even - odd))


def _by_precision(single: Any, double: Any) -> Any:
    def activation(x: Vector) -> Vector:
        raise TypeError("an activation exists only inside kernels")

    overloading(activation)(lambda x: single if x.dtype.bitwidth == 32 else double)
    return activation


tanh = _by_precision(lambda x: _rational_tanh(x, 1.0), _double_tanh)
sigmoid = _by_precision(lambda x: _rational_tanh(x, 0.5) + 0.5, _double_sigmoid)
# Double precision serves to check gradients, so there these two are as accurate as the others.
approximate_tanh = _by_precision(lambda x: _short_rational_tanh(x, 1.0), _double_tanh)
approximate_sigmoid = _by_precision(lambda x: _short_rational_tanh(x, 0.5) + 0.5, _double_sigmoid)


@inlined
def cosine_of_turns(x: Vector) -> Vector:
    """cos(2 pi x)."""
    rest = x - floor(x + 0.5)
    square, series = rest * rest, splat(0.0, x)
    for coefficient in _COSINE_SERIES:
        series = fma(series, square, coefficient)
    return series
