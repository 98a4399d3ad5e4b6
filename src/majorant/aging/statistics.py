"""The scaled total time on test, its functional ψ of (2.4), and ψ's extremes."""

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel


@kernel
def total_time_on_test(x: Floats) -> Floats:
    """Return U_1 … U_n of (2.9) for sorted x. The transform is U_k on ((k − 1)/n, k/n]."""
    n = len(x)
    transform = np.empty(n)
    total = 0.0  # Lifetimes are divided by the largest, so that their total cannot overflow.
    for k in range(n):
        transform[k] = total + (n - k) * (x[k] / x[-1])
        total += x[k] / x[-1]
    for k in range(n):
        transform[k] /= total
    return transform


def psi(transform: Floats, p: Floats) -> Floats:
    """Return ψ(p) = 2 I(p) − I(1) + ½ − p², where I is the integral of the transform."""
    n = len(transform)
    integral = np.append(0, np.cumsum(transform)) / n
    return 2 * np.interp(p * n, np.arange(n + 1), integral) - integral[-1] + 0.5 - p**2


@kernel
def extremum(x: Floats, maximum: bool) -> tuple[float, float, float]:
    """Return sup ψ or inf ψ, the p̂ that attains it, and t̂ = Fₙ⁻¹(p̂), for sorted x.

    On each step of the transform ψ is concave, with the slope 2 (U_k − p). So its maximum there is
    at U_k, clipped to the step, and its minimum is at an end.
    """
    n = len(x)
    transform = total_time_on_test(x)
    width = 1 / n
    sign = 1.0 if maximum else -1.0
    integral = 0.0
    best_value = 0.0  # The values leave out ψ's constant, ½ − I(1), until the end.
    best_p = 0.0
    best_k = 0
    for k in range(n):
        start = k * width
        stop = (k + 1) * width if k < n - 1 else 1.0
        p = min(max(transform[k], start), stop) if maximum else stop
        value = sign * (2 * (integral + transform[k] * (p - start)) - p * p)
        if value > best_value and p > start:
            best_value = value
            best_p = p
            best_k = k
        integral += transform[k] * width
    return sign * best_value - integral + 0.5, best_p, x[best_k]


@kernel
def extrema(samples: Floats, maximum: bool) -> Floats:
    """Return three rows, T = √n times the extremum, p̂ and t̂, with a column for each sorted row."""
    count, n = samples.shape
    found = np.empty((3, count))
    for row in range(count):
        value, quantile, time = extremum(samples[row], maximum)
        found[0, row] = value * n**0.5
        found[1, row] = quantile
        found[2, row] = time
    return found


def klefsjo(samples: Floats, p0: float) -> Floats:
    """Return √n ψ(p₀) for each sorted row: Klefsjö's statistic, which knows the transition."""
    at = np.array([p0])
    values = np.array([psi(total_time_on_test(x), at)[0] for x in samples])
    return values * samples.shape[1] ** 0.5


def sorted_exponentials(count: int, n: int, rng: np.random.Generator) -> Floats:
    """Draw rows of n exponential order statistics."""
    return to_sorted_exponentials(rng.standard_exponential((count, n)))


def to_sorted_exponentials(exponentials: Floats) -> Floats:
    """Turn rows of Exp(1) values E into order statistics, in place.

    By Rényi's representation, the k-th is the sum of E_i / (n − i + 1) over i ≤ k.
    """
    exponentials /= np.arange(exponentials.shape[1], 0, -1)
    return np.cumsum(exponentials, axis=1, out=exponentials)
