"""The one test behind all five models: 2 log λ for the value of an increasing sequence.

The data are cells with a sum and a weight, whose mean sum / weight estimates the function. Under
the null the cells on the left of the tested point are at most θ, those on the right at least θ,
and a cell at the point equals θ.
"""

import math
from itertools import pairwise

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel
from majorant.isotonic.pooling import blocks, sweep

# DENSITY is POISSON with the fit held to a total mass of 1.
BINOMIAL, GAUSSIAN, POISSON, DENSITY = 0, 1, 2, 3


@kernel
def _poisson_deviance(observed: float, expected: float) -> float:
    if observed <= 0:
        return 2 * expected
    return 2 * (observed * math.log(observed / expected) - observed + expected)


@kernel
def deviance(family: int, total: float, weight: float, theta: float) -> float:
    """Twice the log-likelihood that a block loses when θ replaces its own mean."""
    if family == GAUSSIAN:
        return (total - weight * theta) ** 2 / weight
    successes = _poisson_deviance(total, weight * theta)
    if family != BINOMIAL:
        return successes
    return successes + _poisson_deviance(weight - total, weight * (1 - theta))


def constrained_fit(
    family: int, sums: Floats, weights: Floats, cuts: list[tuple[int, int]], values: Floats
) -> Floats:
    """The fit with cells[start:stop] equal to the value, for each cut (start, stop) in order.

    Each stretch between cuts is fitted alone and clipped to the values at its ends (Theorem 2.1).
    For a density the unclipped blocks are first divided by a Lagrange multiplier.
    """
    bounds = [-math.inf, *values, math.inf]
    edges = [0, *(edge for cut in cuts for edge in cut), len(sums)]
    parts = []
    for j, (start, stop) in enumerate(pairwise(edges)):
        ends, totals, sizes = blocks(sweep(sums[start:stop], weights[start:stop]), stop - start)
        low, high = bounds[(j + 1) // 2], bounds[j // 2 + 1]  # odd stretches are the cuts
        limits = np.full(len(ends), low), np.full(len(ends), high)
        parts.append((np.diff(ends, prepend=0), totals / sizes, sizes, *limits))
    lengths, means, sizes, lows, highs = map(np.concatenate, zip(*parts))

    def fitted(log_multiplier: float) -> Floats:
        return np.clip(means * math.exp(-log_multiplier), lows, highs)

    def excess_mass(log_multiplier: float) -> float:
        return float(fitted(log_multiplier) @ sizes / sums.sum() - 1)

    log_multiplier, reach = 0.0, 300.0
    if family == DENSITY:
        if excess_mass(reach) > 1e-12:
            raise InfeasibleError
        if excess_mass(-reach) <= 0:  # spare mass goes to a spike left of all the data
            log_multiplier = -reach
        elif excess_mass(reach) >= 0:
            log_multiplier = reach
        else:
            from scipy.optimize import brentq  # slow to import, and only densities need it

            log_multiplier = brentq(excess_mass, -reach, reach, xtol=1e-14)
    return np.repeat(fitted(log_multiplier), lengths)


class InfeasibleError(ValueError):
    def __init__(self) -> None:
        super().__init__("no decreasing density takes these values: its mass would exceed 1")


@kernel
def likelihood_ratio(
    family: int, sums: Floats, weights: Floats, free: Floats, held: Floats, dispersion: Floats
) -> float:
    """2 log λ of (2.2), from the cells where the free and the constrained fits differ."""
    total = 0.0
    for i in range(len(sums)):
        if family == DENSITY:
            total += 2 * sums[i] * math.log(free[i] / held[i]) if sums[i] > 0 else 0.0
        elif free[i] != held[i]:
            lost = deviance(family, sums[i], weights[i], held[i])
            total += (lost - deviance(family, sums[i], weights[i], free[i])) / dispersion[i]
    return max(total, 0.0)
