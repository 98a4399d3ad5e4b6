"""Sums over sorted data for mixtures of exp(−x/θ) / θ, the completely monotone densities.

Beyond LARGEST_EXPONENT means a kernel is under 1e-18 n of the fitted density, and counts as zero.
"""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel, vector_kernel
from majorant.densities.elementary import LARGEST_EXPONENT, count_below, exp_minus

# Peaks are bracketed on a grid of log θ with four points to a doubling, as `_grid_slopes` assumes.
_GRID_STEP = math.log(2) / 4
# The kernels' values at this many observations stay in the processor's cache.
_CHUNK = 1024


@vector_kernel
def density(atoms: Floats, weights: Floats, x: Floats) -> Floats:
    f = np.zeros(len(x))
    for j in range(len(atoms)):
        rate = 1 / atoms[j]
        height = weights[j] * rate
        for i in range(count_below(x, LARGEST_EXPONENT * atoms[j])):
            f[i] += height * exp_minus(rate * x[i])
    return f


@vector_kernel
def gram(atoms: Floats, x: Floats, inverse: Floats) -> Floats:
    """Σᵢ K_a(xᵢ) K_b(xᵢ) inverseᵢ² for each pair of atoms, a chunk of the data at a time."""
    m = len(atoms)
    products, rows = np.zeros((m, m)), np.empty((m, _CHUNK))
    for start in range(0, len(x), _CHUNK):
        points, scales = x[start : start + _CHUNK], inverse[start : start + _CHUNK]
        for b in range(m - 1, -1, -1):
            rate, row = 1 / atoms[b], rows[b]
            reached = count_below(points, LARGEST_EXPONENT * atoms[b])
            for i in range(reached):
                row[i] = rate * scales[i] * exp_minus(rate * points[i])
            for a in range(b, m):
                other, total = rows[a], 0.0
                for i in range(reached):
                    total += row[i] * other[i]
                products[a, b] += total
                products[b, a] = products[a, b]
    return products


@vector_kernel
def _gradient(log_mean: float, x: Floats, inverse: Floats) -> tuple[float, float, float]:
    """Σᵢ K_θ(xᵢ) inverseᵢ and its first two derivatives in log θ."""
    rate = math.exp(-log_mean)
    zeroth = first = second = 0.0
    for i in range(count_below(x, LARGEST_EXPONENT / rate)):
        t = rate * x[i]
        term = inverse[i] * exp_minus(t)
        zeroth += term
        first += term * t
        second += term * t * t
    return rate * zeroth, rate * (first - zeroth), rate * (second - 3 * first + zeroth)


@vector_kernel
def _grid_slopes(origin: float, count: int, x: Floats, inverse: Floats) -> Floats:
    """The first derivative on a grid of log θ. Squaring halves θ, so one exp serves four."""
    slopes = np.zeros(count + 16)
    for first in range(0, count, 16):
        for j in range(first, first + 4):
            rate = math.exp(-origin - (j + 12) * _GRID_STEP)
            whole = half = quarter = eighth = 0.0
            for i in range(count_below(x, LARGEST_EXPONENT / rate)):
                t = rate * x[i]
                e = exp_minus(t)
                whole += inverse[i] * e * (t - 1)
                e *= e
                half += inverse[i] * e * (2 * t - 1)
                e *= e
                quarter += inverse[i] * e * (4 * t - 1)
                eighth += inverse[i] * e * e * (8 * t - 1)
            slopes[j + 12], slopes[j + 8] = rate * whole, 2 * rate * half
            slopes[j + 4], slopes[j] = 4 * rate * quarter, 8 * rate * eighth
    return slopes


@kernel
def peaks(x: Floats, inverse: Floats) -> tuple[Floats, Floats]:
    """Every local maximum of θ ↦ Σᵢ K_θ(xᵢ) inverseᵢ, and its height. All lie within the data."""
    origin = math.log(x[0]) - _GRID_STEP / 2
    count = int((math.log(x[-1]) - origin) / _GRID_STEP) + 3
    slopes = _grid_slopes(origin, count, x, inverse)
    places, heights = np.empty(count), np.empty(count)
    found = 0
    for j in range(count - 1):
        if slopes[j] > 0 >= slopes[j + 1]:
            low, high = origin + j * _GRID_STEP, origin + (j + 1) * _GRID_STEP
            place = low + _GRID_STEP * slopes[j] / (slopes[j] - slopes[j + 1])
            for _ in range(40):  # This is Newton's method, kept inside the bracket.
                height, slope, curvature = _gradient(place, x, inverse)
                if abs(slope) < 1e-8 * height:
                    break
                low, high = (place, high) if slope > 0 else (low, place)
                newton = place - slope / curvature
                place = newton if low < newton < high else (low + high) / 2
            places[found], heights[found] = math.exp(place), height
            found += 1
    return places[:found], heights[:found]
