"""How a sample was recorded, from the sample itself and from what the user has stated."""

import math
from dataclasses import replace

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.recorded.even_grids import find_even_grid, stated_grid
from majorant.recorded.grid import SHARE_BELOW, Grid
from majorant.recorded.lattice import LAST_BITS, looks_continuous
from majorant.recorded.recording import NOT_STATED, Recording
from majorant.recorded.significant_figures import find_grid_of_figures
from majorant.recorded.tally import Tally, most_strays, number_of_values, tally
from majorant.recorded.uneven_counts import are_mostly_isolated

# This share of a step sends a stray halfway between two points to the upper one, in any unit.
_TIE_BREAK = 1e-9
# A grid with no ties is ignored if its step is below this share of the median gap. A judgement.
_NEGLIGIBLE_STEP = 0.02


def check_stated(rounding: float | None, mode: str) -> float | None:
    """Check a user's `rounding` and `rounding_mode`, and return the first as a float."""
    checks.option(mode, "rounding_mode", [NOT_STATED, *SHARE_BELOW])
    if rounding is None:
        return None
    return checks.number(rounding, "rounding", least=0)


def detect_recording(
    x: Floats,
    rounding: float | None = None,
    mode: str = NOT_STATED,
    *,
    low: float = -math.inf,
    high: float = math.inf,
) -> Recording:
    """Return the sorted sample x with its grid, its ties and its point masses.

    rounding: the width that the user stated, if any. A width of 0 says that x is exact.
    mode: the direction that the user stated, if any. It is never inferred.
    low, high: the bounds of the true values.

    >>> days = detect_recording(np.array([1.0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 5]), low=0)
    >>> days.rounding, days.ties, days.modes
    (1.0, 7, ('nearest', 'down', 'up'))
    """
    rounding = check_stated(rounding, mode)
    without_grid = Recording(x, low=low, high=high, mode=mode, is_width_stated=rounding is not None)
    if rounding == 0:
        return replace(without_grid, ties=int(np.count_nonzero(x[1:] == x[:-1])))
    if rounding is None and looks_continuous(x):
        return without_grid

    points, counts = _merge_near_ties(tally(x))
    grid = stated_grid(points, counts, rounding) if rounding else _find_grid(points, counts)
    if grid is not None:
        recording = _move_to_grid(without_grid, grid, points, counts)
        if recording.is_width_stated or not _is_spurious(recording):
            _check_direction(recording)
            return recording
    return _with_tally(without_grid, points, counts)


def _merge_near_ties(distinct: Tally) -> Tally:
    """Count values that differ only in their last bits, such as 0.1 + 0.2 and 0.3, as one."""
    points, counts = distinct
    is_new = np.append(True, np.diff(points) > LAST_BITS * np.abs(points[1:]))
    return Tally(points=points[is_new], counts=np.add.reduceat(counts, np.flatnonzero(is_new)))


def _find_grid(points: Floats, counts: Integers) -> Grid | None:
    """Return a grid of significant figures if tied values show one, or else any even grid."""
    if len(points) == 1:
        return None
    even = find_even_grid(points, counts)
    if counts.max() == 1:
        return even
    step = even.step if even and even.step else 0.0
    return find_grid_of_figures(points, counts, step) or even


def _with_tally(recording: Recording, points: Floats, counts: Integers) -> Recording:
    """Return the recording with these distinct values and counts in place of its own."""
    values = points.repeat(counts)
    if np.array_equal(values, recording.values):  # A copy of millions of values is worth sparing.
        values = recording.values
    return recording.with_values(values)


def _move_to_grid(recording: Recording, grid: Grid, points: Floats, counts: Integers) -> Recording:
    """Merge values that differ by noise, and round each stray as the other values were rounded."""
    is_stray = ~grid.holds(points)
    # A value on the grid goes to the nearest point, whatever the direction.
    share_below = np.where(is_stray, SHARE_BELOW[recording.mode_or_nearest], SHARE_BELOW["nearest"])
    positions = np.floor(grid.position(points) + share_below + _TIE_BREAK)
    # Only strays take the grid's own arithmetic, so that a recorded 0.3 stays exactly 0.3.
    values = np.where(is_stray, grid.value(positions), points)
    starts = np.flatnonzero(np.append(True, np.diff(positions) > 0))

    recording = replace(recording, grid=grid)
    if is_stray.any():
        strays = number_of_values(counts[is_stray].sum())
        recording = replace(recording, remarks=(f"Moved {strays} from between the grid's points.",))
    return _with_tally(recording, values[starts], np.add.reduceat(counts, starts))


def _is_spurious(recording: Recording) -> bool:
    """Return whether the grid is far too fine to have caused any ties, or to matter without them.

    A point mass counts as one value here, since no grid explains it.
    """
    points, counts = recording.distinct
    if len(points) == 1:
        return True
    ordinary_counts = np.where(recording.is_mass(), 1, counts)
    if ordinary_counts.max() == 1:
        median_gap = np.median(np.diff(recording.positions))
        return bool(median_gap > 1 / _NEGLIGIBLE_STEP)
    return are_mostly_isolated(recording.positions, ordinary_counts)


def _check_direction(recording: Recording) -> None:
    """Refuse a stated direction that cannot give the values, a few strays and any masses apart."""
    if not recording.is_mode_stated:
        return
    points, counts = recording.distinct
    impossible = ~recording.is_possible(recording.mode) & ~recording.is_mass()
    if counts[impossible].sum() > most_strays(counts.sum()):
        raise ValueError(
            f"rounding_mode is {recording.mode!r}, but nothing between {recording.low:g} and "
            f"{recording.high:g} rounds {recording.mode} to the value {points[impossible][0]:g}"
        )
