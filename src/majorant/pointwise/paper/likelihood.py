"""The likelihood ratio statistic 2 log λ of (2.2), for the value of an increasing sequence.

The data are groups with a sum and a weight, whose mean sum / weight estimates the function. Under
the null the groups on the left of a tested point are at most θ, those on the right at least θ, and
a group at the point equals θ.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats, Integers, lengths
from majorant.common.compiled import kernel
from majorant.isotonic.pooling import blocks, pava
from majorant.pointwise.paper.families import Family, deviance

# The logarithm of a Lagrange multiplier is sought within this of 0, where exp is still finite.
_LARGEST_LOG_MULTIPLIER = 300.0
# A total mass may exceed 1 by this, which is the rounding error of its sum.
MASS_TOLERANCE = 1e-12


class Places(NamedTuple):
    """The groups starts[j]:stops[j] lie at point j: one if its time was observed, and else none."""

    starts: Integers
    stops: Integers


class InfeasibleError(ValueError):
    def __init__(self) -> None:
        super().__init__("no decreasing density takes these values: its mass would exceed 1")


def constrained_fit(
    family: Family, sums: Floats, weights: Floats, places: Places, values: Floats
) -> Floats:
    """Return each group's value under the maximum likelihood fit that has `values` at `places`.

    The points cut the groups into stretches. Each is fitted alone, and clipped to the values at its
    two ends (Theorem 2.1). For a density the blocks are first divided by a Lagrange multiplier.
    """
    # Stretch k is the groups edges[k]:edges[k + 1], and lies between bounds[k] and bounds[k + 1].
    # A group at a point is a stretch of its own, with both bounds at the point's value.
    edges, bounds = [0], [-math.inf]
    for start, stop, value in zip(places.starts.tolist(), places.stops.tolist(), values.tolist()):
        edges += [start, stop]
        bounds += [value, value]
    edges.append(len(sums))
    bounds.append(math.inf)

    # The blocks of all the stretches are listed in one row, each with the bounds of its stretch.
    stretches, lows, highs = [], [], []
    for (start, stop), (low, high) in zip(pairwise(edges), pairwise(bounds)):
        if start < stop:
            fit = blocks(pava(sums[start:stop], weights[start:stop]), stop - start)
            stretches.append((start + fit.ends, fit.sums, fit.weights))
            lows += [low] * len(fit.ends)
            highs += [high] * len(fit.ends)
    ends, block_sums, block_weights = map(np.concatenate, zip(*stretches))
    means, floors, ceilings = block_sums / block_weights, np.array(lows), np.array(highs)

    def fitted(log_multiplier: float) -> Floats:
        """Return each block's mean, divided by the multiplier and clipped to its bounds."""
        return np.minimum(np.maximum(means * math.exp(-log_multiplier), floors), ceilings)

    log_multiplier = 0.0
    if family.has_unit_mass:
        n = sums.sum()
        log_multiplier = _log_multiplier(lambda trial: fitted(trial) @ block_weights / n - 1)
    return fitted(log_multiplier).repeat(lengths(ends))


def _log_multiplier(excess_mass: Callable[[float], float]) -> float:
    """Find the root of the fit's mass less 1, which falls as the multiplier grows."""
    largest = _LARGEST_LOG_MULTIPLIER
    least_excess = excess_mass(largest)
    if least_excess > MASS_TOLERANCE:
        raise InfeasibleError
    if excess_mass(-largest) <= 0:  # The spare mass goes to a spike left of all the data.
        return -largest
    if least_excess >= 0:
        return largest
    from scipy.optimize import brentq  # It is slow to import, and only densities need it.

    return brentq(excess_mass, -largest, largest, xtol=1e-14)


@kernel
def likelihood_ratio(
    family: Family,
    sums: Floats,
    weights: Floats,
    free: Floats,
    constrained: Floats,
    borders: Integers,
    dispersions: Floats,
) -> tuple[float, Floats]:
    """Return 2 log λ, and each tested point's share of it.

    Only the groups where the two fits differ contribute. `borders` divide the groups among the
    points, and each point's share is divided by its own dispersion.
    """
    total, shares, point = 0.0, np.zeros(len(dispersions)), 0
    for i in range(len(sums)):
        while point < len(borders) and i >= borders[point]:
            point += 1
        if free[i] == constrained[i]:
            continue
        if family.has_unit_mass:
            term = 2 * sums[i] * math.log(free[i] / constrained[i]) if sums[i] > 0 else 0.0
        else:
            lost = deviance(family, sums[i], weights[i], constrained[i])
            term = (lost - deviance(family, sums[i], weights[i], free[i])) / dispersions[point]
        total += term
        shares[point] += term
    return max(total, 0.0), shares
