"""The values that could have been recorded, and the rounding interval that each stands for."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from majorant.common.arrays import Floats

# For each direction, the share of a step by which a rounding interval starts below its point.
SHARE_BELOW = {"nearest": 0.5, "down": 0.0, "up": 1.0}
# A position this close to a whole number differs from it by floating-point error alone. It is a
# judgement: far above the error of a few operations, and far below any real difference.
ARITHMETIC_NOISE = 1e-6


class RoundingIntervals(NamedTuple):
    """The `lower` and `upper` ends of some rounding intervals."""

    lower: Floats
    upper: Floats


@dataclass(frozen=True, eq=False)
class Grid:
    """A piecewise linear map between values and positions, through the given knots.

    The grid's points have whole positions. An even grid needs two knots, and one of `digits`
    significant figures has a knot at each power of ten. A value whose position is within
    `tolerance` of a whole number lies on the grid. Only an even grid has a `step`.

    >>> halves = Grid.even(step=0.5, anchor=10.0)
    >>> halves.position(11.5), halves.rounding_intervals(3, "down").upper.item()
    (np.float64(3.0), 12.0)
    """

    knot_positions: Floats
    knot_values: Floats
    tolerance: float = ARITHMETIC_NOISE
    digits: int = 0
    step: float | None = None

    @classmethod
    def even(cls, step: float, anchor: float, tolerance: float = ARITHMETIC_NOISE) -> "Grid":
        """Return the grid of the points anchor + k × step, for whole k."""
        return cls(
            knot_positions=np.array([0.0, 1.0]),
            knot_values=np.array([anchor, anchor + step]),
            tolerance=tolerance,
            step=step,
        )

    @classmethod
    def through(cls, points: Floats) -> "Grid":
        """Return the grid that has these sorted points, and no others between them."""
        return cls(knot_positions=np.arange(len(points), dtype=float), knot_values=points)

    def position(self, values: Any) -> Any:
        """Return the position of each value, which has a fraction if the value is off the grid."""
        if self.step is not None:
            return (values - self.knot_values[0]) / self.step
        return _extrapolate(values, self.knot_values, self.knot_positions)

    def value(self, positions: Any) -> Any:
        """Return the value at each position. This is the inverse of `position`."""
        if self.step is not None:
            return self.knot_values[0] + positions * self.step
        return _extrapolate(positions, self.knot_positions, self.knot_values)

    def denoised_position(self, values: Any) -> Any:
        """Return the position of each value, made exactly whole if the value lies on the grid."""
        positions = self.position(values)
        whole = np.rint(positions)
        with np.errstate(invalid="ignore"):  # A bound may be infinite.
            return np.where(np.abs(positions - whole) <= self.tolerance, whole, positions)

    def holds(self, values: Floats) -> Any:
        """Return, for each value, whether it lies on the grid."""
        positions = self.position(values)
        return np.abs(positions - np.rint(positions)) <= self.tolerance

    def recorded_position(self, true_values: Floats, mode: str) -> Floats:
        """Return the position of the point to which each true value is rounded."""
        positions = self.position(true_values)
        positions += SHARE_BELOW[mode]
        return np.floor(positions, out=positions)

    def rounding_intervals(self, positions: Floats, mode: str) -> RoundingIntervals:
        """Return the rounding intervals of the points at these positions."""
        starts = positions - SHARE_BELOW[mode]
        return RoundingIntervals(lower=self.value(starts), upper=self.value(starts + 1))


def _extrapolate(x: Any, knots: Floats, heights: Floats) -> Any:
    """Interpolate linearly, and continue the first and last segments beyond the knots."""
    segment = knots[1:-1].searchsorted(x)
    slopes = (heights[1:] - heights[:-1]) / (knots[1:] - knots[:-1])
    return heights[segment] + (x - knots[segment]) * slopes[segment]
