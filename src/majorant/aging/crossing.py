"""Evidence that the total time on test is on one side of the diagonal early, and the other late."""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel, vector_kernel

# Each end is scored on all the lifetimes, on a half of them, on a quarter, and so on, up to this
# many times, and while a score has this many spacings. Both are judgements. The table `aging` of
# the study `levels` measures the size and the power that result.
_MOST_SCORES = 6
_FEWEST_SPACINGS = 3
# This is the arc cosine of the correlation between successive scores, which is about 0.91.
_ANGLE = 0.43


@vector_kernel
def _score(spacings: Floats, length: int) -> float:
    """Return a normal score for the weight of the first `length` spacings, of which all sum to 1.

    With the weights (length − i)², their sum is a mean of the transform's height above the diagonal
    near that end, or its depth. For an exponential sample the spacings are Dirichlet, which gives
    three moments, and Wilson and Hilferty's cube root removes the skew.
    """
    n = len(spacings)
    m = float(length)
    value = 0.0
    for i in range(length):
        value += (m - i) * (m - i) * spacings[i]
    # These are the sums of k², k⁴ and k⁶ for k up to m, over n: the moments of the n weights.
    mean = m * (m + 1) * (2 * m + 1) / 6 / n
    second = mean * (3 * m**2 + 3 * m - 1) / 5
    third = mean * (3 * m**4 + 6 * m**3 - 3 * m + 1) / 7
    variance = (second - mean**2) / (n + 1)
    third_central = 2 * (third - 3 * mean * second + 2 * mean**3) / ((n + 1) * (n + 2))
    skew = max(third_central / variance**1.5, 1e-6)  # The formula below divides by it.
    base = max(1 + skew * (value - mean) / math.sqrt(variance) / 2, 0.0)
    return 6 / skew * (base ** (1 / 3) - 1) + skew / 6


@kernel
def crossing_pvalue(x: Floats, maximum: bool) -> float:
    """Return the larger of the p-values of the two ends of sorted x: an intersection–union test.

    Each is Hunter's bound for the largest z of k correlated normal scores, which is
    1 − Φ(z) + (k − 1) × angle × exp(−z²/2) / 2π. Lifetimes that age one way lean the wrong way at
    one end, where the exponential is their least favourable case.
    """
    n = len(x)
    sign = 1.0 if maximum else -1.0
    # The normalized spacings are the increments of the scaled total time on test.
    spacings = np.empty(n)
    spacings[0] = n * (x[0] / x[-1])
    for k in range(1, n):
        spacings[k] = (n - k) * ((x[k] - x[k - 1]) / x[-1])
    spacings *= 1 / spacings.sum()

    early = -math.inf
    late = -math.inf
    scores = 0
    length = n
    while scores < _MOST_SCORES and length >= min(n, _FEWEST_SPACINGS):
        early = max(early, sign * _score(spacings, length))
        late = max(late, sign * _score(spacings[::-1], length))
        scores += 1
        length //= 2
    z = min(early, late)
    upcrossings = (scores - 1) * _ANGLE / (2 * math.pi) * math.exp(-(max(z, 0.0) ** 2) / 2)
    return min(1.0, math.erfc(z / math.sqrt(2)) / 2 + upcrossings)
