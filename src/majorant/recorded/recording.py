"""A sample together with how it was recorded."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from majorant.common.arrays import Floats, Integers
from majorant.recorded import uneven_counts
from majorant.recorded.grid import SHARE_BELOW, Grid, RoundingIntervals
from majorant.recorded.placement import even_fractions
from majorant.recorded.point_masses import find_point_masses, larger_neighbour
from majorant.recorded.tally import Tally, most_strays, number_of_values, tally

NOT_STATED = "not stated"
# These follow the word "rounded" or "rounding" in a note.
DIRECTION_IN_WORDS = {"nearest": "to nearest", "down": "down", "up": "up"}

# Both are judgements.
# Values within this share of a step are one point, since the step may come from noisy values.
_SAME_POINT = 0.01
# Even a small sample may have this many ties by accident.
_ACCIDENTAL_TIES = 3


@dataclass(frozen=True, eq=False)
class Recording:
    """Sorted `values`, whose true values lie between `low` and `high`.

    grid: the one that they all lie on, if there is one. Strays have been moved to it.
    mode: the direction of rounding, which may be NOT_STATED.
    is_width_stated: whether the user gave `rounding`. With no grid, the values are then exact.
    ties: how many values repeat another.
    masses: the values at which there is a point mass.
    remarks: sentences on the values that were moved or set aside.
    """

    values: Floats
    low: float = -math.inf
    high: float = math.inf
    grid: Grid | None = None
    mode: str = NOT_STATED
    is_width_stated: bool = False
    ties: int = 0
    masses: Floats = field(default_factory=lambda: np.empty(0))
    remarks: tuple[str, ...] = ()

    # The values and their grid

    @cached_property
    def distinct(self) -> Tally:
        """The values without repeats, and their counts."""
        return tally(self.values)

    @cached_property
    def positions(self) -> Floats:
        """The position of each distinct value on the grid. With no grid, it is the value's rank."""
        points = self.distinct.points
        if self.grid is None:
            return np.arange(len(points), dtype=float)
        return np.rint(self.grid.position(points))

    @property
    def step(self) -> float | None:
        """The step of the grid, if there is one and it is even."""
        return self.grid.step if self.grid else None

    @property
    def digits(self) -> int:
        """The number of significant figures, or 0 if the values were not rounded in that way."""
        return self.grid.digits if self.grid else 0

    @cached_property
    def rounding(self) -> float | None:
        """The width of a rounding interval. With significant figures, it is the median value's."""
        if self.grid is None or self.step is not None:
            return self.step
        median = self.values[len(self.values) // 2]
        lower, upper = self.grid.rounding_intervals(np.rint(self.grid.position(median)), "down")
        return float(upper - lower)

    @property
    def steps_below(self) -> float:
        """The steps from `low` up to the lowest value. If no value is negative, 0 is a bound."""
        assert self.grid is not None
        low = max(self.low, 0.0) if self.values[0] >= 0 else self.low
        return float(self.positions[0] - self.grid.denoised_position(low))

    # The direction and the rounding intervals

    @property
    def is_mode_stated(self) -> bool:
        return self.mode != NOT_STATED

    @property
    def mode_or_nearest(self) -> str:
        return self.mode if self.is_mode_stated else "nearest"

    @property
    def modes(self) -> tuple[str, ...]:
        """The directions under which an answer must hold."""
        return (self.mode,) if self.is_mode_stated else tuple(SHARE_BELOW)

    @cached_property
    def rounding_intervals(self) -> RoundingIntervals:
        """The rounding interval of each distinct value, cut off at the bounds.

        With no grid, an interval reaches halfway to the values on each side.
        """
        if self.grid is None:
            grid = Grid.through(self.distinct.points)
            lower, upper = grid.rounding_intervals(self.positions, "nearest")
        else:
            lower, upper = self.grid.rounding_intervals(self.positions, self.mode_or_nearest)
        return RoundingIntervals(lower.clip(self.low, self.high), upper.clip(self.low, self.high))

    def is_possible(self, mode: str) -> NDArray[np.bool_]:
        """Return which distinct values this direction can give, from true values within the bounds.

        No positive lifetime is rounded up to 0, for example.
        """
        if self.grid is None:
            return np.ones(len(self.positions), bool)
        starts = self.positions - SHARE_BELOW[mode]
        low, high = self.grid.denoised_position(np.array([self.low, self.high]))
        return (starts + 1 > low) & (starts < high)

    def placed_evenly(self) -> Floats:
        """Return the values, placed evenly in their rounding intervals."""
        if self.grid is not None:
            lower, upper = self.rounding_intervals
        elif len(self.distinct.points) == 1:
            return self.values
        else:
            lower, upper = self._intervals_that_part_ties()
        counts = self.distinct.counts
        placed = even_fractions(self.values)
        placed *= (upper - lower).repeat(counts)
        placed += lower.repeat(counts)
        return placed

    def _intervals_that_part_ties(self) -> RoundingIntervals:
        """Return intervals for values on no grid, of which only ties and those on a bound move.

        Each reaches halfway to the next values, and if ties are few, no more than the median gap.
        """
        points, counts = self.distinct
        lower, upper = self.rounding_intervals
        reach = math.inf if self.has_unexplained_ties else np.median(np.diff(points))
        moves = (counts > 1) | (points == self.low) | (points == self.high)
        return RoundingIntervals(
            lower=np.where(moves, np.maximum(lower, points - reach), points),
            upper=np.where(moves, np.minimum(upper, points + reach), points),
        )

    # Ties that rounding does not explain

    def is_mass(self) -> NDArray[np.bool_]:
        """Return which distinct values are point masses."""
        return np.isin(self.distinct.points, self.masses)

    @property
    def has_unexplained_ties(self) -> bool:
        """Whether more than a few values are tied, outside any point mass and with no grid."""
        if self.grid or self.is_width_stated or not self.ties:
            return False
        repeats = (self.distinct.counts - 1)[~self.is_mass()].sum()
        return bool(repeats > max(_ACCIDENTAL_TIES, most_strays(len(self.values))))

    @cached_property
    def has_uneven_counts(self) -> bool:
        """Whether the counts along the grid show a pile at an end, a hole, heaps or a zigzag."""
        if self.grid is None or not self.ties:
            return False
        points, counts = self.distinct
        by_step = uneven_counts.counts_by_step(self.positions, counts)
        # A pile could stand for the values beyond it only if there is room for some.
        if self.steps_below > 1 and uneven_counts.starts_with_pile(by_step):
            return True
        steps_above = self.grid.denoised_position(self.high) - self.positions[-1]
        if steps_above > 1 and uneven_counts.starts_with_pile(by_step[::-1]):
            return True
        in_steps = np.rint(points / self.step) if self.step else self.positions
        return (
            uneven_counts.has_hole(self.positions, counts)
            or uneven_counts.has_heaps(in_steps, counts)
            or uneven_counts.has_zigzag(by_step)
        )

    # Changed copies

    def with_values(self, values: Floats) -> Self:
        """Return a copy with other sorted values, whose ties and point masses are found anew."""
        points, counts = tally(values)
        masses = points[find_point_masses(counts)]
        if self.step:
            # A density may be very steep near 0, so the first point above 0 is never a mass.
            masses = masses[np.abs(masses / self.step - 1) > _SAME_POINT]
        return replace(self, values=values, ties=len(values) - len(points), masses=masses)

    def with_counts(self, kept: Integers, remark: str | None = None) -> Self:
        """Return a copy that keeps so many of each distinct value, and remarks on any loss."""
        points, counts = self.distinct
        if np.array_equal(kept, counts):
            return self
        remarks = (*self.remarks, remark) if remark else self.remarks
        untouched = points[kept == counts]
        masses = self.masses[np.isin(self.masses, untouched)]
        return replace(self, values=points.repeat(kept), masses=masses, remarks=remarks)

    def under(self, mode: str) -> Self:
        """Return a copy taken as rounded in this direction, without values that it cannot give."""
        counts = self.distinct.counts
        is_possible = self.is_possible(mode)
        impossible = number_of_values(counts[~is_possible].sum())
        remark = f"Set aside {impossible} that rounding {DIRECTION_IN_WORDS[mode]} cannot give."
        return replace(self.with_counts(np.where(is_possible, counts, 0), remark), mode=mode)

    def without_lowest(self) -> Self:
        """Return a copy without the lowest distinct value, and with `low` moved up past it."""
        points, counts = self.distinct
        # With no direction stated, the next rounding interval may start at the lowest value itself.
        low = self.rounding_intervals.upper[0] if self.is_mode_stated else points[0]
        kept = np.where(points > points[0], counts, 0)
        return replace(self.with_counts(kept), low=float(low))

    def without_masses(self) -> Self:
        """Return a copy without the point masses.

        On a grid, ordinary values are rounded to a mass's point too. So as many are kept there as
        the fuller of its neighbours holds.
        """
        counts = self.distinct.counts
        ordinary = larger_neighbour(counts) if self.grid else 0
        kept = np.where(self.is_mass(), np.minimum(ordinary, counts), counts)
        places = " and ".join(f"{mass:.6g}" for mass in self.masses)
        remark = f"{(counts - kept).sum()} values form a point mass at {places}, and are set aside."
        return self.with_counts(kept, remark)
