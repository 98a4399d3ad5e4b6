"""Why an interval may miss its level even under the default's law, and what is said of that."""

import math
from enum import IntEnum

import numpy as np

from majorant.common.arrays import Floats, Integers

# The edges of the data are about the outer 2% of the times at each end, and under 20 of them. That
# is a judgement, whose effect the designs of `levels` at 90% and 99% of the range measure.
_EDGE_SHARE, _EDGE_TIMES = 0.02, 20
_TIMES_NAMED = 3  # A warning lists this many times, and counts the rest.


class Risk(IntEnum):
    """A graver risk has a higher number."""

    NONE = 0
    SKEWED = 1
    PLATEAU = 2
    EDGE = 3


_PLACES = {
    Risk.EDGE: "near or beyond an edge of the data",
    Risk.PLATEAU: "near the end of a plateau or beside a jump",
    Risk.SKEWED: "among too few responses for how skewed they are",
}


def no_risk(shape: int | tuple[int, int]) -> Integers:
    return np.zeros(shape, np.int64)


def gravest_risks(times: Floats, rows: Floats, t: Floats, risks: Integers) -> Integers:
    """Return the gravest risk at each of `t`: one of its `risks`, or that it lies at an edge.

    `times` are the fit's distinct times, and `rows` the time of each observation.
    """
    # This many distinct times at each end are at the edge, and so is all beyond them.
    margin = max(math.ceil(min(_EDGE_SHARE * len(times), _EDGE_TIMES)) - 2, 0)
    is_at_edge = (t < times[margin]) | (t > times[-1 - margin])
    if is_at_edge.any() and len(rows) > max(len(times), _EDGE_TIMES):
        # With ties, the few outer times may hold observations enough.
        ranks = [_EDGE_TIMES, -_EDGE_TIMES]
        low, high = np.partition(rows, ranks)[ranks]
        is_at_edge &= (t < low) | (t > high)
    return np.where(is_at_edge, Risk.EDGE.value, np.atleast_2d(risks).max(axis=0))


def describe(t: Floats, gravest: Integers) -> tuple[str, ...]:
    """Return the warning for these times, if any of them has a risk."""
    if not gravest.any():
        return ()
    clauses = [
        f"{_points_lie(t[gravest == risk])} {place}"
        for risk, place in _PLACES.items()
        if risk in gravest
    ]
    return (
        f"{', and '.join(clauses)}. The answer is made more cautious there, but may not hold its "
        "level, and no option can mend that",
    )


def _points_lie(t: Floats) -> str:
    if len(t) == 1:
        return f"the point {t[0]:g} lies"
    listed = ", ".join(f"{time:g}" for time in t[:_TIMES_NAMED])
    if len(t) > _TIMES_NAMED:
        listed += f" and {len(t) - _TIMES_NAMED:,} more"
    return f"the points {listed} lie"
