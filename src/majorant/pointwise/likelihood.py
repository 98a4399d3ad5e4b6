"""The one test behind all five models: 2 log λ for the value of an increasing sequence.

The data are cells with a sum and a weight, whose mean sum / weight estimates the function. Under
the null the cells on the left of the tested point are at most θ, those on the right at least θ,
and a cell at the point equals θ.
"""

import math

import numpy as np

from majorant.common.arrays import Floats, Integers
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


@kernel
def _stretch_fits(
    sums: Floats, weights: Floats, starts: Integers, stops: Integers, values: Floats
) -> tuple[Integers, Floats]:
    """The lengths of the blocks of each stretch fitted alone; and rows of their means, their
    weights, and the least and the most that they may be. Odd stretches are the cuts."""
    edges, last = np.empty(2 * len(values) + 2, np.int64), 2 * len(values)
    edges[0], edges[-1] = 0, len(sums)
    for j in range(len(values)):
        edges[2 * j + 1], edges[2 * j + 2] = starts[j], stops[j]
    fits, count = [], 0
    for j in range(last + 1):
        start, stop = edges[j], edges[j + 1]
        fits.append(blocks(sweep(sums[start:stop], weights[start:stop]), stop - start))
        count += len(fits[j][0])
    lengths, found, count = np.empty(count, np.int64), np.empty((4, count)), 0
    for j, (ends, totals, sizes) in enumerate(fits):
        for i in range(len(ends)):
            lengths[count] = ends[i] - (ends[i - 1] if i else 0)
            found[0, count], found[1, count] = totals[i] / sizes[i], sizes[i]
            found[2, count] = values[(j - 1) // 2] if j > 0 else -math.inf
            found[3, count] = values[j // 2] if j < last else math.inf
            count += 1
    return lengths, found


def constrained_fit(
    family: int, sums: Floats, weights: Floats, starts: Integers, stops: Integers, values: Floats
) -> Floats:
    """The fit with cells[start:stop] equal to the value, for each start and stop in order.

    Each stretch between cuts is fitted alone and clipped to the values at its ends (Theorem 2.1).
    For a density the unclipped blocks are first divided by a Lagrange multiplier.
    """
    lengths, (means, sizes, lows, highs) = _stretch_fits(sums, weights, starts, stops, values)

    def fitted(log_multiplier: float) -> Floats:
        return np.minimum(np.maximum(means * math.exp(-log_multiplier), lows), highs)

    log_multiplier, reach = 0.0, 300.0
    if family == DENSITY:
        n = sums.sum()

        def excess_mass(log_multiplier: float) -> float:
            return float(fitted(log_multiplier) @ sizes / n - 1)

        least = excess_mass(reach)
        if least > 1e-12:
            raise InfeasibleError
        if excess_mass(-reach) <= 0:  # spare mass goes to a spike left of all the data
            log_multiplier = -reach
        elif least >= 0:
            log_multiplier = reach
        else:
            from scipy.optimize import brentq  # slow to import, and only densities need it

            log_multiplier = brentq(excess_mass, -reach, reach, xtol=1e-14)
    return fitted(log_multiplier).repeat(lengths)


class InfeasibleError(ValueError):
    def __init__(self) -> None:
        super().__init__("no decreasing density takes these values: its mass would exceed 1")


@kernel
def likelihood_ratio(
    family: int,
    sums: Floats,
    weights: Floats,
    free: Floats,
    held: Floats,
    borders: Integers,
    dispersions: Floats,
) -> tuple[float, Floats]:
    """2 log λ of (2.2), from the cells where the free and the constrained fits differ; and its
    share from each run of cells between `borders`, which has its own dispersion."""
    total, shares, run = 0.0, np.zeros(len(dispersions)), 0
    for i in range(len(sums)):
        while run < len(borders) and i >= borders[run]:
            run += 1
        if free[i] == held[i]:
            continue
        if family == DENSITY:
            term = 2 * sums[i] * math.log(free[i] / held[i]) if sums[i] > 0 else 0.0
        else:
            lost = deviance(family, sums[i], weights[i], held[i])
            term = (lost - deviance(family, sums[i], weights[i], free[i])) / dispersions[run]
        total += term
        shares[run] += term
    return max(total, 0.0), shares


def variance_function(family: int, means: Floats) -> Floats:
    """The variance of a response of weight 1, apart from any dispersion."""
    if family == GAUSSIAN:
        return np.ones(len(means))
    return means * (1 - means) if family == BINOMIAL else means
