"""K of (10) in time linear in n, by inverting a Laplace transform along its steepest descent.

With cᵢ = xᵢ/μ − 1, K = (1/2πi) ∫ exp φ(s) ds for φ(s) = −log s − log(1 − s) − Σ log(1 + s cᵢ).
On the path through the saddle point s₀ where φ(s) = φ(s₀) − u²/2, nothing oscillates or cancels:
K = exp φ(s₀) / π · ∫₀^∞ exp(−u²/2) Im s′(u) du. So a tiny K keeps its relative accuracy, and the
trapezoidal rule converges geometrically.
"""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel, vector_kernel

_STEP, _NODES = 0.125, 68
_TERMS, _RADIUS = (
    26,
    0.25,
)  # a factor's logarithm is a series while |q (s − s₀)| is under the radius


@vector_kernel
def slope_and_curvature(x: Floats, mean: float, s: float) -> tuple[float, float]:
    """Σ qᵢ and Σ qᵢ² for qᵢ = cᵢ / (1 + s cᵢ): the derivatives of −Σ log(1 + s cᵢ), up to sign."""
    first = second = 0.0
    for i in range(len(x)):
        q = (x[i] - mean) / ((1 - s) * mean + s * x[i])
        first += q
        second += q * q
    return first, second


@kernel
def log_product(x: Floats, mean: float, s: float) -> float:
    """Σ log(1 + s cᵢ), with Kahan's compensation."""
    total = lost = 0.0
    for value in x:
        term = math.log1p(s * (value - mean) / mean) - lost
        moved = total + term
        lost, total = (moved - total) - term, moved
    return total


@kernel
def minimiser(x: Floats, mean: float, barrier: float) -> float:
    """Where −Σ log(1 + s cᵢ) − barrier · log(s (1 − s)) is least on (0, 1), by guarded Newton."""
    low, high, s = 0.0, 1.0, 0.5
    for _ in range(200):
        first, second = slope_and_curvature(x, mean, s)
        first += barrier * (1 / s - 1 / (1 - s))
        second += barrier * (1 / s**2 + 1 / (1 - s) ** 2)
        low, high = (s, high) if first > 0 else (low, s)
        if first * first < 1e-22 * second or high - low < 1e-15 * high:
            break
        newton = s + first / second
        s = newton if low < newton < high else (low + high) / 2
    return s


@vector_kernel
def _split(q: Floats, reach: float) -> tuple[Floats, Floats]:
    """The qᵢ too large for a series within `reach`, and the power sums of the others' qᵢ reach."""
    large, count = np.empty(len(q)), 0
    sums, small, powers = np.zeros(_TERMS + 1), np.empty(1024), np.empty(1024)
    for start in range(0, len(q), 1024):
        part = q[start : start + 1024]
        for i in range(len(part)):
            small[i] = powers[i] = part[i] * reach
            if abs(small[i]) > _RADIUS:
                large[count], count = part[i], count + 1
            if not 1e-11 < abs(small[i]) <= _RADIUS:  # the smallest would only underflow
                small[i] = powers[i] = 0.0
        for p in range(2, _TERMS + 1):
            total = 0.0
            for i in range(len(part)):
                powers[i] *= small[i]
                total += powers[i]
            sums[p] += total
    return large[:count], sums


@kernel
def _descent(z: complex, large: Floats, sums: Floats, reach: float) -> tuple[complex, complex]:
    """φ(s₀ + z) − φ(s₀) and its derivative. The terms linear in z cancel at the saddle."""
    value = slope = 0j
    w = -z / reach
    for p in range(_TERMS, 1, -1):
        value, slope = value * w + sums[p] / p, slope * w + sums[p]
    value, slope = value * w * w, -slope * w / reach
    for q in large:
        factor = 1 + q * z
        value += q * z - np.log(factor)
        slope += q * q * z / factor
    return value, slope


@kernel
def k_by_contour(x: Floats, mean: float) -> float:
    saddle = minimiser(x, mean, 1.0)
    q = np.empty(len(x) + 2)
    q[-2], q[-1] = 1 / saddle, -1 / (1 - saddle)
    curvature = q[-2] ** 2 + q[-1] ** 2
    for i in range(len(x)):
        q[i] = (x[i] - mean) / ((1 - saddle) * mean + saddle * x[i])
        curvature += q[i] ** 2
    width = 1 / math.sqrt(curvature)

    reach = 12 * width
    large, sums = _split(q, reach)
    z, tangent, integral = 0j, 1j * width, width / 2
    for node in range(1, _NODES + 1):
        u = node * _STEP
        z += _STEP * tangent
        if abs(z) > reach / 1.2:
            reach = 8 * abs(z)
            large, sums = _split(q, reach)
        for _ in range(30):
            value, slope = _descent(z, large, sums, reach)
            miss = value + u * u / 2
            z -= miss / slope
            z = complex(z.real, abs(z.imag))
            if abs(miss) < 1e-12:
                break
        tangent = -u / slope
        integral += math.exp(-u * u / 2) * tangent.imag
    peak = -log_product(x, mean, saddle) - math.log(saddle) - math.log1p(-saddle)
    return min(math.exp(peak + math.log(integral * _STEP / math.pi)), 1.0)
