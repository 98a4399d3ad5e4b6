"""K of (10) exactly, as a race between two sums of exponentials."""

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel

# Probabilities this small are flushed to zero, since subnormal arithmetic is very slow.
_NEGLIGIBLE = 1e-306
# Shorter anti-diagonals gain nothing from SIMD, so plain loops are used. The length is a judgement.
_SHORTEST_DIAGONAL = 16


@kernel
def _advance(a: Floats, b: Floats, up: Floats, left: Floats, out: Floats) -> None:
    """Write one anti-diagonal of `race`, given p(i−1, j) as `up` and p(i, j−1) as `left`."""
    for i in range(len(out)):
        share = 1 / (a[i] + b[i])
        p = b[i] * share * up[i] + a[i] * share * left[i]
        out[i] = p if p > _NEGLIGIBLE else 0.0


@kernel
def race(a: Floats, b: Floats) -> float:
    """Return P(Σ aᵢ Zᵢ ≤ Σ bⱼ Zⱼ′) for positive a and b, and independent Exp(1) variables.

    With i terms of a and j of b left, p(i, j) = (bⱼ p(i−1, j) + aᵢ p(i, j−1)) / (aᵢ + bⱼ). All
    terms are positive, so nothing cancels. Entries with one sum i + j do not depend on each other,
    so a long anti-diagonal runs in SIMD.
    """
    rows, columns = len(a), len(b)
    p = np.zeros(rows + 1)
    p[0] = 1.0
    if min(rows, columns) < _SHORTEST_DIAGONAL:
        for j in range(columns):
            for i in range(rows):
                share = 1 / (a[i] + b[j])
                value = b[j] * share * p[i] + a[i] * share * p[i + 1]
                p[i + 1] = value if value > _NEGLIGIBLE else 0.0
        return p[rows]
    following = p.copy()
    for diagonal in range(rows + columns - 1):
        low = max(0, diagonal - columns + 1)
        high = min(rows, diagonal + 1)
        shift = columns - 1 - diagonal  # b is read backwards, which is as good as any order.
        _advance(
            a[low:high],
            b[low + shift : high + shift],
            p[low:high],
            p[low + 1 : high + 1],
            following[low + 1 : high + 1],
        )
        p, following = following, p
    return p[rows]


@kernel
def k_by_recursion(x: Floats, mean: float) -> float:
    """Return K = P(Σ (xᵢ − μ) Zᵢ ≤ μ Z₀), as a race between the values above μ and those below."""
    # One array holds the distances above the mean from its start, and those below from its end.
    # The term μ Z₀ is that of one more value, at 0.
    distances = np.empty(len(x) + 1)
    distances[-1] = mean
    above = 0
    below = len(x)
    for value in x:
        if value > mean:
            distances[above] = value - mean
            above += 1
        elif value < mean:
            below -= 1
            distances[below] = mean - value
    return min(race(distances[:above], distances[below:]), 1.0)
