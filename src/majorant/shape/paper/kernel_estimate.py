"""The split test's alternative: a local log-quadratic likelihood estimate (Loader 1996).

With a Gaussian kernel it has a closed form in the ordinary estimate and its first two derivatives.
It is made on a grid of a scale that has no bounds: the data's own, their logarithm above a lower
bound (Geenens and Wang 2018), or their probit between two (Geenens 2014). Cubics join the grid's
points. The test is valid for any density, so the cubics and tails are normalised exactly.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel, vector_kernel
from majorant.densities.elementary import LARGEST_EXPONENT, exp_minus
from majorant.shape.paper.smoothing import MOST_STEPS, bandwidth, binned, derivative

# These are kde1d's. They keep a value that lies on a bound at a finite place.
_LOG_OFFSET, _PROBIT_OFFSET = 1e-5, 5e-5
_STEPS_IN_A_BANDWIDTH = 8
# A value far from all others would make an infinite spike, so the local standard deviation is at
# least one step over this. It was chosen together with `smoothing._WIDEST_VOID`.
_SPIKES_IN_A_STEP = 20


class Estimate(NamedTuple):
    """Each row of `cubics` has the four Bernstein coefficients between two knots. Beyond the knots
    the estimate falls as a normal density with the standard deviation `left` or `right`."""

    knots: Floats
    cubics: Floats
    left: float
    right: float


def unbounded(x: Floats, low: float, high: float) -> Floats:
    """Put x on the estimate's scale. An absent bound is infinite, and `high` needs `low`."""
    if math.isfinite(high):
        return special.ndtri(((x - low) / (high - low) + _PROBIT_OFFSET) / (1 + 2 * _PROBIT_OFFSET))
    return np.log(x - low + _LOG_OFFSET) if math.isfinite(low) else x


@kernel
def _bounded(z: float, low: float, high: float) -> tuple[float, float]:
    """Return the inverse of `unbounded`, and its derivative up to a constant factor."""
    if math.isfinite(high):
        share = math.erfc(-z / math.sqrt(2)) / 2 * (1 + 2 * _PROBIT_OFFSET) - _PROBIT_OFFSET
        return low + share * (high - low), math.exp(-z * z / 2)
    if math.isfinite(low):
        above = math.exp(z)
        return low + above - _LOG_OFFSET, above
    return z, 1.0


@vector_kernel
def log_quadratic(shares: Floats, step: float) -> Floats:
    """Return the estimate on the grid, with the bandwidth as the unit of length.

    Near each point it is the normal density with the mean and variance of the kernel-weighted data.
    """
    f = derivative(shares, step, 0)
    f1 = derivative(shares, step, 1)
    f2 = derivative(shares, step, 2)
    narrowest = (step / _SPIKES_IN_A_STEP) ** 2
    for j in range(len(f)):
        inverse = 1 / max(f[j], 1e-100)
        mean = f1[j] * inverse
        variance = 1 + f2[j] * inverse - mean * mean
        precision = 1 / max(variance, narrowest)
        exponent = mean * mean * precision / 2
        height = f[j] * math.sqrt(precision) * exp_minus(min(exponent, LARGEST_EXPONENT))
        f[j] = height if height > 0 and exponent < LARGEST_EXPONENT else 0.0
    return f


@kernel
def _cubics(knots: Floats, heights: Floats) -> Floats:
    """Join the points by Hermite's cubics, kept nonnegative, with the slopes of parabolas."""
    steps = len(knots) - 1
    cubics, slope = np.empty((steps, 4)), 0.0
    for j in range(steps):
        width, rise = knots[j + 1] - knots[j], heights[j + 1] - heights[j]
        cubics[j, 0], cubics[j, 1] = heights[j], max(heights[j] + slope * width * (1 / 3), 0.0)
        slope = 0.0
        if j < steps - 1:
            next_width, next_rise = knots[j + 2] - knots[j + 1], heights[j + 2] - heights[j + 1]
            slope = rise * next_width**2 + next_rise * width**2
            slope /= width * next_width * (width + next_width)
        cubics[j, 2] = max(heights[j + 1] - slope * width * (1 / 3), 0.0)
        cubics[j, 3] = heights[j + 1]
    return cubics


@kernel
def _normalised(knots: Floats, heights: Floats, left: float, right: float) -> Estimate:
    cubics = _cubics(knots, heights)
    mass = (left * heights[0] + right * heights[-1]) * math.sqrt(math.pi / 2)
    for j in range(len(cubics)):
        mean_height = (cubics[j, 0] + cubics[j, 1] + cubics[j, 2] + cubics[j, 3]) / 4
        mass += (knots[j + 1] - knots[j]) * mean_height
    for j in range(len(cubics)):
        for k in range(4):
            cubics[j, k] *= 1 / mass
    return Estimate(knots, cubics, left, right)


@kernel
def kernel_estimate(z: Floats, low: float, high: float) -> Estimate:
    """Fit at least 4 sorted values, not all equal, that `unbounded` has put on its scale.

    With a bound the grid ends at the data's extremes, and as in kde1d the largest is not binned.
    """
    h = max(bandwidth(z), (z[-1] - z[0]) / MOST_STEPS)
    margin = 0.0 if math.isfinite(low) else 4 * h
    first, span = z[0] - margin, z[-1] - z[0] + 2 * margin
    steps = 2 + int(min(span / h * _STEPS_IN_A_BANDWIDTH, MOST_STEPS - 2))
    step = span / steps
    fitted = log_quadratic(binned(z if margin else z[:-1], first, step, steps), step / h)

    knots, heights = np.empty(steps + 3), np.empty(steps + 3)
    for j in range(steps + 1):
        knots[j + 1], stretch = _bounded(first + j * step, low, high)
        heights[j + 1] = fitted[j] / stretch
    # Beyond the grid the estimate runs on to a bound, or else falls within the finest step.
    heights[0], heights[-1] = heights[1], heights[-2]
    left, right = knots[2] - knots[1], knots[-2] - knots[-3]
    start = 0 if 1e-6 * left < knots[1] - low < math.inf else 1
    stop = steps + 3 if 1e-6 * right < high - knots[-2] < math.inf else steps + 2
    left, right = left * steps / MOST_STEPS, right * steps / MOST_STEPS
    if math.isfinite(low):
        knots[start], left = low, 0.0
    if math.isfinite(high):
        knots[stop - 1], right = high, 0.0
    return _normalised(knots[start:stop], heights[start:stop], left, right)


@kernel
def kernel_density(estimate: Estimate, x: Floats) -> Floats:
    """Evaluate the estimate at sorted x."""
    knots, cubics, left, right = estimate
    f, i = np.empty(len(x)), 0
    while i < len(x) and x[i] < knots[0]:
        f[i] = cubics[0, 0] * math.exp(-(((knots[0] - x[i]) / left) ** 2) / 2)
        i += 1
    for j in range(len(cubics)):
        start, stop = knots[j], knots[j + 1]
        while i < len(x) and x[i] <= stop:
            t = (x[i] - start) / (stop - start)
            s = 1 - t
            from_start = s * s * (s * cubics[j, 0] + 3 * t * cubics[j, 1])
            from_stop = t * t * (3 * s * cubics[j, 2] + t * cubics[j, 3])
            f[i] = from_start + from_stop
            i += 1
    for k in range(i, len(x)):
        f[k] = cubics[-1, 3] * math.exp(-(((x[k] - knots[-1]) / right) ** 2) / 2)
    return f
