"""What the data around a point say about the law of 2 log λ there.

An upper limit rests on the cells to the right that it clips, and the flat stretch to the left that
can absorb their noise; a lower limit the other way round. For a steady slope the two are alike,
and the law is 𝔻. At an edge or the end of a plateau the clipped stretch is the longer, and the
statistic's mean grows as the log of the ratio. A cell that is large beside the clipped stretch
draws the law to χ². The constants were chosen on Gaussian sequences with slopes, kinks, plateaus
and grids, to give the shortest intervals that missed none of them over 6.5% of the time.
"""

import math

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.isotonic.pooling import Sweep
from majorant.pointwise.flatness import flat_weight
from majorant.pointwise.likelihood import BINOMIAL, GAUSSIAN

TRIAL_CRITICAL = 2.7
_LEAST_MEAN = 0.6  # that of 𝔻
_LOPSIDED = 25.0  # a ratio beyond which the level is not promised
_EDGE_SHARE, _EDGE_TIMES = 0.02, 20

# The causes for doubt.
_NONE, SKEWED, _PLATEAU, _EDGE = 0, 1, 2, 3


def no_risk(shape: int | tuple[int, int]) -> Integers:
    return np.full(shape, _NONE)


@kernel
def _events(family: int, running: Floats, reach: int, end: int) -> float:
    """The events that an upper limit rests on, or the failures that a lower one does.

    With few, the likelihood ratio's limit is too short. The survey takes it to about the mid-p one.
    """
    if family == GAUSSIAN or (end == 0 and family != BINOMIAL):
        return math.inf
    if end == 1:
        return running[reach, 0]
    return max(running[-1, 1] - running[reach, 1] - running[-1, 0] + running[reach, 0], 0.0)


@kernel
def survey(
    family: int,
    running: Floats,
    left: Sweep,
    right: Sweep,
    starts: Integers,
    stops: Integers,
    trial: Floats,
    dispersion: Floats,
) -> tuple[Floats, Integers, Integers, Integers]:
    """For each end of each trial interval, the statistic's mean and any cause for doubt; then the
    cells firsts:lasts that the two ends clip."""
    cells, points = len(running) - 1, len(starts)
    means, risks = np.full((2, points), _LEAST_MEAN), np.full((2, points), _NONE)
    firsts, lasts = np.empty(points, np.int64), np.empty(points, np.int64)
    for j in range(points):
        start, stop = starts[j], stops[j]
        first, after = start, cells - stop
        while first > 0 and left[1][first] > trial[0, j] * left[2][first]:
            first = left[0][first]
        while after > 0 and -right[1][after] < trial[1, j] * right[2][after]:
            after = right[0][after]
        firsts[j], lasts[j] = first, cells - after

        for end in range(2):
            inner, outer, side = (start, stop, 1) if end == 0 else (stop, start, -1)
            reach = first if end == 0 else cells - after
            clipped = abs(running[reach, 1] - running[inner, 1])
            nearest = min(max(start - (end == 0 and start == stop), 0), cells - 1)
            cell = running[nearest + 1, 1] - running[nearest, 1]
            coarse = 0.4 if stop > start else 0.1
            coarse *= cell / (cell + 0.25 * max(clipped - cell, 0.0))
            sparse = 0.7 / (1 + 1.5 * _events(family, running, reach, end) / dispersion[j])
            lopsided = 0.0
            if clipped > 0:
                flat, to_edge = flat_weight(family, running, inner, outer, side, dispersion[j])
                ratio = 1.55 * clipped / (flat + 1.2 * cell)
                lopsided = 1.2 * math.log(max(ratio, 1.0))
                if to_edge:  # the flat side is then seen whole, and needs less of a margin
                    lopsided = min(lopsided, 0.6 + lopsided / 2)
                if ratio > _LOPSIDED:
                    risks[end, j] = _EDGE if to_edge else _PLATEAU
            means[end, j] += coarse + max(sparse, lopsided)
    return means, risks, firsts, lasts


def worst_risks(times: Floats, rows: Floats, t: Floats, risks: Integers) -> Integers:
    """The gravest cause for doubt at each of `t`, in a fit to `rows` at the distinct `times`."""
    margin = max(math.ceil(min(_EDGE_SHARE * len(times), _EDGE_TIMES)) - 2, 0)
    outside = (t < times[margin]) | (t > times[-1 - margin])
    if outside.any() and len(rows) > max(len(times), _EDGE_TIMES):  # a few times may hold many
        low, high = np.partition(rows, [_EDGE_TIMES, -_EDGE_TIMES])[[_EDGE_TIMES, -_EDGE_TIMES]]
        outside &= (t < low) | (t > high)
    return np.where(outside, _EDGE, np.atleast_2d(risks).max(axis=0))


def complaints(t: Floats, worst: Integers) -> tuple[str, ...]:
    """What to warn of, from the gravest cause at each time."""
    if not worst.any():
        return ()
    places = {
        _EDGE: "near or beyond an edge of the data",
        _PLATEAU: "near the end of a plateau or beside a jump",
        SKEWED: "among too few responses for how skewed they are",
    }
    found = [f"{_some(t[worst == risk])} {at}" for risk, at in places.items() if risk in worst]
    return (
        f"{', and '.join(found)}. The answer is made more cautious there, but may not hold its "
        "level, and no option can mend that",
    )


def _some(t: Floats) -> str:
    if len(t) == 1:
        return f"the point {t[0]:g} lies"
    shown = ", ".join(f"{time:g}" for time in t[:3])
    return f"the points {shown}{f' and {len(t) - 3:,} more' * (len(t) > 3)} lie"
