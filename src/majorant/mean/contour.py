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

# These constants set the accuracy and the speed. They are judgements, and the tests hold the result
# to nine digits of the exact recursion.
# The trapezoidal rule has this step in u, and ends at u = 8.5, where exp(−u²/2) is 2e-16.
_STEP = 0.125
_NODES = 68
# log(1 + q z) is summed as a series while |q z| is at most the radius. 0.25²⁶ is 2e-16.
_RADIUS = 0.25
_TERMS = 26
# A smaller |q z| adds nothing to the series, and its powers would underflow.
_NEGLIGIBLE = 1e-11
# The series first serve |z| up to this many widths of the peak. When the path comes within the
# margin of that limit, they are made anew for this multiple of |z|.
_FIRST_LIMIT = 12
_LIMIT_MARGIN = 1.2
_LIMIT_GROWTH = 8
# Powers are summed for this many values at a time, which stay in the processor's cache.
_CHUNK = 1024
# Newton's method stops at these errors, or after these numbers of steps.
_SQUARED_DECREMENT = 1e-22
_NARROWEST_BRACKET = 1e-15
_MOST_STEPS_TO_MINIMUM = 200
_PATH_TOLERANCE = 1e-12
_MOST_STEPS_TO_PATH = 30


@vector_kernel
def slope_and_curvature(x: Floats, mean: float, s: float) -> tuple[float, float]:
    """Return Σ qᵢ and Σ qᵢ², for qᵢ = cᵢ / (1 + s cᵢ).

    They are the first derivative of Σ log(1 + s cᵢ), and minus the second.
    """
    first = second = 0.0
    for i in range(len(x)):
        q = (x[i] - mean) / ((1 - s) * mean + s * x[i])
        first += q
        second += q * q
    return first, second


@kernel
def log_product(x: Floats, mean: float, s: float) -> float:
    """Return Σ log(1 + s cᵢ), by Kahan's compensated summation."""
    total = 0.0
    compensation = 0.0
    for value in x:
        term = math.log1p(s * (value - mean) / mean) - compensation
        new_total = total + term
        compensation = (new_total - total) - term
        total = new_total
    return total


@kernel
def minimiser(x: Floats, mean: float, barrier: float) -> float:
    """Return the s in (0, 1) at which −Σ log(1 + s cᵢ) − barrier · log(s (1 − s)) is least.

    A barrier of 1 gives the saddle point of φ, and one of 0 gives the optimum behind R. Newton's
    method is used, with bisection whenever it would leave the bracket.
    """
    low, high = 0.0, 1.0
    s = 0.5
    for _ in range(_MOST_STEPS_TO_MINIMUM):
        descent, curvature = slope_and_curvature(x, mean, s)
        descent += barrier * (1 / s - 1 / (1 - s))
        curvature += barrier * (1 / s**2 + 1 / (1 - s) ** 2)
        if descent > 0:
            low = s
        else:
            high = s
        if descent * descent < _SQUARED_DECREMENT * curvature:
            break
        if high - low < _NARROWEST_BRACKET * high:
            break
        newton = s + descent / curvature
        s = newton if low < newton < high else (low + high) / 2
    return s


@vector_kernel
def _prepare_series(q: Floats, limit: float) -> tuple[Floats, Floats]:
    """Return the qᵢ too large for a series in |z| ≤ limit, and the power sums of the others.

    Entry p of the sums is Σ (qᵢ × limit)ᵖ, for p from 2. With them, a point of the path costs a few
    terms in place of n logarithms.
    """
    large, count = np.empty(len(q)), 0
    sums, small, powers = np.zeros(_TERMS + 1), np.empty(_CHUNK), np.empty(_CHUNK)
    for start in range(0, len(q), _CHUNK):
        part = q[start : start + _CHUNK]
        for i in range(len(part)):
            small[i] = powers[i] = part[i] * limit
            if abs(small[i]) > _RADIUS:
                large[count] = part[i]
                count += 1
            if not _NEGLIGIBLE < abs(small[i]) <= _RADIUS:
                small[i] = powers[i] = 0.0
        for p in range(2, _TERMS + 1):
            total = 0.0
            for i in range(len(part)):
                powers[i] *= small[i]
                total += powers[i]
            sums[p] += total
    return large[:count], sums


@kernel
def _phi_from_saddle(
    z: complex, large: Floats, sums: Floats, limit: float
) -> tuple[complex, complex]:
    """Return φ(s₀ + z) − φ(s₀), which is Σ (qᵢ z − log(1 + qᵢ z)), and its derivative.

    The terms qᵢ z may be added because they sum to 0 at the saddle.
    """
    value = slope = 0j
    w = -z / limit
    for p in range(_TERMS, 1, -1):  # This is Horner's rule for Σ sums[p] wᵖ / p.
        value = value * w + sums[p] / p
        slope = slope * w + sums[p]
    value = value * w * w
    slope = -slope * w / limit
    for q in large:
        factor = 1 + q * z
        value += q * z - np.log(factor)
        slope += q * q * z / factor
    return value, slope


@kernel
def k_by_contour(x: Floats, mean: float) -> float:
    """Return K, by the integral at the top of this file. The path is s = s₀ + z."""
    saddle = minimiser(x, mean, 1.0)
    # Each factor of exp(−φ) is 1 + q z times its value at the saddle. Two are s and 1 − s.
    q = np.empty(len(x) + 2)
    q[-2] = 1 / saddle
    q[-1] = -1 / (1 - saddle)
    curvature = q[-2] ** 2 + q[-1] ** 2
    for i in range(len(x)):
        q[i] = (x[i] - mean) / ((1 - saddle) * mean + saddle * x[i])
        curvature += q[i] ** 2
    width = 1 / math.sqrt(curvature)

    limit = _FIRST_LIMIT * width
    large, sums = _prepare_series(q, limit)
    z = 0j
    tangent = 1j * width  # The path leaves the saddle straight upwards.
    integral = width / 2
    for node in range(1, _NODES + 1):
        u = node * _STEP
        # A step along the tangent comes near the path, and Newton's method returns to it.
        z += _STEP * tangent
        if abs(z) > limit / _LIMIT_MARGIN:
            limit = _LIMIT_GROWTH * abs(z)
            large, sums = _prepare_series(q, limit)
        for _ in range(_MOST_STEPS_TO_PATH):
            value, slope = _phi_from_saddle(z, large, sums, limit)
            residual = value + u * u / 2
            z -= residual / slope
            z = complex(z.real, abs(z.imag))  # The lower half of the path is its mirror image.
            if abs(residual) < _PATH_TOLERANCE:
                break
        tangent = -u / slope
        integral += math.exp(-u * u / 2) * tangent.imag
    phi_at_saddle = -log_product(x, mean, saddle) - math.log(saddle) - math.log1p(-saddle)
    return min(math.exp(phi_at_saddle + math.log(integral * _STEP / math.pi)), 1.0)
