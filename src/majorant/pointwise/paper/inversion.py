"""The confidence interval (4.1): the set of values θ that the likelihood ratio test accepts.

The fits to either side of a point do not depend on θ, and one pass from each end holds them for
every point. So an evaluation of 2 log λ visits only the few blocks that θ clips.

`left` holds the fits to the groups before each point. `right` holds those to the groups after it,
which were reversed and negated so that they increase too.
"""

import math
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel
from majorant.isotonic.pooling import PrefixFits
from majorant.pointwise.paper.families import Family, deviance
from majorant.pointwise.paper.likelihood import Places

# The search for a limit starts with this step, relative to the estimate, and triples it until the
# limit is bracketed. These only decide how soon it is found.
_FIRST_STEP, _MOST_STEPS = 0.05, 300
# The search stops when the root of the statistic is this close to its goal.
_TOLERANCE = 1e-11
# Beyond this multiple of a density's estimate, the Lagrange multiplier has lost its digits.
_LARGEST_TRIAL = 1e7


class _Point(NamedTuple):
    """What a constraint at one point acts on."""

    # The nearest block on the left, and the number of groups before that block.
    left_sum: float
    left_weight: float
    groups_before: int
    # What lies at the point, and so is held at θ.
    held_sum: float
    held_weight: float
    groups_after: int


@kernel
def _statistic(
    family: Family, left: PrefixFits, right: PrefixFits, point: _Point, n: float, level: float
) -> tuple[float, float]:
    """Clip the two fits at `level`. Return 2 log λ up to a constant, and the θ that it tests.

    That θ is `level` itself, but for a density. There the clipped fit is divided by its total mass,
    which is the Lagrange multiplier.
    """
    lost = 0.0  # This is the deviance of the clipped blocks.
    raised = 0.0  # This is how much clipping adds to the fitted total.
    if point.held_weight > 0:
        lost = deviance(family, point.held_sum, point.held_weight, level)
        raised = point.held_weight * level - point.held_sum

    # Going left from the point, each block whose mean is above the level is lowered to it.
    total, weight, before = point.left_sum, point.left_weight, point.groups_before
    while total > level * weight:
        lost += deviance(family, total, weight, level)
        raised += weight * level - total
        total, weight, before = left.sums[before], left.weights[before], left.starts[before]

    # Going right, each block below the level is raised to it. Their sums are stored negated.
    after = point.groups_after
    while -right.sums[after] < level * right.weights[after]:
        lost += deviance(family, -right.sums[after], right.weights[after], level)
        raised += right.weights[after] * level + right.sums[after]
        after = right.starts[after]

    if not family.has_unit_mass:
        return lost, level
    multiplier = 1 + raised / n
    return lost - 2 * (raised - n * math.log(multiplier)), level / multiplier


@kernel
def _limit(
    family: Family,
    left: PrefixFits,
    right: PrefixFits,
    point: _Point,
    n: float,
    estimate: float,
    critical: float,
    bound: float,
) -> float:
    """Find the θ between the estimate and `bound` at which the statistic reaches `critical`.

    The root of the statistic is close to linear in θ. So the search is regula falsi on that root,
    with the Illinois rule: the miss of an end that is kept twice is halved.
    """
    # The limit lies between `inner`, which the test accepts, and `outer`, which it rejects. The
    # miss of each is the square root of its statistic less the goal, and is ∞ until it is known.
    at_estimate, _ = _statistic(family, left, right, point, n, estimate)
    goal = math.sqrt(critical)
    inner, inner_miss = estimate, -goal
    outer, outer_miss = bound, math.inf
    scale = (estimate or 1 / n) if family.counts_events else 1.0
    step = math.copysign(_FIRST_STEP * scale, bound - estimate)
    theta, last_moved = bound, 0  # That is −1 for the inner end, and 1 for the outer.
    for _ in range(_MOST_STEPS):
        if outer_miss < math.inf:
            trial = inner + (outer - inner) * inner_miss / (inner_miss - outer_miss)
        else:
            trial = inner + step  # Nothing is rejected yet, so the search steps outwards.
            step *= 3
            if (outer - trial) * step <= 0:  # The step has passed the bound.
                trial = outer + (inner - outer) / 8
        if trial == inner or trial == outer:  # noqa: SIM109 (a tuple takes longer to compile)
            break
        if family.has_unit_mass and trial > _LARGEST_TRIAL * max(estimate, 1.0):
            break

        value, theta = _statistic(family, left, right, point, n, trial)
        miss = math.sqrt(max(value - at_estimate, 0.0)) - goal
        if abs(miss) < _TOLERANCE:
            break
        if miss < 0:
            if last_moved < 0:
                outer_miss /= 2
            inner, inner_miss, last_moved = trial, miss, -1
        else:
            if last_moved > 0:
                inner_miss /= 2
            outer, outer_miss, last_moved = trial, miss, 1
    return theta


@kernel
def invert(
    family: Family,
    sums: Floats,
    weights: Floats,
    left: PrefixFits,
    right: PrefixFits,
    places: Places,
    split_off: Floats,
    estimates: Floats,
    critical: Floats,
) -> Floats:
    """Return a row of lower limits and one of upper limits, for two such rows of critical values.

    A density's point may lie inside a group. The weight split_off[j] is then taken from the group
    before point j, and is held at θ too.
    """
    groups, n = len(sums), 0.0
    for i in range(groups):
        n += sums[i] if family.has_unit_mass else weights[i]
    lowest = 0.0 if family.counts_events else -math.inf
    highest = 1.0 if family.counts_trials else math.inf

    limits = np.empty((2, len(estimates)))
    for j in range(len(estimates)):
        start, stop = places.starts[j], places.stops[j]
        # These three describe the nearest block on the left of the point, as in `_Point`.
        total, weight, before = 0.0, 0.0, 0
        if start > 0:  # The last step of the left fit is taken again, without the weight split off.
            total, weight, before = sums[start - 1], weights[start - 1] - split_off[j], start - 1
            while before > 0 and left.sums[before] * weight >= total * left.weights[before]:
                total += left.sums[before]
                weight += left.weights[before]
                before = left.starts[before]
        held_sum = held_weight = 0.0
        if stop > start:
            held_sum, held_weight = sums[start], weights[start]
        after = groups - stop
        point = _Point(total, weight, before, held_sum, held_weight + split_off[j], after)

        # With no data to pull θ back on a side, the interval runs to the end of the range.
        is_open_below = stop == 0 or (family.counts_events and total + held_sum == 0)
        if family.counts_trials:
            failures = held_weight - held_sum + right.weights[after] + right.sums[after]
            is_open_above = failures == 0
        else:
            is_open_above = start == groups and split_off[j] == 0

        for side in range(2):
            bound, is_open = (lowest, is_open_below) if side == 0 else (highest, is_open_above)
            if is_open or estimates[j] == bound:
                limits[side, j] = bound
            else:
                limits[side, j] = _limit(
                    family, left, right, point, n, estimates[j], critical[side, j], bound
                )
    return limits
