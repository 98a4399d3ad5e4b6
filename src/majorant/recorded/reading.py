"""`read`: how a sample was recorded, from the sample itself and what the user has stated."""

import math

import numpy as np
from numpy.typing import NDArray

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.recorded import direction, heaping, scales, ties
from majorant.recorded.lattice import LAST_BITS, lattice, looks_continuous
from majorant.recorded.recording import NOT_STATED, Recording
from majorant.recorded.rules import REACH, Grids, Points

_MODES = (NOT_STATED, *REACH)
_NEGLIGIBLE = 0.02  # a grid with no ties is ignored below this share of the median gap
_FEW, _FEW_IN_ALL = 3, 0.08  # ties that may be accidents


def read(
    x: Floats,
    rounding: float | None = None,
    mode: str = NOT_STATED,
    *,
    low: float = -math.inf,
    high: float = math.inf,
) -> Recording:
    """x is sorted, and lies in [low, high]. A `rounding` of 0 says that it is exact.

    >>> days = read(np.array([1.0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 5]), low=0)
    >>> days.kind, days.rounding, days.ties, days.mode
    ('grid', 1.0, 7, 'up')
    """
    if mode is not NOT_STATED:
        checks.option(mode, "rounding_mode", _MODES)
    no_mass = np.zeros(len(x), bool)
    if rounding is None:
        if looks_continuous(x) and low < x[0] and x[-1] < high:
            return Recording(x, low, high, no_mass)
    elif (rounding := checks.number(rounding, "rounding", least=0)) == 0:
        repeated = int(np.count_nonzero(x[1:] == x[:-1]))
        return Recording(x, low, high, no_mass, repeated, stated=(True, True))

    points, counts, width, tolerance = _distinct(x, low, high, rounding)
    towers = ties.masses(counts)
    on_bound = (points == low) | (points == high)
    if rounding is None:
        kind, rule, towers = _explain(points, counts, towers, on_bound, width, tolerance)
    else:
        kind, rule = "grid", Grids.single(rounding, points[counts.argmax()])
    rounded = kind in ("grid", "mixed", "varying")

    merged = np.repeat(points, counts)
    x = x if np.array_equal(x, merged) else merged  # a copy of millions of values is worth sparing
    del merged
    # On a grid, a mass shares its cell with about as many ordinary values as the next cell holds.
    ordinary = np.where(towers, _beside(counts) * (kind == "grid"), counts)
    runs = np.column_stack([np.minimum(ordinary, counts), np.maximum(counts - ordinary, 0)])
    in_mass = np.repeat(np.tile([False, True], len(counts)), runs.ravel())

    spread, sizes = points[ordinary > 0], runs[ordinary > 0, 0]
    if not rounded:
        modes: tuple[str, ...] = ("nearest",)
    elif mode == NOT_STATED:
        even = rule.width if isinstance(rule, Grids) else None
        modes = direction.open_modes(spread, sizes, low, high, even)
    elif (mode == "up" and spread[0] == low) or (mode == "down" and spread[-1] == high):
        raise ValueError(
            f"rounding_mode is {mode!r}, but nothing between {low:g} and {high:g} rounds {mode} "
            f"to the value {low if mode == 'up' else high:g}"
        )
    else:
        modes = (mode,)
    stated, repeated = (rounding is not None, mode != NOT_STATED), len(x) - len(points)
    return Recording(x, low, high, in_mass, repeated, kind, rule, modes, stated)


def _distinct(
    x: Floats, low: float, high: float, stated: float | None
) -> tuple[Floats, Integers, float, float]:
    """The points of x once noise is merged, their counts, their grid or 0, and the noise."""
    firsts = np.flatnonzero(np.append(True, x[1:] != x[:-1]))
    gaps = np.diff(x[firsts])
    starts = firsts[np.append(True, gaps > LAST_BITS * np.abs(x[firsts[1:]]))]
    width, misfit = lattice(x[starts])
    if width:
        starts = firsts[np.append(True, gaps > width / 2)]
    elif len(starts) == 2 < len(x):
        width = x[-1] - x[0]
    counts = np.diff(np.append(starts, len(x)))
    points, tolerance = x[starts + counts // 2], (stated or width) * max(3 * misfit, 1e-6)
    for end, bound in (0, low), (-1, high):
        if abs(points[end] - bound) <= min(tolerance, 0.01 * width):
            points[end] = bound
    return points, counts, width, tolerance


def _beside(counts: Integers) -> Integers:
    padded = np.concatenate(([0], counts, [0]))
    return np.maximum(padded[:-2], padded[2:])


def _explain(
    points: Floats,
    counts: Integers,
    towers: NDArray[np.bool_],
    on_bound: NDArray[np.bool_],
    width: float,
    tolerance: float,
) -> tuple[str, Grids | Points | None, NDArray[np.bool_]]:
    """The kind of recording, its rule, and which of the towering points are masses."""
    if len(points) == 1:
        return "repeats" if counts[0] > 1 else "exact", None, towers
    if counts.max() > 1:
        if rule := scales.significant_figures(points, counts, width):
            return "varying", rule, towers & (rule.below == rule.above)
        if rule := scales.geometric(points, counts, width):
            return "varying", rule, towers
    # Heaps tower too, but none stands alone above all the others.
    alone = towers & (counts >= 3 * np.partition(counts, -2)[-2])
    plain = np.where(alone, _beside(counts), counts)
    mixed = _several_grids(points, plain, width, tolerance)
    if mixed and heaping.explains(mixed, points, plain):
        return "mixed", mixed, alone
    towers = alone if mixed else towers
    counts = np.where(towers, _beside(counts) if width else 1, counts)
    repeated, moved = counts.sum() - len(counts), (counts > 1) | (on_bound & ~towers)
    if mixed and repeated:
        return "varying", ties.local_steps(points, counts), towers
    if width and ties.grid_explains(points, counts, width):
        if moved.any() or width >= _NEGLIGIBLE * np.median(np.diff(points)):
            return "grid", Grids.single(width, points[0]), towers
    elif repeated > _FEW and ties.has_steps(points, counts):
        return "varying", ties.local_steps(points, counts), towers
    if not moved.any():
        return "exact", None, towers
    few = np.count_nonzero(counts > 1) <= _FEW or repeated <= _FEW_IN_ALL * counts.sum()
    kind = "stray" if few else "repeats"
    return kind, ties.narrow_steps(points, moved), towers


def _several_grids(
    points: Floats, counts: Integers, width: float, tolerance: float
) -> Grids | None:
    """Heaps on the grid of all the points; or, where that fails, the grid of the tied ones."""
    tied = points[counts > 1]
    if len(tied) == 0:
        return None
    grids = [(width, points[0]), *heaping.coarser_grids(points, counts, width)] if width else []
    if not width and len(tied) > 2:
        width, misfit = lattice(tied)
        if width and misfit < 1e-3:
            tolerance, places = width * max(3 * misfit, 1e-6), (points - tied[0]) / width
            on = np.abs(places - places.round()) * width <= tolerance
            grids = [(0.0, 0.0), (width, tied[0])]
            grids += heaping.coarser_grids(points[on], counts[on], width)
    rule = heaping.mixture(points, counts, grids, tolerance) if len(grids) > 1 else None
    return rule if rule and len(rule.widths) > 1 else None
