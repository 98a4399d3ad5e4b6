"""The values that could have been recorded, and the cell that each stands for."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from majorant.common.arrays import Floats

# The share of a step by which a cell starts below its recorded value, in each direction.
SHARE_BELOW = {"nearest": 0.5, "down": 0.0, "up": 1.0}
ARITHMETIC_NOISE = 1e-6  # of a step


@dataclass(frozen=True, eq=False)
class Grid:
    """A piecewise linear map between values and positions, through the given knots.

    The grid's points have whole positions. An even grid needs two knots, and one of `digits`
    significant figures has a knot at each power of ten. A value whose position is within
    `tolerance` of a whole number lies on the grid.
    """

    knot_positions: Floats
    knot_values: Floats
    tolerance: float = ARITHMETIC_NOISE
    digits: int = 0
    step: float | None = None  # only an even grid has one

    @classmethod
    def even(cls, step: float, anchor: float, tolerance: float = ARITHMETIC_NOISE) -> "Grid":
        """The points anchor + k × step."""
        return cls(np.array([0.0, 1.0]), np.array([anchor, anchor + step]), tolerance, step=step)

    @classmethod
    def through(cls, points: Floats) -> "Grid":
        """The grid that has just these sorted points, and so no empty cell between them."""
        return cls(np.arange(len(points), dtype=float), points)

    def position(self, values: Any) -> Any:
        if self.step is not None:
            return (values - self.knot_values[0]) / self.step
        return _extrapolate(values, self.knot_values, self.knot_positions)

    def value(self, positions: Any) -> Any:
        if self.step is not None:
            return self.knot_values[0] + positions * self.step
        return _extrapolate(positions, self.knot_positions, self.knot_values)

    def denoised_position(self, values: Any) -> Any:
        """The position, which is made whole for a value that lies on the grid."""
        positions = self.position(values)
        whole = np.rint(positions)
        with np.errstate(invalid="ignore"):  # a bound may be infinite
            return np.where(np.abs(positions - whole) <= self.tolerance, whole, positions)

    def holds(self, values: Floats) -> Any:
        """Which of the values lie on the grid."""
        positions = self.position(values)
        return np.abs(positions - np.rint(positions)) <= self.tolerance

    def recorded_position(self, true_values: Floats, mode: str) -> Floats:
        """The position of the point to which each true value is rounded."""
        positions = self.position(true_values)
        positions += SHARE_BELOW[mode]
        return np.floor(positions, out=positions)

    def cells(self, positions: Floats, mode: str) -> tuple[Floats, Floats]:
        """The lower and upper ends of the cells of the points at these positions."""
        starts = positions - SHARE_BELOW[mode]
        return self.value(starts), self.value(starts + 1)


def _extrapolate(x: Any, knots: Floats, heights: Floats) -> Any:
    """Interpolate linearly, and continue the first and last segments beyond the knots."""
    segment = knots[1:-1].searchsorted(x)
    slopes = (heights[1:] - heights[:-1]) / (knots[1:] - knots[:-1])
    return heights[segment] + (x - knots[segment]) * slopes[segment]
