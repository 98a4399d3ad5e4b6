"""The grid that nearly all values lie on: an even one, or one of significant figures.

Each function takes the sorted distinct values, as `points`, and their `counts`.
"""

import math

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.recorded.grid import ARITHMETIC_NOISE, Grid
from majorant.recorded.lattice import GREATEST_MISFIT, lattice

# "A few" values are 2% of them, rounded up. Among under 20, an exception would be a pattern.
_STRAY_SHARE = 0.02
_FEWEST_FOR_A_STRAY = 20
_SAME_STEP = 1.05  # steps within this ratio are estimates of the same one
_MOST_FREQUENT = 3, 8, 24  # the numbers of values that propose a grid
_MOST_DIGITS = 6
_SINGLE_PRECISION = 1e-6  # the relative error of a value that was once stored in 32 bits
_COINCIDENCE = 2e-3  # the chance that values on an even grid look like significant figures
_MOST_POINTS = 2000  # that are searched for significant figures


def few(n: int) -> int:
    """How many of n values may be strays."""
    return math.ceil(_STRAY_SHARE * n) if n >= _FEWEST_FOR_A_STRAY else 0


def _holds_nearly_all(grid: Grid, points: Floats, counts: Integers) -> bool:
    """The most frequent value is not counted, since a point mass there would outvote the rest."""
    return bool(counts[~grid.holds(points)].sum() <= few(counts.sum() - counts.max()))


def even_grid(points: Floats, counts: Integers) -> Grid | None:
    """The widest even grid that holds nearly all values.

    A stray spoils the grid of any set that includes it. So grids are also proposed by each half of
    the points, and by the most frequent ones.
    """
    if len(points) == 2 and counts.sum() > 2:
        return Grid.even(points[1] - points[0], points[0])
    best = _grid_of(points)
    if best is not None and _needs_its_step(best, points, counts):
        return best
    half = len(points) // 2
    by_frequency = np.argsort(-counts, kind="stable")
    proposers = [points[:half], points[half:]]
    proposers += [points[np.sort(by_frequency[:size])] for size in _MOST_FREQUENT]
    for grid in map(_grid_of, proposers):
        if grid and _is_better(grid, best) and _holds_nearly_all(grid, points, counts):
            best = grid
    return best


def _grid_of(points: Floats) -> Grid | None:
    """The widest even grid that holds all of these."""
    step, misfit = lattice(points) if len(points) > 2 else (0.0, 0.0)
    return Grid.even(step, points[0], max(3 * misfit, ARITHMETIC_NOISE)) if step else None


def _needs_its_step(grid: Grid, points: Floats, counts: Integers) -> bool:
    """Whether the grid fits exactly, and too many values are a step apart for a wider one to."""
    is_adjacent = np.diff(grid.position(points)) < 1.5
    adjacent = np.minimum(counts[:-1], counts[1:])[is_adjacent].sum()
    return grid.tolerance == ARITHMETIC_NOISE and bool(adjacent > 2 * few(counts.sum()))


def _is_better(grid: Grid, other: Grid | None) -> bool:
    """Whether it is wider; or the same grid, without a stray that passed for noise in the other."""
    if other is None or not other.step or not grid.step:
        return True
    if grid.step > _SAME_STEP * other.step:
        return True
    return grid.step * _SAME_STEP > other.step and grid.tolerance < other.tolerance / 100


def stated_grid(points: Floats, counts: Integers, step: float) -> Grid:
    """The grid of a step that the user gave.

    A step such as 0.083 or 30 may be short for that of the values. If the values lie on no such
    grid, it is that of the step's multiples.
    """
    for tolerance in ARITHMETIC_NOISE, GREATEST_MISFIT:
        grid = Grid.even(step, points[counts.argmax()], tolerance)
        if _holds_nearly_all(grid, points, counts):
            return grid
    found = even_grid(points, counts)
    if found and found.step and 1 / _SAME_STEP < found.step / step < _SAME_STEP:
        return found
    return Grid.even(step, 0.0)


def significant_figures(points: Floats, counts: Integers, step: float) -> Grid | None:
    """The grid of the fewest significant figures that nearly all values have.

    `step` is that of an even grid which holds them, or 0. The unit may have been changed after
    rounding. Any one step then gives the factor, up to a power of ten, and the gaps beside the most
    frequent value are the likeliest to be one step.
    """
    fullest = counts.argmax()
    gaps_beside = np.diff(points[max(fullest - 1, 0) : fullest + 2])
    every = max(len(points) // _MOST_POINTS, 1)
    nonzero = points[::every] != 0
    sizes, counts = np.abs(points[::every][nonzero]), counts[::every][nonzero]
    factors = [1.0, step or 1.0, *gaps_beside]
    # Factors that differ by a power of ten are the same.
    by_mantissa = {round(math.log10(factor), 9) % 1: factor for factor in factors[::-1]}
    found = [
        (digits, factor)
        for factor in sorted(by_mantissa.values(), key=factors.index)
        if (digits := _fewest_digits(sizes / factor, counts, step / factor))
    ]
    if not found:
        return None
    digits, factor = min(found, key=lambda pair: pair[0])
    return _grid_of_figures(np.abs(points[points != 0]), digits, factor, step)


def _leading_place(sizes: Floats | float) -> Floats:
    """The power of ten of the first significant digit."""
    return 10 ** np.floor(np.log10(np.multiply(sizes, 1 + _SINGLE_PRECISION)))


def _fewest_digits(sizes: Floats, counts: Integers, step: float) -> int:
    """Only values whose last digit is coarser than the even `step` are evidence. 0 means none."""
    leading = _leading_place(sizes)
    for digits in range(1, _MOST_DIGITS + 1):
        last_place = leading / 10 ** (digits - 1)
        is_coarse = last_place > 1.5 * step
        if not is_coarse.any():
            break
        multiples = sizes / last_place
        noise = np.minimum(_SINGLE_PRECISION * multiples, 0.01)
        is_round = np.abs(multiples - np.rint(multiples)) <= noise
        total, strays = counts[is_coarse].sum(), counts[~is_round].sum()
        # One round value, however frequent, is more likely a cap.
        if strays > few(total) or np.count_nonzero(is_coarse & is_round) < 2:
            continue
        chance_of_round = max(step / last_place[is_coarse].min(), 0.02)
        if special.bdtrc(total - strays - 1, total, chance_of_round) < _COINCIDENCE:
            return digits
    return 0


def _grid_of_figures(sizes: Floats, digits: int, factor: float, step: float) -> Grid:
    """The steps are even from 0 to the first knot, and grow tenfold at each later one.

    Values may also have a last decimal place, as whole days do. That is then the finest step.
    """
    finest = _leading_place(sizes.min() / factor) / 10 ** (digits - 1)
    if step:
        finest = max(finest, _leading_place(step / factor))
    first_knot = finest * 10**digits
    decades = np.arange(max(math.ceil(math.log10(sizes.max() / factor / first_knot)), 0) + 2)
    values = factor * first_knot * 10.0**decades
    positions = 10**digits + 0.9 * 10**digits * decades
    return Grid(
        knot_positions=np.concatenate([-positions[::-1], positions]),
        knot_values=np.concatenate([-values[::-1], values]),
        tolerance=min(_SINGLE_PRECISION * 10**digits, 0.01),
        digits=digits,
    )
