"""What a hazard and a density share when their values are rounded.

The values are counted in their rounding intervals, once for each direction that is possible.
"""

from collections.abc import Sequence

import numpy as np

from majorant.common.arrays import Floats
from majorant.pointwise.fit import MonotoneFit
from majorant.pointwise.paper.groups import Groups
from majorant.pointwise.rounded.envelope import RoundedFit
from majorant.recorded.grid import SHARE_BELOW, Grid
from majorant.recorded.notes import notes_on
from majorant.recorded.recording import Recording
from majorant.recorded.validity import UNEVEN_TIES

# Rounding that ties under this share of the values changes no interval by much. It is a judgement,
# whose effect the rounded hazards and densities of the study `levels` measure.
_FEW_TIES = 0.2


def is_coarse(recording: Recording) -> bool:
    """Return whether the rounding must be allowed for.

    Unless it is stated, it is passed over while few values are tied, and none often.
    """
    if recording.grid is None:
        return recording.has_unexplained_ties and len(recording.positions) > 1
    if recording.is_width_stated or recording.is_mode_stated:
        return True
    points, counts = recording.distinct
    counts = counts[~np.isin(points, recording.masses)]
    n = counts.sum()
    # A level of the fit holds about n^(2/3) values, and so has a noise of about n^(1/3).
    return bool(n - len(counts) > _FEW_TIES * n or counts.max() > max(n ** (1 / 3), 2))


def tie_warnings(recording: Recording) -> tuple[str, ...]:
    """Return a warning if values are tied where no continuous law would tie them.

    A heap of values that were rounded to 0 is no point mass, since a falling function may be that
    steep there.
    """
    if not recording.ties or (recording.is_width_stated and recording.grid is None):
        return ()
    if recording.has_unexplained_ties or recording.has_uneven_counts:
        return (UNEVEN_TIES,)
    masses = recording.masses[recording.masses > (recording.step or -1.0)]
    if len(masses):
        return (
            f"the values have a point mass at {masses[0]:g}, where the function is infinite and so "
            "not monotone. No option can mend that",
        )
    return ()


def rounding_intervals(recording: Recording, mode: str) -> tuple[Floats, Floats]:
    """Return the ends of the groups under one direction, and each distinct value's midpoint.

    The groups are the rounding intervals that hold values, and the empty stretches between them.
    Zeros that were rounded up have no interval, and are counted in the first.
    """
    grid = recording.grid or Grid.through(recording.distinct.points)
    # The work is in positions on the grid, where every rounding interval has the length 1.
    starts = recording.positions - SHARE_BELOW[mode]
    zero = grid.denoised_position(0.0)
    starts = np.where(starts + 1 > zero, starts, starts + 1)
    edges = np.union1d(starts, starts + 1)
    midpoints = (np.maximum(grid.value(starts), 0) + grid.value(starts + 1)) / 2
    return grid.value(edges[edges > zero]), midpoints


def joined(versions: Sequence[Groups], recording: Recording) -> MonotoneFit:
    """Return the fit that allows for each of these versions of the data."""
    notes = notes_on(recording, "counted in their rounding intervals")
    if not recording.is_mode_stated:
        notes += (
            "The estimate takes them as rounded to nearest, and the intervals allow for any "
            "direction; stating rounding_mode would narrow them.",
        )
    return RoundedFit(versions[0], notes=notes, versions=tuple(map(MonotoneFit, versions)))
