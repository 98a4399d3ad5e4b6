"""Binned Gaussian kernel estimates of a density's derivatives, and the plug-in bandwidth.

The bandwidth is that of Sheather and Jones's two stages, for the bias and variance of the local
log-quadratic estimate (Geenens 2014). Its constants are those of the kde1d package.
"""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel, vector_kernel
from majorant.densities.elementary import LARGEST_EXPONENT, exp_minus, mean_and_variance

# kde1d's grids always have this many steps. Ours have only as many as a bandwidth needs, which is
# faster. benchmarks/split_agreement.py measures how often that changes a decision.
MOST_STEPS = 400
_STEPS_IN_A_PILOT = 6
# kde1d gives up its plug-in when round-off leaves an exact 0 in a void. With this share of the
# range as the limit, the split test has about the power that it has with kde1d.
_WIDEST_VOID = 0.115
_PEAK = 1 / math.sqrt(2 * math.pi)


@kernel
def binned(z: Floats, low: float, step: float, steps: int) -> Floats:
    """Share each of the sorted z between its two neighbours, on a grid of steps + 1 points.

    The values in each step, and their distances beyond its start, are kept as running totals.
    Adding into a bin would have to wait for the addition before it.
    """
    counts, beyond = np.zeros(steps + 1), np.zeros(steps + 1)
    total, scale = 0.0, 1 / step
    for i in range(len(z)):
        place = (z[i] - low) * scale
        below = min(np.int32(place), np.int32(steps - 1))
        total += place - below
        counts[np.uint32(below)], beyond[np.uint32(below)] = i + 1, total
    count = total = carried = 0.0
    for j in range(steps + 1):
        inside, onward = max(counts[j] - count, 0.0), max(beyond[j] - total, 0.0)
        count, total = max(count, counts[j]), max(total, beyond[j])
        counts[j], carried = (carried + inside - onward) * (1 / len(z)), onward
    return counts


@vector_kernel
def _gaussian_derivative(step: float, order: int, last_lag: int) -> Floats:
    """Tabulate Heᵣ(u) φ(u), which is φ's derivative of order r up to its sign, at u = lag × step.

    Hermite's polynomials follow from Heᵣ₊₁ = u Heᵣ − r Heᵣ₋₁. Lag 0 is halved, since the sums to
    both sides include it. Zeros make the length a multiple of 4.
    """
    weights, before = np.zeros(last_lag // 4 * 4 + 4), np.zeros(last_lag + 1)
    for lag in range(last_lag + 1):
        weights[lag] = _PEAK * exp_minus(min((lag * step) ** 2 / 2, LARGEST_EXPONENT))
    for r in range(order):
        for lag in range(last_lag + 1):
            weights[lag], before[lag] = lag * step * weights[lag] - r * before[lag], weights[lag]
    weights[0] /= 2
    return weights


@vector_kernel
def derivative(shares: Floats, step: float, order: int) -> Floats:
    """Return the ordinary estimate's derivative on the grid, in units of the bandwidth.

    The kernel is cut at 4 + `order` bandwidths. Sums run in whole SIMD lanes, four lags at once.
    """
    points, sign = len(shares), 1 - 2 * (order % 2)
    weights = _gaussian_derivative(step, order, int(min((4 + order) / step, points - 1)))
    estimate = np.zeros((points + 7) // 8 * 8)
    padded = np.zeros(len(estimate) + 2 * len(weights))
    for i in range(points):
        padded[np.uint64(len(weights) + i)] = shares[i]
    for lag in range(0, len(weights), 4):
        w0, w1, w2, w3 = weights[lag], weights[lag + 1], weights[lag + 2], weights[lag + 3]
        right, left = padded[len(weights) + lag :], padded[len(weights) - lag - 3 :]
        for i in range(len(estimate)):
            ahead = w0 * right[i] + w1 * right[i + 1] + w2 * right[i + 2] + w3 * right[i + 3]
            behind = w0 * left[i + 3] + w1 * left[i + 2] + w2 * left[i + 1] + w3 * left[i]
            estimate[i] += ahead + sign * behind
    return estimate[:points]


@kernel
def _quantile(z: Floats, p: float) -> float:
    i = int(p * (len(z) - 1))
    return z[i] + (p * (len(z) - 1) - i) * (z[i + 1] - z[i])


@kernel
def _pilot_grid(z: Floats, pilot: float) -> tuple[Floats, float]:
    """Bin the data but for the largest value, as kde1d does. Also return the step, in pilots."""
    span = z[-1] - z[0]
    steps = 1 + int(min(span / pilot * _STEPS_IN_A_PILOT, MOST_STEPS - 1))
    return binned(z[:-1], z[0], span / steps, steps), span / steps / pilot


@vector_kernel
def _void(z: Floats, reach: float) -> float:
    """Return the share of the range that is beyond `reach` of every binned value."""
    total, above = max(z[-1] - z[-2] - reach, 0.0), z[1:]
    for i in range(len(z) - 2):
        total += max(above[i] - z[i] - 2 * reach, 0.0)
    return total / (z[-1] - z[0])


@kernel
def bandwidth(z: Floats) -> float:
    """Return the plug-in bandwidth, for at least 4 sorted values that are not all equal.

    The plug-in divides by a pilot estimate. Where that vanishes in a wide void, a wide rule of
    thumb takes its place.
    """
    n, deviation = len(z), math.sqrt(mean_and_variance(z)[1])
    # Silverman's scale is the lesser of the deviation and the quartiles' estimate of it.
    scale = min((_quantile(z, 0.75) - _quantile(z, 0.25)) / 1.349, deviation) or deviation
    rule_of_thumb = 4 * 1.06 * scale * n ** (-1 / 9)

    # ψᵣ = ∫ f⁽ʳ⁾ f is best estimated with the bandwidth (2 |φ⁽ʳ⁾(0)| / (n |ψᵣ₊₂|))^(1/(r+3)).
    # The first stage takes ψ₁₂ from a normal law. |φ⁽¹⁰⁾(0)| and |φ⁽⁸⁾(0)| are 945 and 105 φ(0).
    normal_psi12 = 665280 / (2**13 * math.sqrt(math.pi))
    pilot = scale * (2 * 945 * _PEAK / (n * normal_psi12)) ** (1 / 13)
    shares, step = _pilot_grid(z, pilot)
    tenth, psi10 = derivative(shares, step, 10), 0.0
    for j in range(len(shares)):
        psi10 += shares[j] * tenth[j]
    pilot *= (2 * 105 * _PEAK / (n * -psi10)) ** (1 / 11)
    if not pilot > 0 or _void(z, 4 * pilot) > _WIDEST_VOID:
        return rule_of_thumb

    # The bandwidth that is best for the integrated squared error is (variance / 8 n bias²)^(1/9).
    shares, step = _pilot_grid(z, pilot)
    f, f1 = derivative(shares, step, 0), derivative(shares, step, 1)
    f2, f4 = derivative(shares, step, 2), derivative(shares, step, 4)
    squared_bias = 0.0
    for j in range(len(shares)):
        if shares[j] > 0:
            inverse = 1 / f[j]
            bias = (f4[j] - 3 * f2[j] ** 2 * inverse + 2 * f1[j] ** 4 * inverse**3) / 8
            squared_bias += shares[j] * bias**2 * inverse
    variance = 27 / (32 * math.sqrt(math.pi))
    plug_in = pilot * (variance / (8 * n * squared_bias)) ** (1 / 9)
    return plug_in if 0 < plug_in < math.inf else rule_of_thumb
