"""The mean that 2 log λ should have at each limit of an interval, from the data around the point.

An upper limit rests on the groups to the right that it clips, and on the flat stretch to the left
that can absorb their noise; a lower limit the other way round. On a steady slope the two are alike,
and the statistic has the mean of 𝔻. Three things raise it:

- *Coarseness.* A group that is large beside the clipped stretch draws the law towards χ².
- *Imbalance.* At an edge, or at the end of a plateau, the clipped stretch is the longer, and the
  mean grows as the logarithm of the ratio.
- *Sparseness.* With few events the limit is too short. It is taken to about the mid-p limit.

The constants were chosen on Gaussian sequences with slopes, kinks, plateaus and grids, to give the
shortest intervals that missed none of them over 6.5% of the time. The table `intervals` of the
study `levels` measures the coverage that they give on each model.
"""

import math
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.isotonic.pooling import PrefixFits
from majorant.pointwise.default.flatness import RunningTotals, flat_stretch
from majorant.pointwise.default.risks import Risk
from majorant.pointwise.paper.families import Family
from majorant.pointwise.paper.likelihood import Places

# The critical value of the trial interval, which is near that of a usual 95% interval.
TRIAL_CRITICAL = 2.7
_MEAN_OF_THE_LIMIT = 0.6
# Coarseness adds at most these. At an observed time the mean is then 1, which is that of χ².
_COARSE_AT_A_TIME, _COARSE_BETWEEN_TIMES = 0.4, 0.1
# Against the nearest group, the rest of the clipped stretch counts for this share of its weight.
_SHARE_OF_THE_REST = 0.25
# Sparseness adds this with no event, and less as 1 / (1 + _PER_EVENT × events).
_SPARSE_WITH_NO_EVENT, _PER_EVENT = 0.7, 1.5
# The imbalance is _CLIPPED_FACTOR × clipped / (flat + _GROUP_FACTOR × nearest group), in weights.
_CLIPPED_FACTOR, _GROUP_FACTOR = 1.55, 1.2
# It adds its logarithm times this. At an edge, the part above twice _KEPT_AT_AN_EDGE is halved.
_PER_LOG_IMBALANCE, _KEPT_AT_AN_EDGE = 1.2, 0.6
# Beyond this imbalance the level is not promised.
_GREATEST_IMBALANCE = 25.0


class LocalMeans(NamedTuple):
    """`means` and `risks` have a row for the lower limits and one for the upper. The two trial
    limits at point j together clip the groups firsts[j]:lasts[j]."""

    means: Floats
    risks: Integers
    firsts: Integers
    lasts: Integers


@kernel
def _raised_mean(
    family: Family,
    running: RunningTotals,
    start: int,
    stop: int,
    reach: int,
    is_lower: bool,
    dispersion: float,
) -> tuple[float, int]:
    """Return what is added to the mean of 𝔻 for one limit, and that limit's risk.

    The groups start:stop lie at the point, and the trial limit clips those from there to `reach`.
    """
    sums, weights = running.sums, running.weights
    # The point has the border `inner` on the clipped side, and `outer` on the flat side.
    if is_lower:
        inner, outer, flat_side = start, stop, 1
        nearest = start - 1 if start == stop else start
    else:
        inner, outer, flat_side = stop, start, -1
        nearest = start
    nearest = min(max(nearest, 0), len(weights) - 2)
    # These are the weights of the group at or beside the point, and of the clipped stretch.
    group = weights[nearest + 1] - weights[nearest]
    clipped = abs(weights[reach] - weights[inner])

    coarseness = _COARSE_AT_A_TIME if stop > start else _COARSE_BETWEEN_TIMES
    coarseness *= group / (group + _SHARE_OF_THE_REST * max(clipped - group, 0.0))

    # An upper limit rests on the events up to its reach, and a lower one on the failures from it.
    events = math.inf
    if family.counts_events and not is_lower:
        events = sums[reach]
    elif family.counts_trials:
        events = max(weights[-1] - weights[reach] - sums[-1] + sums[reach], 0.0)
    sparseness = _SPARSE_WITH_NO_EVENT / (1 + _PER_EVENT * events / dispersion)

    for_imbalance, risk = 0.0, Risk.NONE.value
    if clipped > 0:
        flat, reaches_edge = flat_stretch(family, running, inner, outer, flat_side, dispersion)
        imbalance = _CLIPPED_FACTOR * clipped / (flat + _GROUP_FACTOR * group)
        for_imbalance = _PER_LOG_IMBALANCE * math.log(max(imbalance, 1.0))
        if reaches_edge:  # The flat side is then seen whole, and needs less of a margin.
            for_imbalance = min(for_imbalance, _KEPT_AT_AN_EDGE + for_imbalance / 2)
        if imbalance > _GREATEST_IMBALANCE:
            risk = Risk.EDGE.value if reaches_edge else Risk.PLATEAU.value
    return coarseness + max(sparseness, for_imbalance), risk


@kernel
def local_means(
    family: Family,
    running: RunningTotals,
    left: PrefixFits,
    right: PrefixFits,
    places: Places,
    trial: Floats,
    dispersions: Floats,
) -> LocalMeans:
    """Return the statistic's mean and the risk at both limits of each point, and what they clip.

    `trial` has the lower and the upper trial limits that `invert` gave, and `left` and `right` are
    the fits that it took. `dispersions` has an entry for each point.
    """
    groups, points = len(running.sums) - 1, len(dispersions)
    means, risks = np.empty((2, points)), np.empty((2, points), np.int64)
    firsts, lasts = np.empty(points, np.int64), np.empty(points, np.int64)
    for j in range(points):
        start, stop = places.starts[j], places.stops[j]
        lower, upper = trial[0, j], trial[1, j]
        # The lower limit clips the blocks on the left that are above it.
        first = start
        while first > 0 and left.sums[first] > lower * left.weights[first]:
            first = left.starts[first]
        # The upper limit clips those on the right that are below it. Their sums are negated.
        after = groups - stop
        while after > 0 and -right.sums[after] < upper * right.weights[after]:
            after = right.starts[after]
        firsts[j], lasts[j] = first, groups - after

        for side in range(2):
            is_lower = side == 0
            reach = firsts[j] if is_lower else lasts[j]
            raised, risks[side, j] = _raised_mean(
                family, running, start, stop, reach, is_lower, dispersions[j]
            )
            means[side, j] = _MEAN_OF_THE_LIMIT + raised
    return LocalMeans(means, risks, firsts, lasts)
