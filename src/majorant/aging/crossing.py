"""Evidence that the total time on test is on one side of the diagonal early, and the other late."""

import math

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel

_REACHES = 6  # all the lifetimes, a half of them, a quarter, …
_ANGLE = 0.43  # the arc cosine of the correlation between the scores of successive reaches


@kernel
def _score(x: Floats, total: float, reach: int, late: bool) -> float:
    """A normal score for the weight of the first or last `reach` normalized spacings.

    With weights (reach − i)², their sum is a mean of the transform's height above the diagonal
    near that end, or its depth. For an exponential sample the spacings are Dirichlet, which gives
    three moments, and Wilson and Hilferty's cube root removes the skew.
    """
    n = len(x)
    value = first = second = third = 0.0
    for i in range(reach):
        k, weight = n - 1 - i if late else i, ((reach - i) / reach) ** 2
        value += weight * (n - k) * ((x[k] - (x[k - 1] if k else 0.0)) / x[-1])
        first, second, third = first + weight, second + weight**2, third + weight**3
    mean = first / n
    variance = (second / n - mean**2) / (n + 1)
    skew = 2 * (third / n - 3 * mean * second / n + 2 * mean**3) / ((n + 1) * (n + 2))
    skew = max(skew / variance**1.5, 1e-6)
    base = max(1 + skew * (value / total - mean) / math.sqrt(variance) / 2, 0.0)
    return 6 / skew * (base ** (1 / 3) - 1) + skew / 6


@kernel
def crossing_pvalue(x: Floats, maximum: bool) -> float:
    """For sorted x, the larger of the p-values of the two ends: an intersection–union test.

    Each is Hunter's bound for the largest score over the reaches. Lifetimes that age one way lean
    the wrong way at one end, where the exponential is their least favourable case.
    """
    n, sign, total = len(x), 1.0 if maximum else -1.0, 0.0
    for value in x:
        total += value / x[-1]
    early = late = -math.inf
    count = 0
    while count < _REACHES and n >> count >= min(n, 3):
        early = max(early, sign * _score(x, total, n >> count, False))
        late = max(late, sign * _score(x, total, n >> count, True))
        count += 1
    least = min(early, late)
    crossings = (count - 1) * _ANGLE / (2 * math.pi) * math.exp(-(max(least, 0.0) ** 2) / 2)
    return min(1.0, math.erfc(least / math.sqrt(2)) / 2 + crossings)
