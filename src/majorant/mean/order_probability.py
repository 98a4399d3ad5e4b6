"""W of (3): the greatest chance, over laws of mean 1, that each order statistic reaches the data's.

The best law sits on 0 and the data's values, and the logarithm of the chance is concave in its
masses. So the tangent plane at any law bounds W from above, and certifies the answer.
"""

import math

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel

MAX_SIZE = 60
_NEVER = -1e300


@kernel
def _log_convolve(a: Floats, b: Floats, total: int) -> float:
    """log Σ exp(a[i] + b[total − i])."""
    peak, scaled = _NEVER, 0.0
    for i in range(total + 1):
        peak = max(peak, a[i] + b[total - i])
    for i in range(total + 1):
        if a[i] + b[total - i] > peak - 40:
            scaled += math.exp(a[i] + b[total - i] - peak)
    return peak + math.log(scaled) if peak > _NEVER else _NEVER


@kernel
def log_chance(masses: Floats, allowed: Integers) -> tuple[float, Floats]:
    """log P(at most allowed[j] draws fall on the first j + 1 values, for all j), and its gradient.

    The last entry of `allowed` is the number of draws.
    """
    m, n = len(masses), allowed[-1]
    terms = np.zeros((m, n + 1))  # log of massᵏ / k!
    for j in range(m):
        for k in range(1, n + 1):
            terms[j, k] = terms[j, k - 1] + math.log(max(masses[j], 1e-300) / k)
    below, above = np.full((m + 1, n + 1), _NEVER), np.full((m + 1, n + 1), _NEVER)
    below[0, 0] = above[m, 0] = 0.0
    for j in range(m):
        for k in range(allowed[j] + 1):
            below[j + 1, k] = _log_convolve(below[j], terms[j], k)
    for j in range(m - 1, 0, -1):
        for k in range(n - allowed[j - 1], n + 1):
            above[j, k] = _log_convolve(above[j + 1], terms[j], k)
    total, gradient = below[m, n], np.zeros(m)
    for j in range(m):  # the derivative of massᵏ / k! is the term before it
        for k in range(allowed[j]):
            gradient[j] += math.exp(below[j + 1, k] + above[j + 1, n - k - 1] - total)
    return total + math.lgamma(n + 1), gradient


def _highest_tangent(values: Floats, gradient: Floats) -> float:
    """The greatest gradient · masses over laws of mean 1, which is reached on two points."""
    low, high = values <= 1, values > 1
    a, b = values[low, None], values[high]
    return float((((b - 1) * gradient[low, None] + (1 - a) * gradient[high]) / (b - a)).max())


def w_bounds(x: Floats, mean: float) -> tuple[float, float]:
    """The chance under the best law found, and a certified upper bound for W."""
    from scipy.optimize import minimize  # slow to import

    if x.max() <= mean:
        return 1.0, 1.0
    values, counts = np.unique(np.append(x / mean, 0), return_counts=True)
    n, allowed = len(x), np.cumsum(counts) - 1
    scale = np.maximum(values, 1)  # masses times this are of one order, however large the values

    def feasible(masses: Floats) -> Floats:
        masses = np.maximum(masses, 0)
        masses[1:] /= max(1.0, masses @ values, masses[1:].sum())
        masses[0] = max(0.0, 1 - masses[1:].sum())
        return masses

    def objective(scaled: Floats) -> tuple[float, Floats]:
        value, gradient = log_chance(scaled / scale, allowed)
        return -value / n, -gradient / scale / n

    rows = np.array([1 / scale, values / scale])
    budget = {"type": "ineq", "fun": lambda scaled: 1 - rows @ scaled, "jac": lambda _: -rows}
    bounds = [(0.0, 1.0)] * (len(values) - 1) + [(1e-6 / n, 1.0)]  # the top value always needs mass
    masses = feasible(counts / counts.sum() / scale)
    for _ in range(5):
        options = {"ftol": 1e-16, "maxiter": 500}
        found = minimize(
            objective, masses * scale, jac=True, bounds=bounds, constraints=budget, options=options
        )
        masses = feasible(found.x / scale)
        value, gradient = log_chance(masses, allowed)
        gap = max(_highest_tangent(values, gradient) - float(gradient @ masses), 0.0)
        if gap < 1e-5:
            break
    return min(math.exp(value), 1.0), math.exp(min(value + gap, 0.0))
