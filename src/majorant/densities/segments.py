"""Integrals and sums for a density whose logarithm is linear between knots."""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel, vector_kernel
from majorant.densities.elementary import count_below, one_less_exp_minus


@vector_kernel
def segment_moments(left: float, right: float) -> tuple[float, float, float, float, float]:
    """∫ exp((1−t) left + t right) dt over (0, 1), times 1−t, t, (1−t)², t(1−t) and t²."""
    drop = -abs(right - left)
    end = math.exp(drop)
    if drop > -0.25:  # the closed forms cancel here
        second, term = 0.0, 1.0
        for j in range(12):
            second += term / (j + 3)
            term *= drop / (j + 1)
        first = (end - drop * second) / 2
        mass = end - drop * first
    else:
        mass = (end - 1) / drop
        first = (end - mass) / drop
        second = (end - 2 * first) / drop
    peak = math.exp(max(left, right))
    near, far = peak * (mass - first), peak * first
    near2, cross, far2 = peak * (mass - 2 * first + second), peak * (first - second), peak * second
    if left >= right:
        return near, far, near2, cross, far2
    return far, near, far2, cross, near2


@vector_kernel
def sum_above(x: Floats, origin: float) -> float:
    total = 0.0
    for i in range(len(x)):
        total += abs(x[i] - origin)
    return total


@kernel
def mean_log_density(knots: Floats, log_density: Floats, x: Floats) -> float:
    """For sorted x between the outer knots."""
    total, start = 0.0, 0
    for j in range(len(knots) - 1):
        stop = count_below(x, knots[j + 1]) if j < len(knots) - 2 else len(x)
        along = sum_above(x[start:stop], knots[j]) / (knots[j + 1] - knots[j])
        total += (stop - start - along) * log_density[j] + along * log_density[j + 1]
        start = stop
    return total / len(x)


@kernel
def segment_masses(knots: Floats, log_density: Floats) -> Floats:
    masses = np.zeros(len(knots) - 1)
    for j in range(len(masses)):
        log_width = math.log(knots[j + 1] - knots[j])
        left, right, _, _, _ = segment_moments(
            log_density[j] + log_width, log_density[j + 1] + log_width
        )
        masses[j] = left + right
    return masses


@kernel
def cdf_at_data(knots: Floats, log_density: Floats, x: Floats) -> Floats:
    """For sorted x that runs from the first knot to the last.

    Each segment is worked from its higher end, so that exp never overflows.
    """
    masses, u = segment_masses(knots, log_density), np.empty(len(x))
    start, below = 0, 0.0
    for j in range(len(masses)):
        if log_density[j + 1] > log_density[j]:
            top, at_top, mass = knots[j + 1], below + masses[j], -masses[j]
        else:
            top, at_top, mass = knots[j], below, masses[j]
        # A tiny fall gives the limit of the formula for a flat segment.
        fall = max(abs(log_density[j + 1] - log_density[j]), 1e-200)
        rate, scale = fall / (knots[j + 1] - knots[j]), mass / one_less_exp_minus(fall)
        stop = count_below(x, knots[j + 1])
        points, values = x[start:stop], u[start:stop]
        for i in range(len(points)):
            values[i] = at_top + scale * one_less_exp_minus(rate * abs(points[i] - top))
        start, below = stop, below + masses[j]
    for i in range(start, len(x)):
        u[i] = 1.0
    return u


@kernel
def second_moment(knots: Floats, log_density: Floats, centre: float) -> float:
    """∫ (x − centre)² f̂(x) dx."""
    total = 0.0
    for j in range(len(knots) - 1):
        _, _, left2, cross, right2 = segment_moments(log_density[j], log_density[j + 1])
        a, b = knots[j] - centre, knots[j + 1] - centre
        total += (b - a) * left2 * a * a + (b - a) * (2 * cross * a + right2 * b) * b
    return total
