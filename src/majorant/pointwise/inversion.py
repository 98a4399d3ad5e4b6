"""The one inversion behind all five models: the set (4.1) of values that the test accepts.

The fits to either side of a point do not depend on θ, and one sweep from each end holds them for
every point. So an evaluation of 2 log λ visits only the few blocks that θ clips.
"""

import math

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.isotonic.pooling import Sweep
from majorant.pointwise.likelihood import BINOMIAL, DENSITY, GAUSSIAN, deviance

# The nearest block on the left (sum, weight, and the cells before it), the sum and weight that are
# held at θ, and the number of cells on the right.
Split = tuple[float, float, int, float, float, int]


@kernel
def _profile(
    family: int, left: Sweep, right: Sweep, split: Split, theta: float
) -> tuple[float, float]:
    """The deviance of the blocks that θ clips, and by how much clipping raises their total."""
    total, weight, before, held_total, held_weight, after = split
    lost = raised = 0.0
    if held_weight > 0:
        lost = deviance(family, held_total, held_weight, theta)
        raised = held_weight * theta - held_total
    starts, totals, sizes = left
    while total > theta * weight:
        lost += deviance(family, total, weight, theta)
        raised += weight * theta - total
        total, weight, before = totals[before], sizes[before], starts[before]
    starts, totals, sizes = right  # swept from the far end, with sums negated
    while -totals[after] < theta * sizes[after]:
        lost += deviance(family, -totals[after], sizes[after], theta)
        raised += sizes[after] * theta + totals[after]
        after = starts[after]
    return lost, raised


@kernel
def _statistic(
    family: int, left: Sweep, right: Sweep, split: Split, n: float, trial: float
) -> tuple[float, float]:
    """2 log λ up to a constant, and the θ that it belongs to.

    For a density, clipping at `trial` = μθ gives the Lagrange multiplier μ in closed form.
    """
    lost, raised = _profile(family, left, right, split, trial)
    if family != DENSITY:
        return lost, trial
    multiplier = 1 + raised / n
    return lost - 2 * (raised - n * math.log(multiplier)), trial / multiplier


@kernel
def _end(
    family: int,
    left: Sweep,
    right: Sweep,
    split: Split,
    n: float,
    estimate: float,
    critical: float,
    limit: float,
) -> float:
    """Where the statistic reaches `critical` between the estimate and `limit`, or else `limit`."""
    base, _ = _statistic(family, left, right, split, n, estimate)
    goal = math.sqrt(critical)  # the root of the statistic is close to linear in θ
    inner, inner_miss, outer, outer_miss = estimate, -goal, limit, math.inf
    step = math.copysign(
        0.05 * (1.0 if family == GAUSSIAN else estimate or 1 / n), limit - estimate
    )
    theta, side = limit, 0
    for _ in range(300):
        if outer_miss < math.inf:
            trial = inner + (outer - inner) * inner_miss / (inner_miss - outer_miss)
        else:
            trial, step = inner + step, 3 * step
            if (outer - trial) * step <= 0:
                trial = outer + (inner - outer) / 8
        if trial in (inner, outer) or (family == DENSITY and trial > 1e7 * max(estimate, 1.0)):
            break
        value, theta = _statistic(family, left, right, split, n, trial)
        miss = math.sqrt(max(value - base, 0.0)) - goal
        if abs(miss) < 1e-11:
            break
        # Regula falsi, with the Illinois rule: halve the miss of an end that is kept twice.
        if miss < 0:
            inner, inner_miss, outer_miss = trial, miss, outer_miss / (2 if side < 0 else 1)
        else:
            outer, outer_miss, inner_miss = trial, miss, inner_miss / (2 if side > 0 else 1)
        side = -1 if miss < 0 else 1
    return theta


@kernel
def invert(
    family: int,
    sums: Floats,
    weights: Floats,
    left: Sweep,
    right: Sweep,
    starts: Integers,
    stops: Integers,
    shaved: Floats,
    estimates: Floats,
    critical: Floats,
) -> Floats:
    """Two rows: the ends of the interval at each point, for two rows of critical values.

    At point j the cells starts[j]:stops[j] are held at θ, and so is a weight shaved[j], which is
    taken from the cell before them if there is one.
    """
    cells, n = len(sums), 0.0
    for i in range(cells):
        n += sums[i] if family == DENSITY else weights[i]
    lowest = -math.inf if family == GAUSSIAN else 0.0
    highest = 1.0 if family == BINOMIAL else math.inf
    ends = np.empty((2, len(starts)))
    for j in range(len(starts)):
        start, stop = starts[j], stops[j]
        total, weight, before = 0.0, 0.0, 0
        if start > 0:
            total, weight, before = sums[start - 1], weights[start - 1] - shaved[j], start - 1
            while before > 0 and left[1][before] * weight >= total * left[2][before]:
                total, weight = total + left[1][before], weight + left[2][before]
                before = left[0][before]
        held_total, held_weight = (sums[start], weights[start]) if stop > start else (0.0, 0.0)
        split = total, weight, before, held_total, held_weight + shaved[j], cells - stop

        for end, limit in enumerate((lowest, highest)):
            # With no data to pull θ back on a side, the interval runs to the end of the range.
            if end == 0:
                unopposed = stop == 0 or (family != GAUSSIAN and total + held_total == 0)
            else:
                failures = (
                    held_weight - held_total + right[2][cells - stop] + right[1][cells - stop]
                )
                unopposed = (
                    failures == 0 if family == BINOMIAL else start == cells and shaved[j] == 0
                )
            if estimates[j] == limit or unopposed:
                ends[end, j] = limit
            else:
                goal = critical[end, j]
                ends[end, j] = _end(family, left, right, split, n, estimates[j], goal, limit)
    return ends
