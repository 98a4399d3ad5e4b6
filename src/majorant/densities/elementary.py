"""exp and log in forms that run in SIMD, as libm's do not, and a few sums and searches."""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel, vector_kernel

# exp(−t) is under 1e-20 beyond this.
LARGEST_EXPONENT = 48.0
_BITS_OF_ROOT_HALF = int(np.float64(0.5**0.5).view(np.int64))


@vector_kernel
def _small_expm1(s: float) -> float:
    """exp(s) − 1 for |s| ≤ 3/8."""
    e = 1 / 40320 + s * (1 / 362880 + s * (1 / 3628800 + s * (1 / 39916800 + s / 479001600)))
    e = 1 / 24 + s * (1 / 120 + s * (1 / 720 + s * (1 / 5040 + s * e)))
    return s * (1 + s * (1 / 2 + s * (1 / 6 + s * e)))


@vector_kernel
def exp_minus(t: float) -> float:
    """exp(−t) to a relative 1e-13, for t ≤ LARGEST_EXPONENT."""
    e = 1 + _small_expm1(t * (-1 / 128))
    for _ in range(7):
        e *= e
    return e


@vector_kernel
def one_less_exp_minus(t: float) -> float:
    """1 − exp(−t) to a relative 1e-15, for t ≥ 0."""
    e = _small_expm1(min(t, LARGEST_EXPONENT) * (-1 / 128))
    for _ in range(7):
        e *= 2 + e
    return -e


@vector_kernel
def _split_off_twos(value: float) -> tuple[np.int64, float]:
    """The power and the rest of value = 2^power (1 + rest), with 1 + rest between √½ and √2."""
    bits = np.float64(value).view(np.int64)
    power = (bits - _BITS_OF_ROOT_HALF) >> 52
    return power, np.int64(bits - (power << 52)).view(np.float64) - 1


@vector_kernel
def _log_of_parts(power: np.int64, rest: float) -> float:
    """power log 2 + log(1 + rest), where the second term is the series of 2 atanh s."""
    s = rest / (2 + rest)
    q = s * s
    tail = 1 / 11 + q * (1 / 13 + q * (1 / 15 + q * (1 / 17 + q / 19)))
    series = 1 + q * (1 / 3 + q * (1 / 5 + q * (1 / 7 + q * (1 / 9 + q * tail))))
    return np.int32(power) * math.log(2) + 2 * s * series


@vector_kernel
def log1p(u: float) -> float:
    """log(1 + u) to a relative 1e-15, for finite u > −1."""
    power, rest = _split_off_twos(1 + u)
    return _log_of_parts(power, rest if power else u)


@vector_kernel
def log(value: float) -> float:
    """To a relative 1e-15, for a finite, positive value. A NaN stays one."""
    power, rest = _split_off_twos(value)
    return _log_of_parts(power, rest) if value > 0 else value


@vector_kernel
def mean_and_variance(x: Floats) -> tuple[float, float]:
    total = squares = 0.0
    for i in range(len(x)):
        total += x[i]
    mean = total / len(x)
    for i in range(len(x)):
        squares += (x[i] - mean) ** 2
    return mean, squares / (len(x) - 1)


@kernel
def mean_log(f: Floats) -> float:
    """mean(log f), with one logarithm for each run of factors that a float can hold."""
    total, product = 0.0, 1.0
    for value in f:
        product *= value
        if not 1e-100 < product < 1e100:
            total += math.log(product)
            product = 1.0
    return (total + math.log(product)) / len(f)


@kernel
def count_below(x: Floats, bound: float) -> int:
    low, high = 0, len(x)
    while low < high:
        middle = (low + high) // 2
        if x[middle] < bound:
            low = middle + 1
        else:
            high = middle
    return low
