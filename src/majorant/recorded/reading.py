"""`read`: how a sample was recorded, from the sample itself and what the user has stated."""

import math
from dataclasses import replace

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.recorded import detection, ties
from majorant.recorded.grid import SHARE_BELOW, Grid
from majorant.recorded.lattice import LAST_BITS, looks_continuous
from majorant.recorded.recording import NOT_STATED, Recording, counted, runs

_TIE = 1e-9  # a stray halfway between two points goes to the upper, in any unit
_NEGLIGIBLE_STEP = 0.02  # a grid with no ties is ignored below this share of the median gap


def check_stated(rounding: float | None, mode: str) -> float | None:
    """Check a user's `rounding` and `rounding_mode`, and return the first as a float."""
    checks.option(mode, "rounding_mode", [NOT_STATED, *SHARE_BELOW])
    return None if rounding is None else checks.number(rounding, "rounding", least=0)


def read(
    x: Floats,
    rounding: float | None = None,
    mode: str = NOT_STATED,
    *,
    low: float = -math.inf,
    high: float = math.inf,
) -> Recording:
    """x is sorted, and its true values lie in [low, high]. A `rounding` of 0 says that it is exact.

    >>> days = read(np.array([1.0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 5]), low=0)
    >>> days.rounding, days.ties, days.modes
    (1.0, 7, ('nearest', 'down', 'up'))
    """
    rounding = check_stated(rounding, mode)
    exact = Recording(x, low, high, mode=mode, is_width_stated=rounding is not None)
    if rounding == 0:
        return replace(exact, ties=int(np.count_nonzero(x[1:] == x[:-1])))
    if rounding is None and looks_continuous(x):
        return exact

    points, counts = _merge_last_bits(*runs(x))
    grid = (
        detection.stated_grid(points, counts, rounding) if rounding else _find_grid(points, counts)
    )
    if grid is not None:
        recording = _on_grid(exact, grid, points, counts)
        if rounding or not _is_spurious(recording):
            _check_mode(recording)
            return recording
    return _with_values(exact, points, counts)


def _merge_last_bits(points: Floats, counts: Integers) -> tuple[Floats, Integers]:
    is_new = np.append(True, np.diff(points) > LAST_BITS * np.abs(points[1:]))
    return points[is_new], np.add.reduceat(counts, np.flatnonzero(is_new))


def _find_grid(points: Floats, counts: Integers) -> Grid | None:
    if len(points) == 1:
        return None
    even = detection.even_grid(points, counts)
    if counts.max() == 1:
        return even
    step = even.step if even and even.step else 0.0
    return detection.significant_figures(points, counts, step) or even


def _with_values(recording: Recording, points: Floats, counts: Integers) -> Recording:
    values = points.repeat(counts)
    if np.array_equal(values, recording.values):  # a copy of millions of values is worth sparing
        values = recording.values
    return recording.with_values(values)


def _on_grid(recording: Recording, grid: Grid, points: Floats, counts: Integers) -> Recording:
    """Merge values that differ by noise, and move each stray to the point of its cell."""
    share_below = SHARE_BELOW[recording.mode_or_nearest]
    is_stray = ~grid.holds(points)
    positions = np.floor(grid.position(points) + np.where(is_stray, share_below, 0.5) + _TIE)
    # A point keeps a value that it was recorded as, unless only strays were moved to it.
    values = np.where(is_stray, grid.value(positions), points)
    starts = np.flatnonzero(np.append(True, np.diff(positions) > 0))
    remarks = []
    if is_stray.any():
        remarks.append(f"Moved {counted(counts[is_stray].sum())} from between the grid's points.")
    recording = replace(recording, grid=grid, remarks=tuple(remarks))
    return _with_values(recording, values[starts], np.add.reduceat(counts, starts))


def _is_spurious(recording: Recording) -> bool:
    """Whether the grid says nothing of the ties: there are none, or it is far too fine for them."""
    points, counts = recording.distinct
    if len(points) == 1:
        return True
    ordinary = np.where(np.isin(points, recording.masses), 1, counts)
    if ordinary.max() == 1:
        return bool(np.median(np.diff(recording.positions)) > 1 / _NEGLIGIBLE_STEP)
    return ties.are_mostly_isolated(recording.positions, ordinary)


def _check_mode(recording: Recording) -> None:
    """A stated direction may fail to give a few strays or a point mass, but no more."""
    if not recording.is_mode_stated:
        return
    points, counts = recording.distinct
    impossible = ~recording.is_possible(recording.mode) & ~np.isin(points, recording.masses)
    if counts[impossible].sum() > detection.few(counts.sum()):
        raise ValueError(
            f"rounding_mode is {recording.mode!r}, but nothing between {recording.low:g} and "
            f"{recording.high:g} rounds {recording.mode} to the value {points[impossible][0]:g}"
        )
