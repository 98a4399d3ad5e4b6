"""The scaled total time on test, its functional ψ of (2.4), and ψ's extremes."""

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel


@kernel
def total_time_on_test(x: Floats) -> Floats:
    """U_1 … U_n of (2.9) for sorted x: the transform on each cell ((k−1)/n, k/n]."""
    n = len(x)
    transform, below = np.empty(n), 0.0
    for k in range(n):
        transform[k] = below + (n - k) * (x[k] / x[-1])
        below += x[k] / x[-1]
    for k in range(n):
        transform[k] /= below
    return transform


def psi(transform: Floats, p: Floats) -> Floats:
    """ψ(p) = 2 I(p) − I(1) + ½ − p², where I is the integral of the transform."""
    n = len(transform)
    integral = np.append(0, np.cumsum(transform)) / n
    return 2 * np.interp(p * n, np.arange(n + 1), integral) - integral[-1] + 0.5 - p**2


@kernel
def extremum(x: Floats, maximum: bool) -> tuple[float, float, float]:
    """For sorted x: sup ψ or inf ψ, the p̂ that attains it, and t̂ = Fₙ⁻¹(p̂).

    ψ is concave in each cell, so its maximum there is at U_k clipped to the cell, and its minimum
    at an end.
    """
    n = len(x)
    transform = total_time_on_test(x)
    width, sign = 1 / n, 1.0 if maximum else -1.0
    integral = best = place = 0.0
    index = 0
    for k in range(n):
        start, stop = k * width, (k + 1) * width if k < n - 1 else 1.0
        p = min(max(transform[k], start), stop) if maximum else stop
        value = sign * (2 * (integral + transform[k] * (p - start)) - p * p)
        if value > best and p > start:
            best, place, index = value, p, k
        integral += transform[k] * width
    return sign * best - integral + 0.5, place, x[index]


@kernel
def extrema(samples: Floats, maximum: bool) -> Floats:
    """Three rows, T = √n times the extremum, p̂ and t̂, for the sorted rows of `samples`."""
    count, n = samples.shape
    found = np.empty((3, count))
    for row in range(count):
        value, found[1, row], found[2, row] = extremum(samples[row], maximum)
        found[0, row] = value * n**0.5
    return found


def klefsjo(samples: Floats, p0: float) -> Floats:
    """√n ψ(p₀) for each sorted row: Klefsjö's statistic, which knows the transition."""
    at = np.array([p0])
    return np.array([psi(total_time_on_test(x), at)[0] for x in samples]) * samples.shape[1] ** 0.5


def sorted_exponentials(count: int, n: int, rng: np.random.Generator) -> Floats:
    """Rows of exponential order statistics, from Rényi's representation."""
    return np.cumsum(rng.standard_exponential((count, n)) / np.arange(n, 0, -1), axis=1)
