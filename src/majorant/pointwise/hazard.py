"""A hazard rate: events over time at risk, in the stretches that end at given times."""

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.isotonic.pooling import pool_ties
from majorant.pointwise.cells import lengths
from majorant.pointwise.fit import MonotoneFit
from majorant.pointwise.likelihood import POISSON


def totals(cells: Integers, values: Floats | None, count: int = 0) -> Floats:
    return np.bincount(cells, values, count).astype(float)


def time_before(
    ends: Floats, moments: Floats, sizes: Floats | None = None
) -> tuple[Floats, Floats]:
    """For each stretch: how many subjects' moments lie beyond it, and the time from its start to
    those inside it. Kept apart, so that whole numbers of subjects cancel exactly."""
    cells = ends[:-1].searchsorted(moments)
    passed = totals(cells, sizes, len(ends)).cumsum()
    inside = np.append(0, -ends[:-1])[cells]
    inside += moments
    return passed[-1] - passed, totals(
        cells, inside if sizes is None else inside * sizes, len(ends)
    )


def exposure(ends: Floats, through: Floats, partly: Floats | float, entry: Floats | None) -> Floats:
    """`through` subjects last through each stretch and others spend `partly` in it, counting
    from time 0; but none is at risk before its entry."""
    if entry is not None:
        waiting, waited = time_before(ends, entry)
        through, partly = through - waiting, partly - waited
    return through * lengths(ends) + partly


def hazard_fit(
    ends: Floats, events: Floats, at_risk: Floats, n: int, increasing: bool
) -> MonotoneFit:
    """A stretch with no time `at_risk` joins the next that has some, or else the last."""
    kept = at_risk > 1e-12 * lengths(ends)
    if not kept.all():
        if not kept.any():
            raise ValueError("each time is zero or equals its entry, so nobody was ever at risk")
        joined = np.minimum(kept.cumsum() - kept, kept.sum() - 1)
        ends, events, at_risk = ends[kept], totals(joined, events), at_risk[kept]
    unit = 1 / ends[-1]
    cells = ends, events, at_risk * unit
    return MonotoneFit(
        "monotone_hazard", n, POISSON, increasing, *cells, unit=unit, looks_back=True
    )


def exact_hazard(
    times: Floats, events: Floats, entry: Floats | None, increasing: bool
) -> MonotoneFit:
    """From sorted times that are taken as exact."""
    n = len(times)
    ends, deaths, leaving = pool_ties(times, np.arange(n), events, np.ones(n)).copy()
    at_risk = exposure(ends, np.cumsum(leaving[::-1])[::-1], 0.0, entry)
    return hazard_fit(ends, deaths, at_risk, n, increasing)
