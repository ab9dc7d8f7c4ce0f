"""The exponential and the logarithm of one number, within two units in the last place.

They use only operations that IEEE 754 fixes to the last bit. The C library's differ between CPUs.
"""

import math

import numpy as np

from evornn.kernels.compilation import inlined

# log 2 in two parts. The first ends in so many zeros that its multiples are exact (Cody and Waite 1980).
_LOG_2_HIGH = 0.6931471803691238
_LOG_2_LOW = 1.9082149292705877e-10
_EXP_SERIES = tuple(1 / math.factorial(power) for power in range(13, 0, -1))
_LOG_SERIES = tuple(2 / power for power in range(21, 1, -2))
_MANTISSA_BITS, _EXPONENT_BIAS = 52, 1023
_SMALLEST_NORMAL = float(np.finfo(np.float64).smallest_normal)
_BITS_OF_ROOT_HALF = int(np.float64(math.sqrt(0.5)).view(np.int64))


@inlined
def _power_of_two(exponent: int) -> float:
    return float(np.int64((exponent + _EXPONENT_BIAS) << _MANTISSA_BITS).view(np.float64))


@inlined
def exp(x: float) -> float:
    if math.isnan(x):
        return x
    x = min(max(x, -746.0), 710.0)  # beyond these it is 0, or infinite
    doublings = math.floor(x / _LOG_2_HIGH + 0.5)
    rest = x - doublings * _LOG_2_HIGH - doublings * _LOG_2_LOW
    series = 0.0
    for coefficient in _EXP_SERIES:
        series = (series + coefficient) * rest
    half = doublings // 2  # the whole power may be too large or too small for a float
    return (1 + series) * _power_of_two(half) * _power_of_two(doublings - half)


@inlined
def log(x: float) -> float:
    if not 0 < x < math.inf:
        return -math.inf if x == 0 else x if x > 0 else math.nan
    lift = _MANTISSA_BITS if x < _SMALLEST_NORMAL else 0
    bits = np.float64(x * _power_of_two(lift)).view(np.int64)
    doublings = (bits - _BITS_OF_ROOT_HALF) >> _MANTISSA_BITS
    excess = np.int64(bits - (doublings << _MANTISSA_BITS)).view(np.float64) - 1
    # log(1 + excess) = 2 artanh(ratio)
    ratio = excess / (2 + excess)
    series = 0.0
    for coefficient in _LOG_SERIES:
        series = (series + coefficient) * (ratio * ratio)
    doublings -= lift
    return float(doublings * _LOG_2_HIGH + (excess - ratio * (excess - series) + doublings * _LOG_2_LOW))
