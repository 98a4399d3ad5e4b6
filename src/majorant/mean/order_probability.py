"""W of (3): the greatest chance, over laws of mean 1, that each order statistic reaches the data's.

The best law sits on 0 and the data's values, and the logarithm of the chance is concave in its
masses. So the tangent plane at any law bounds W from above, and certifies the answer.
"""

import math

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel

# W is offered up to this n. It is a judgement: one evaluation of the chance takes about n³ steps.
MAX_SIZE = 60
# These stand for log 0 and for a mass of 0. Being finite, they never give a NaN.
_LOG_ZERO = -1e300
_LEAST_MASS = 1e-300
# A term whose logarithm is this far below the largest is lost in a sum of doubles.
_NEGLIGIBLE_LOG = 40
# The optimizer is restarted up to so many times, until log W is certified to within this gap.
# Both are judgements. A result that is not certified warns.
_MOST_ATTEMPTS = 5
_CERTIFIED_GAP = 1e-5


@kernel
def _log_convolve(a: Floats, b: Floats, total: int) -> float:
    """Return log Σ exp(a[i] + b[total − i])."""
    peak = _LOG_ZERO
    for i in range(total + 1):
        peak = max(peak, a[i] + b[total - i])
    scaled_sum = 0.0
    for i in range(total + 1):
        if a[i] + b[total - i] > peak - _NEGLIGIBLE_LOG:
            scaled_sum += math.exp(a[i] + b[total - i] - peak)
    return peak + math.log(scaled_sum) if peak > _LOG_ZERO else _LOG_ZERO


@kernel
def log_chance(masses: Floats, allowed: Integers) -> tuple[float, Floats]:
    """Return log P(at most allowed[j] draws fall on the first j + 1 values, for all j).

    The second result is its gradient in the masses. The last entry of `allowed` is the number n of
    draws. The chance is n! times the sum of Π massᵏ / k! over the counts k that are allowed, and
    that sum is built up one value at a time, from below and from above.
    """
    m = len(masses)
    n = allowed[-1]
    # terms[j, k] is the logarithm of massᵏ / k! for the value j.
    terms = np.zeros((m, n + 1))
    for j in range(m):
        for k in range(1, n + 1):
            terms[j, k] = terms[j, k - 1] + math.log(max(masses[j], _LEAST_MASS) / k)

    # below[j, k] is the logarithm of the sum over the ways to put k draws on the values before j.
    below = np.full((m + 1, n + 1), _LOG_ZERO)
    below[0, 0] = 0.0
    for j in range(m):
        for k in range(allowed[j] + 1):
            below[j + 1, k] = _log_convolve(below[j], terms[j], k)
    # above[j, k] is the same for k draws on the values from j on.
    above = np.full((m + 1, n + 1), _LOG_ZERO)
    above[m, 0] = 0.0
    for j in range(m - 1, 0, -1):
        for k in range(n - allowed[j - 1], n + 1):
            above[j, k] = _log_convolve(above[j + 1], terms[j], k)

    total = below[m, n]
    gradient = np.zeros(m)
    for j in range(m):  # The derivative of massᵏ / k! is the term before it.
        for k in range(allowed[j]):
            gradient[j] += math.exp(below[j + 1, k] + above[j + 1, n - k - 1] - total)
    return total + math.lgamma(n + 1), gradient


def _highest_tangent(values: Floats, gradient: Floats) -> float:
    """Return the greatest gradient · masses over the laws of mean 1.

    It is reached by a law on two points a ≤ 1 < b, whose masses are in the ratio b − 1 to 1 − a.
    """
    is_low = values <= 1
    a, gradient_at_a = values[is_low, None], gradient[is_low, None]
    b, gradient_at_b = values[~is_low], gradient[~is_low]
    return float((((b - 1) * gradient_at_a + (1 - a) * gradient_at_b) / (b - a)).max())


def _made_feasible(masses: Floats, values: Floats) -> Floats:
    """Return a law of mean at most 1 near these masses, by moving any excess to the value 0."""
    masses = np.maximum(masses, 0)
    masses[1:] /= max(1.0, masses @ values, masses[1:].sum())
    masses[0] = max(0.0, 1 - masses[1:].sum())
    return masses


def w_bounds(x: Floats, mean: float) -> tuple[float, float]:
    """Return the chance under the best law found, and a certified upper bound for W."""
    from scipy.optimize import minimize  # It is slow to import.

    if x.max() <= mean:
        return 1.0, 1.0
    n = len(x)
    values, counts = np.unique(np.append(x / mean, 0), return_counts=True)
    allowed = np.cumsum(counts) - 1  # The 0 that was appended is no draw.
    # The optimizer works on masses times this, which are of one order however large the values.
    scale = np.maximum(values, 1)

    def objective(scaled: Floats) -> tuple[float, Floats]:
        value, gradient = log_chance(scaled / scale, allowed)
        return -value / n, -gradient / scale / n

    # The total mass and the mean are each at most 1, and the largest value always needs some mass.
    total_and_mean = np.array([1 / scale, values / scale])
    constraints = {
        "type": "ineq",
        "fun": lambda scaled: 1 - total_and_mean @ scaled,
        "jac": lambda _: -total_and_mean,
    }
    bounds = [(0.0, 1.0)] * (len(values) - 1) + [(1e-6 / n, 1.0)]

    masses = _made_feasible(counts / counts.sum() / scale, values)
    for _ in range(_MOST_ATTEMPTS):
        found = minimize(
            objective,
            masses * scale,
            jac=True,
            bounds=bounds,
            constraints=constraints,
            options={"ftol": 1e-16, "maxiter": 500},
        )
        masses = _made_feasible(found.x / scale, values)
        value, gradient = log_chance(masses, allowed)
        gap = max(_highest_tangent(values, gradient) - float(gradient @ masses), 0.0)
        if gap < _CERTIFIED_GAP:
            break
    return min(math.exp(value), 1.0), math.exp(min(value + gap, 0.0))
