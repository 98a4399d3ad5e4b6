"""Real data made fit for a spacings test: in standard units, and with any rounding undone."""

import math
from dataclasses import dataclass

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats

# Where a rounded value's cell starts, in widths below it.
MODES = {"nearest": 0.5, "down": 0.0, "up": 1.0}


@dataclass(frozen=True)
class _Grid:
    """The values `anchor` + a multiple of `width`. No cell reaches below `floor`."""

    width: float
    anchor: float
    mode: str
    floor: float

    def spread(self, x: Floats, rng: np.random.Generator) -> Floats:
        """Move each value to a uniform place in its cell, and sort."""
        high = x + (1 - MODES[self.mode]) * self.width
        low = np.maximum(high - self.width, self.floor)
        return np.sort(high - (high - low) * rng.random(len(x)))

    def round(self, x: Floats) -> Floats:
        steps = np.floor((x - self.anchor) / self.width + MODES[self.mode])
        return self.anchor + self.width * steps


@dataclass(frozen=True)
class Prepared:
    """`x` is sorted and distinct, in the units (value − origin) / unit."""

    x: Floats
    origin: float
    unit: float
    ties: int
    grid: _Grid | None

    @property
    def rounding(self) -> float | None:
        return self.grid.width * self.unit if self.grid else None

    def as_recorded(self, resample: Floats, rng: np.random.Generator) -> Floats:
        """Put a resample through what the data went through, so that the test keeps its level."""
        return self.grid.spread(self.grid.round(resample), rng) if self.grid else resample


def _without_float_noise(x: Floats) -> Floats:
    """Make ties of sorted values that differ only as 0.1 + 0.2 differs from 0.3."""
    is_new = np.append(True, np.diff(x) > 4 * np.spacing(np.abs(x[1:])))
    return x[is_new][np.cumsum(is_new) - 1]


def _apparent_width(x: Floats, floor: float) -> float:
    """The spacing of the grid that x lie on; off a grid, the usual gap beside a tie."""
    values, counts = np.unique(x, return_counts=True)
    gaps = np.diff(values)
    for parts in range(1, 11):
        steps = gaps * parts / gaps.min()
        if steps.max() < 1e6 and np.abs(steps - steps.round()).max() < 0.01:
            return float(gaps.sum() / steps.round().sum())
    crowded = (counts > 1) | (values == floor)
    return float(np.median(gaps[crowded[1:] | crowded[:-1]]))


def prepare(
    values: Floats, floor: float, width: float | None, mode: str, rng: np.random.Generator
) -> Prepared:
    """`floor` is where the support starts, and `width` the rounding if the user has stated it."""
    checks.option(mode, "rounding_mode", MODES)
    x = _without_float_noise(np.sort(values))
    ties = int(np.count_nonzero(np.diff(x) == 0))
    if x[0] == x[-1]:
        raise ValueError("x needs at least two distinct values")
    origin = floor if math.isfinite(floor) else float(x[len(x) // 2])
    unit = float((np.abs(x - origin) / len(x)).sum())
    standard = (x - origin) / unit

    degenerate = ties > 0 or x[0] == floor
    if width is None:
        width = _apparent_width(x, floor) if degenerate else 0.0
    if checks.number(width, "rounding", least=0) == 0:
        if degenerate:
            raise ValueError("x has ties or zeros, which make the statistic infinite at rounding=0")
        return Prepared(standard, origin, unit, ties, None)
    if x[0] == floor and mode == "up":
        raise ValueError(f"x has the value {floor:g}, to which nothing in the support rounds up")
    grid = _Grid(width / unit, float(standard[0]), mode, (floor - origin) / unit)
    return Prepared(grid.spread(standard, rng), origin, unit, ties, grid)
