"""How an answer is made to hold when the direction of rounding is not stated.

A test is run on one or more recordings, each of which has a direction, and reports the largest
p-value. The section "The direction" of docs/methods/recorded.md gives the reasons.
"""

import math
from dataclasses import replace

import numpy as np

from majorant.common.validity import warn
from majorant.recorded.recording import Recording
from majorant.recorded.tally import most_strays, number_of_values


def recordings_to_test(
    recording: Recording, *, may_cut_start: bool, fewest: int = 1
) -> list[Recording]:
    """Return recordings, each with one direction, whose largest p-value holds whichever it was.

    may_cut_start: whether a law that satisfies the null still does when its start is cut off.
    fewest: the number of values that the test needs.
    """
    if may_cut_start and recording.step and not recording.is_mode_stated:
        recordings = [as_rounded_up(recording)]
    else:
        recordings = under_each_direction(recording)
    if all(len(each.values) >= fewest for each in recordings):
        return recordings
    warn(
        "too few values lie beyond the first rounding interval to allow for any direction of "
        "rounding, so they were taken as rounded to nearest; state rounding_mode"
    )
    return [replace(recording, mode="nearest")]


def under_each_direction(recording: Recording) -> list[Recording]:
    """Return a copy for each direction that gives all but a few of the values that the best does.

    If the direction is stated, there is only that one.
    """
    counts = recording.distinct.counts
    impossible = {mode: counts[~recording.is_possible(mode)].sum() for mode in recording.modes}
    allowed = min(impossible.values()) + most_strays(len(recording.values))
    return [recording.under(mode) for mode in recording.modes if impossible[mode] <= allowed]


def as_rounded_up(recording: Recording) -> Recording:
    """Return the values above the first point of an even grid, taken as rounded up from there.

    Take whole days, with `low` at 0. The values 1, 2, … stand for the true values above 0, ½ or 1,
    by the direction. In each case they are the excess over that start, rounded up. So for a null
    that survives cutting off its start, one test without the zeros serves every direction.
    """
    grid = recording.grid
    assert grid is not None
    points, counts = recording.distinct
    first_position = math.ceil(grid.denoised_position(recording.low))
    is_kept = recording.positions > first_position
    remark = (
        f"Set aside {number_of_values(counts[~is_kept].sum())} of {points[0]:.6g}, whose rounding "
        "interval depends on the direction of rounding. State rounding_mode to keep that rounding "
        "interval."
    )
    is_low_on_grid = grid.holds(np.array(recording.low))
    low = recording.low if is_low_on_grid else grid.value(first_position)
    kept = recording.with_counts(np.where(is_kept, counts, 0), remark)
    return replace(kept, low=float(low), mode="up")
