"""How far from a point the function may be flat, for all that the data show.

A stretch's *rise* is the difference between the means of its two halves, in units of _CLEAR_RISE
standard errors. So a stretch may be flat if its rise is below 1. The constants were chosen together
with those of `local_means`.
"""

import math
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel
from majorant.pointwise.paper.families import Family

_CLEAR_RISE = 4.0
# A stretch whose rise is nearly clear is too long. Its weight is cut by exp(−_DISCOUNT × rise).
_DISCOUNT = 0.6
# On a steady slope, the flat stretch on one side is twice as long as the one across the point. If
# it is over this many times as long, there is a jump close by.
_JUMP_RATIO = 2.5


class RunningTotals(NamedTuple):
    """Entry i is the total over the first i groups, in rising order."""

    sums: Floats
    weights: Floats


@kernel
def running_totals(sums: Floats, weights: Floats) -> RunningTotals:
    running_sums, running_weights = np.empty(len(sums) + 1), np.empty(len(sums) + 1)
    total = weight = running_sums[0] = running_weights[0] = 0.0
    for i in range(len(sums)):
        total += sums[i]
        weight += weights[i]
        running_sums[i + 1], running_weights[i + 1] = total, weight
    return RunningTotals(running_sums, running_weights)


@kernel
def _rise(
    family: Family, running: RunningTotals, first: int, middle: int, last: int, dispersion: float
) -> float:
    """Return the rise from the groups first:middle to the groups middle:last, or 0 for a fall."""
    early_weight = running.weights[middle] - running.weights[first]
    late_weight = running.weights[last] - running.weights[middle]
    if not (early_weight > 0 and late_weight > 0):
        return 0.0
    early = running.sums[middle] - running.sums[first]
    late = running.sums[last] - running.sums[middle]
    weight = early_weight + late_weight
    variance = 1.0
    if family.counts_events:
        mean = (early + late) / weight
        variance = mean * (1 - mean) if family.counts_trials else mean
    if not variance > 0:
        return 0.0
    # The difference of the means and its standard error are both multiplied by the two weights.
    error = math.sqrt(dispersion * variance * weight * early_weight * late_weight)
    return max((late * early_weight - early * late_weight) / error / _CLEAR_RISE, 0.0)


@kernel
def _longest_flat(
    family: Family,
    running: RunningTotals,
    inner: int,
    outer: int,
    side: int,
    dispersion: float,
    is_across: bool,
) -> tuple[float, float]:
    """Return the weight beyond `outer` in the longest stretch with no clear rise, and its rise.

    The stretch starts at `inner`, or if it `is_across` the point, reaches equally far both ways.
    The first one tried runs to the end of the data, and each next one is two thirds as long. The
    weight at which the rise is just 1 is interpolated between the last two.
    """
    end = len(running.weights) - 1
    available = end - outer if side > 0 else outer
    groups, longer_weight, longer_rise = available, 0.0, 0.0
    while True:
        far = outer + side * groups  # The stretch in hand takes this many groups beyond `outer`.
        near = min(max(inner - side * groups, 0), end) if is_across else inner
        first, last = min(near, far), max(near, far)
        middle = outer if is_across else (first + last) // 2
        rise = _rise(family, running, first, middle, last, dispersion)
        weight = abs(running.weights[far] - running.weights[outer])
        if groups == available and (rise < 1 or groups == 0):  # It may be flat to the edge.
            return weight, rise
        if groups == 0:  # Even the shortest stretch rose clearly, so a part of it is taken.
            return longer_weight / longer_rise, 1.0
        if rise < 1:  # This stretch may be flat, and the one before it was not.
            return weight + (longer_weight - weight) * (1 - rise) / (longer_rise - rise), 1.0
        groups, longer_weight, longer_rise = groups * 2 // 3, weight, rise


@kernel
def flat_stretch(
    family: Family, running: RunningTotals, inner: int, outer: int, side: int, dispersion: float
) -> tuple[float, bool]:
    """Return the weight over which the function may be flat, and whether that reaches the edge.

    The groups between `inner` and `outer` lie at the point. The stretch lies beyond `outer`: to the
    right if `side` is 1, and to the left if it is −1.
    """
    weight, rise = _longest_flat(family, running, inner, outer, side, dispersion, is_across=False)
    near, rise_across = _longest_flat(
        family, running, inner, outer, side, dispersion, is_across=True
    )
    # A jump near the point shows as a clear rise over a much shorter stretch across it.
    if rise_across == 1 and _JUMP_RATIO * near < weight:
        weight, rise = weight * (_JUMP_RATIO * near / weight) ** 3, 1.0
    return weight * math.exp(-_DISCOUNT * rise), rise < 1
