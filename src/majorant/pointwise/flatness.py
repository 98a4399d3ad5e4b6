"""How far from a point the function may be flat, for all that the data show."""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel
from majorant.pointwise.likelihood import BINOMIAL, GAUSSIAN

_RISE = 4.0  # standard errors between its halves at which a stretch is no longer flat
_DISCOUNT = 0.6  # the log of the factor by which a stretch that nearly rises is too long
_ACROSS = 2.5  # on a steady slope, a stretch on one side is twice as long as one across the point


@kernel
def running_totals(sums: Floats, weights: Floats) -> Floats:
    running = np.zeros((len(sums) + 1, 2))
    for i in range(len(sums)):
        running[i + 1, 0], running[i + 1, 1] = running[i, 0] + sums[i], running[i, 1] + weights[i]
    return running


@kernel
def _longest(
    family: int, running: Floats, inner: int, outer: int, side: int, across: bool, dispersion: float
) -> tuple[float, float]:
    """The weight beyond `outer` in the longest stretch whose halves do not differ, and the share
    of the difference that they show. The stretch starts at `inner`, or reaches as far `across`."""
    end = len(running) - 1
    available = end - outer if side > 0 else outer
    cells, longer_weight, longer_rise = available, 0.0, 0.0
    while True:
        far = outer + side * cells
        near = min(max(inner - side * cells, 0), end) if across else inner
        first, last = min(near, far), max(near, far)
        middle, rise = outer if across else (first + last) // 2, 0.0
        low, high = running[middle, 1] - running[first, 1], running[last, 1] - running[middle, 1]
        if low > 0 and high > 0:
            below = running[middle, 0] - running[first, 0]
            above = running[last, 0] - running[middle, 0]
            mean = (below + above) / (low + high)
            variance = 1.0 if family == GAUSSIAN else mean * (1 - mean * (family == BINOMIAL))
            if variance > 0:
                error = math.sqrt(dispersion * variance * (low + high) * low * high)
                rise = max((above * low - below * high) / error / _RISE, 0.0)
        weight = abs(running[far, 1] - running[outer, 1])
        if cells == 0 or (rise < 1 and cells == available):
            return (longer_weight / longer_rise, 1.0) if cells < available else (weight, rise)
        if rise < 1:
            return weight + (longer_weight - weight) * (1 - rise) / (longer_rise - rise), 1.0
        cells, longer_weight, longer_rise = cells * 2 // 3, weight, rise


@kernel
def flat_weight(
    family: int, running: Floats, inner: int, outer: int, side: int, dispersion: float
) -> tuple[float, bool]:
    """The weight on this side of the cells inner:outer over which the function may be flat, and
    whether that runs to the end of the data. A jump close by shows only across the point."""
    weight, rise = _longest(family, running, inner, outer, side, False, dispersion)
    across, rise_across = _longest(family, running, inner, outer, side, True, dispersion)
    if rise_across == 1 and _ACROSS * across < weight:
        weight, rise = weight * (_ACROSS * across / weight) ** 3, 1.0
    return weight * math.exp(-_DISCOUNT * rise), rise < 1
