"""What ties mean where one grid does not explain them: masses, uneven steps, or accidents."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.recorded.rules import Points

_NEAR = 6  # gaps on each side, from which a local step is read
_HOLE = 0.003  # the chance of one on a true grid
_TOWERS = 4  # a mass is at least this many times its neighbours


def masses(counts: Integers) -> NDArray[np.bool_]:
    """The points that tower over their neighbours, by more than chance or a steep slope would."""
    padded = np.concatenate(([0, 0], counts, [0, 0]))
    first, second = np.maximum(padded[1:-3], padded[3:-1]), np.maximum(padded[:-4], padded[4:])
    slope = np.maximum(first / np.maximum(second, 1), 1)
    towers = (first > 0) & (counts >= _TOWERS * np.maximum(first * slope, second))
    plain = ~towers
    for i in np.flatnonzero(towers):
        near = slice(max(i - 25, 0), i + 26)
        others = counts[near][plain[near]]
        repeating = 1 - 0.96 * len(others) / others.sum()
        towers[i] = len(counts) * repeating ** (counts[i] - 1) < 2e-3
    return towers


@kernel
def grid_explains(points: Floats, counts: Integers, width: float) -> bool:
    """On a true grid, two close values are adjacent twice as often as they are tied."""
    lone_ties, most = 0, 5 + math.log(len(points)) / math.log(3)
    for i in range(len(points)):
        before = i > 0 and points[i] - points[i - 1] < 1.5 * width
        after = i + 1 < len(points) and points[i + 1] - points[i] < 1.5 * width
        lone_ties = 0 if before or after else lone_ties + min(counts[i] - 1, 4)
        if lone_ties >= most:
            return False
    return True


@kernel
def _log_chances_empty(counts: Integers, steps: Floats) -> Floats:
    """That no value falls inside gaps of these many steps, for those with two full ends."""
    both_full = np.minimum(counts[1:], counts[:-1]) > 2
    return both_full * (counts[1:] + counts[:-1]) * np.log(2 / (1 + np.rint(steps)))


@kernel
def has_holes(points: Floats, counts: Integers, width: float) -> bool:
    log_chances = _log_chances_empty(counts, (points[1:] - points[:-1]) / width)
    return bool((log_chances < math.log(_HOLE / len(points))).any())


def _gaps_around(points: Floats, at: Integers) -> Floats:
    """A row for each point, of the gaps below and above it; NaN beyond the ends."""
    gaps = np.pad(np.diff(points), _NEAR, constant_values=np.nan)
    return sliding_window_view(gaps, 2 * _NEAR)[at]


def _least(gaps: Floats) -> Floats:
    return np.fmin.reduce(gaps, axis=1)


def has_steps(points: Floats, counts: Integers) -> bool:
    """Whether the gaps around ties repeat, as rounding makes them and chance does not."""
    tied = np.flatnonzero(counts[1:-1] > 1) + 1
    if len(tied) < 2:
        return counts.sum() > 3 * len(counts)
    gaps = _gaps_around(points, tied)
    adjacent = np.abs(np.log(gaps[:, _NEAR - 1] / gaps[:, _NEAR]))
    multiples = gaps[:, _NEAR - 2 : _NEAR + 2] / _least(gaps)[:, None]
    whole = ~(np.abs(multiples - multiples.round()) > 0.1).any(axis=1)
    least = np.sort(gaps, axis=1)
    twice = least[:, 1] < 1.15 * least[:, 0]
    regular = whole | twice | (adjacent < 0.1) | ((counts[tied] > 4) & (adjacent < 0.6))
    return bool(np.average(regular, weights=counts[tied] - 1) > 0.5)


def local_steps(points: Floats, counts: Integers) -> Points:
    """A gap is one step, unless the gaps on both sides show that it skips some."""
    gaps, around = np.diff(points), _gaps_around(points, np.arange(len(points)))
    before, after = around[:-1, :_NEAR], around[1:, _NEAR:]
    usual = np.fmax(_least(before), _least(after))
    crowded = counts[1:] + counts[:-1] >= 4
    in_line = crowded & (gaps < 1.8 * np.fmax(before[:, -1], after[:, 0]))
    too_full = _log_chances_empty(counts, gaps / usual) < math.log(_HOLE)
    steps = np.where((gaps > 1.5 * usual) & ~in_line & ~too_full, usual, gaps)
    growth = np.clip(steps[[0, -1]] / steps[[1, -2]], 1, 2) if len(steps) > 1 else np.ones(2)
    below, above = np.append(steps[0] * growth[0], steps), np.append(steps, steps[-1] * growth[1])
    return Points(points, below, above, float(np.median(np.repeat(above, counts))))


def narrow_steps(points: Floats, moved: NDArray[np.bool_]) -> Points:
    """For the points to be moved, the usual gap nearby."""
    gaps = _gaps_around(points, np.flatnonzero(moved))
    steps = np.nanquantile(gaps, 0.5, axis=1, method="lower")
    return Points(points[moved], steps, steps, float(np.median(steps)))
