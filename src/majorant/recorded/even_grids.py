"""The even grid that holds all of a sample's values but a few strays.

Each function takes the sorted distinct values, as `points`, and their `counts`.
"""

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.recorded.grid import ARITHMETIC_NOISE, Grid
from majorant.recorded.lattice import GREATEST_MISFIT, find_lattice
from majorant.recorded.tally import most_strays

# All four are judgements.
# Two steps within this ratio of each other are estimates of the same step.
_SAME_STEP = 1.05
# A grid is sought among this many of the most frequent values, for each of these numbers.
_MOST_FREQUENT = 3, 8, 24
# A grid's tolerance is this many times the misfit of the values from which it was found.
_TOLERANCE_PER_MISFIT = 3
# Of two grids with one step, the second replaces the first if it fits this many times as closely.
_MUCH_CLOSER = 100


def find_even_grid(points: Floats, counts: Integers) -> Grid | None:
    """Return the widest even grid that holds nearly all values, if there is one.

    A stray spoils the grid of any set that includes it. So grids are also sought in subsets that
    may have none: each half of the points, and the most frequent ones.
    """
    if len(points) == 2 and counts.sum() > 2:
        return Grid.even(step=points[1] - points[0], anchor=points[0])
    best = _grid_holding_all(points)
    if best is not None and _cannot_be_wider(best, points, counts):
        return best

    half = len(points) // 2
    subsets = [points[:half], points[half:]]
    by_frequency = np.argsort(-counts, kind="stable")
    for size in _MOST_FREQUENT:
        subsets.append(points[np.sort(by_frequency[:size])])
    for subset in subsets:
        grid = _grid_holding_all(subset)
        if grid is None:
            continue
        if _is_better(grid, best) and _holds_nearly_all(grid, points, counts):
            best = grid
    return best


def stated_grid(points: Floats, counts: Integers, step: float) -> Grid:
    """Return the grid of a step that the user gave.

    The first choice is a grid of that step through the most frequent value. Failing that, the step
    may be short for the true one, as 0.083 is for 1/12. If the values lie on no such grid either,
    the grid is the multiples of the step.
    """
    for tolerance in ARITHMETIC_NOISE, GREATEST_MISFIT:
        grid = Grid.even(step, anchor=points[counts.argmax()], tolerance=tolerance)
        if _holds_nearly_all(grid, points, counts):
            return grid
    found = find_even_grid(points, counts)
    if found and found.step and 1 / _SAME_STEP < found.step / step < _SAME_STEP:
        return found
    return Grid.even(step, anchor=0.0)


def _grid_holding_all(points: Floats) -> Grid | None:
    """Return the widest even grid that holds all of three or more points, if there is one."""
    if len(points) < 3:
        return None
    lattice = find_lattice(points)
    if lattice is None:
        return None
    tolerance = max(_TOLERANCE_PER_MISFIT * lattice.misfit, ARITHMETIC_NOISE)
    return Grid.even(lattice.step, anchor=points[0], tolerance=tolerance)


def _holds_nearly_all(grid: Grid, points: Floats, counts: Integers) -> bool:
    """Return whether at most a few values lie off the grid.

    The most frequent value does not add to the allowance, since it may be a large point mass.
    """
    strays = counts[~grid.holds(points)].sum()
    return bool(strays <= most_strays(counts.sum() - counts.max()))


def _cannot_be_wider(grid: Grid, points: Floats, counts: Integers) -> bool:
    """Return whether the grid fits exactly, and too many values are a step apart for a wider one.

    Of two values a step apart, a wider grid makes one a stray. A stray can be in two such pairs.
    """
    is_adjacent = np.diff(grid.position(points)) < 1.5
    adjacent_pairs = np.minimum(counts[:-1], counts[1:])[is_adjacent].sum()
    fits_exactly = grid.tolerance == ARITHMETIC_NOISE
    return fits_exactly and bool(adjacent_pairs > 2 * most_strays(counts.sum()))


def _is_better(grid: Grid, other: Grid | None) -> bool:
    """Return whether `grid` is wider than `other`, or has the same step and a much closer fit.

    The second happens when a stray passed for noise in `other`.
    """
    if other is None or not other.step or not grid.step:
        return True
    if grid.step > _SAME_STEP * other.step:
        return True
    has_same_step = grid.step * _SAME_STEP > other.step
    return has_same_step and grid.tolerance < other.tolerance / _MUCH_CLOSER
