"""Evidence that the total time on test is on one side of the diagonal early, and the other late."""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel, vector_kernel

_REACHES = 6  # all the lifetimes, a half of them, a quarter, …
_ANGLE = 0.43  # the arc cosine of the correlation between the scores of successive reaches


@vector_kernel
def _score(spacings: Floats, reach: int) -> float:
    """A normal score for the weight of the first `reach` normalized spacings, which sum to 1.

    With weights (reach − i)², their sum is a mean of the transform's height above the diagonal
    near that end, or its depth. For an exponential sample the spacings are Dirichlet, which gives
    three moments, and Wilson and Hilferty's cube root removes the skew.
    """
    n, m, value = len(spacings), float(reach), 0.0
    for i in range(reach):
        value += (m - i) * (m - i) * spacings[i]
    mean = m * (m + 1) * (2 * m + 1) / 6 / n  # these three are the means of k², k⁴ and k⁶
    second = mean * (3 * m**2 + 3 * m - 1) / 5
    third = mean * (3 * m**4 + 6 * m**3 - 3 * m + 1) / 7
    variance = (second - mean**2) / (n + 1)
    skew = 2 * (third - 3 * mean * second + 2 * mean**3) / ((n + 1) * (n + 2))
    skew = max(skew / variance**1.5, 1e-6)
    base = max(1 + skew * (value - mean) / math.sqrt(variance) / 2, 0.0)
    return 6 / skew * (base ** (1 / 3) - 1) + skew / 6


@kernel
def crossing_pvalue(x: Floats, maximum: bool) -> float:
    """For sorted x, the larger of the p-values of the two ends: an intersection–union test.

    Each is Hunter's bound for the largest score over the reaches. Lifetimes that age one way lean
    the wrong way at one end, where the exponential is their least favourable case.
    """
    n, sign, spacings = len(x), 1.0 if maximum else -1.0, np.empty(len(x))
    spacings[0] = n * (x[0] / x[-1])
    for k in range(1, n):
        spacings[k] = (n - k) * ((x[k] - x[k - 1]) / x[-1])
    spacings *= 1 / spacings.sum()
    early = late = -math.inf
    count = 0
    while count < _REACHES and n >> count >= min(n, 3):
        early = max(early, sign * _score(spacings, n >> count))
        late = max(late, sign * _score(spacings[::-1], n >> count))
        count += 1
    least = min(early, late)
    crossings = (count - 1) * _ANGLE / (2 * math.pi) * math.exp(-(max(least, 0.0) ** 2) / 2)
    return min(1.0, math.erfc(least / math.sqrt(2)) / 2 + crossings)
