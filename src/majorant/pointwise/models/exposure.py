"""The time that subjects spend at risk in each of the stretches from 0 that have given ends."""

from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats, Integers, lengths


class TimeSpent(NamedTuple):
    """For each stretch: the subjects who last through it, and the total time of those who leave in
    it. The two are kept apart, so that whole numbers of subjects cancel exactly."""

    through: Floats
    partly: Floats | float


def totals(stretches: Integers, values: Floats | None, count: int = 0) -> Floats:
    """Add up the values by the stretch of each. With no values, count them."""
    return np.bincount(stretches, values, count).astype(float)


def time_before(ends: Floats, moments: Floats, sizes: Floats | None = None) -> TimeSpent:
    """Return the time spent in each stretch by subjects who are followed from 0 to `moments`.

    Each moment is that of one subject, or with `sizes`, of that many.
    """
    stretches = ends[:-1].searchsorted(moments)
    gone_by_end = totals(stretches, sizes, len(ends)).cumsum()
    # This is each moment less the start of its stretch, worked in place to spare memory.
    inside = np.append(0, -ends[:-1])[stretches]
    inside += moments
    if sizes is not None:
        inside *= sizes
    through = gone_by_end[-1] - gone_by_end
    return TimeSpent(through=through, partly=totals(stretches, inside, len(ends)))


def exposure(ends: Floats, until_exit: TimeSpent, entry: Floats | None) -> Floats:
    """Return the time until the subjects' exits, less that until their entries."""
    through, partly = until_exit
    if entry is not None:
        until_entry = time_before(ends, entry)
        through, partly = through - until_entry.through, partly - until_entry.partly
    return through * lengths(ends) + partly


def exposure_correction(events: Floats, mean_at_risk: Floats) -> Floats:
    """Return the factor by which an exposure is too high if events are put at a stretch's middle.

    Events come earlier than that, the more so the more of them there are. The factor makes the rate
    −log(1 − q) for a share q of events, with half a survivor where there was none.
    """
    # With events at the middle, the rate over a stretch comes out as 2h = q / (1 − q/2). The true
    # one is −log(1 − q) = 2 atanh(h), so the factor is atanh(h) / h.
    half_rate = events / np.maximum(2 * mean_at_risk, events + 1e-300)
    capped = np.minimum(half_rate, events / (events + 1))
    series = 1 + half_rate**2 / 3  # It is the start of that of atanh(h) / h, and serves at h = 0.
    return np.maximum(series, np.arctanh(capped) / np.maximum(half_rate, 1e-300))
