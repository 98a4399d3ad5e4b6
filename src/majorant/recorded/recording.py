"""A sample together with how it was recorded."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from majorant.common.arrays import Floats, Integers
from majorant.common.validity import warn
from majorant.recorded import ties
from majorant.recorded.detection import few
from majorant.recorded.grid import SHARE_BELOW, Grid
from majorant.recorded.placement import even_fractions

NOT_STATED = "not stated"
PLACED = "placed in their cells by a fixed rule"
KEPT = "kept as they are"  # the treatment of values whose rounding is too fine to matter
_WORDS = {"nearest": "to nearest", "down": "down", "up": "up"}
_FAVOURED = 5, 7  # the multiples that people round to: fives, and weeks of days
_SAME_POINT = 0.01  # of a step, which allows for a step that was estimated from noisy values
_ACCIDENTAL_TIES = 3  # even a small sample may have so many


def runs(values: Floats) -> tuple[Floats, Integers]:
    """The distinct ones among sorted values, and their counts."""
    starts = np.flatnonzero(np.append(len(values) > 0, values[1:] != values[:-1]))
    return values[starts], np.append(starts[1:], len(values))[: len(starts)] - starts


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

    @cached_property
    def distinct(self) -> tuple[Floats, Integers]:
        """The values without repeats, and their counts."""
        return runs(self.values)

    @cached_property
    def positions(self) -> Floats:
        """Those of the distinct values on the grid."""
        points, _ = self.distinct
        if self.grid is None:
            return np.arange(len(points), dtype=float)
        return np.rint(self.grid.position(points))

    @property
    def step(self) -> float | None:
        """That of an even grid."""
        return self.grid.step if self.grid else None

    @property
    def digits(self) -> int:
        """The number of significant figures, or 0."""
        return self.grid.digits if self.grid else 0

    @cached_property
    def rounding(self) -> float | None:
        """The width of a cell; with significant figures, that of the median value's."""
        if self.grid is None or self.step is not None:
            return self.step
        median = np.rint(self.grid.position(self.values[len(self.values) // 2]))
        lower, upper = self.grid.cells(median, "down")
        return float(upper - lower)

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

    def cells(self) -> tuple[Floats, Floats]:
        """The ends of each distinct value's cell, within the bounds."""
        return self._cells

    @cached_property
    def _cells(self) -> tuple[Floats, Floats]:
        points, _ = self.distinct
        if self.grid is None:
            lower, upper = Grid.through(points).cells(self.positions, "nearest")
        else:
            lower, upper = self.grid.cells(self.positions, self.mode_or_nearest)
        return lower.clip(self.low, self.high), upper.clip(self.low, self.high)

    def is_possible(self, mode: str) -> NDArray[np.bool_]:
        """Which distinct values something between the bounds could be rounded to."""
        if self.grid is None:
            return np.ones(len(self.positions), bool)
        starts = self.positions - SHARE_BELOW[mode]
        low, high = self.grid.denoised_position(np.array([self.low, self.high]))
        return (starts + 1 > low) & (starts < high)

    def with_values(self, values: Floats) -> Self:
        """The same for other sorted values, whose ties and point masses are counted anew.

        A density may be very steep in the first cell above 0, so that holds no point mass.
        """
        points, counts = runs(values)
        masses = points[ties.point_masses(counts)]
        if self.step:
            masses = masses[np.abs(masses / self.step - 1) > _SAME_POINT]
        return replace(self, values=values, ties=len(values) - len(points), masses=masses)

    def keeping(self, kept: Integers, remark: str | None = None) -> Self:
        """The same with this many of each distinct value."""
        points, counts = self.distinct
        if np.array_equal(kept, counts):
            return self
        remarks = (*self.remarks, remark) if remark else self.remarks
        masses = self.masses[np.isin(self.masses, points[kept == counts])]
        return replace(self, values=points.repeat(kept), masses=masses, remarks=remarks)

    def under(self, mode: str) -> Self:
        """The values taken as rounded in this direction, without any that it cannot give."""
        _, counts = self.distinct
        possible = self.is_possible(mode)
        impossible = counted(counts[~possible].sum())
        remark = f"Set aside {impossible} that rounding {_WORDS[mode]} cannot give."
        return replace(self.keeping(counts * possible, remark), mode=mode)

    def under_each_mode(self) -> list[Self]:
        """The same for each direction that gives all but a few of the values."""
        _, counts = self.distinct
        impossible = {mode: counts[~self.is_possible(mode)].sum() for mode in self.modes}
        allowed = min(impossible.values()) + few(len(self.values))
        return [self.under(mode) for mode in self.modes if impossible[mode] <= allowed]

    def counted_from_low(self) -> Self:
        """Values on an even grid, for a null that is unchanged by cutting off its start.

        Whichever way they were rounded, the values whose cells lie wholly above `low` are those of
        such a law, shifted and rounded up. So the others are set aside, and `low` moves to the
        start of the first whole cell.
        """
        assert self.grid is not None
        points, counts = self.distinct
        start = math.ceil(self.grid.denoised_position(self.low))
        is_whole = self.positions > start
        remark = (
            f"Set aside {counted(counts[~is_whole].sum())} of {points[0]:.6g}, whose cell depends "
            "on the direction of rounding. State rounding_mode to keep that cell."
        )
        low = self.grid.value(start)
        if self.grid.holds(np.array(self.low)):
            low = self.low
        return replace(self.keeping(counts * is_whole, remark), low=float(low), mode="up")

    def readings(self, may_cut_start: bool, fewest: int = 1) -> list[Self]:
        """The recordings, each with one direction, whose largest p-value holds whichever it was.

        `may_cut_start` says that the null is unchanged by cutting off its start. The test needs at
        least `fewest` values.
        """
        if may_cut_start and self.step and not self.is_mode_stated:
            readings = [self.counted_from_low()]
        else:
            readings = self.under_each_mode()
        if min(len(each.values) for each in readings) >= fewest:
            return readings
        warn(
            "too few values lie beyond the first cell to allow for any direction of rounding, so "
            "they were taken as rounded to nearest; state rounding_mode"
        )
        return [replace(self, mode="nearest")]

    def without_lowest(self) -> Self:
        """The values above the lowest, with `low` moved up to where their cells may start."""
        points, counts = self.distinct
        low = self.cells()[1][0] if self.is_mode_stated else points[0]
        return replace(self.keeping(counts * (points > points[0])), low=float(low))

    def without_masses(self) -> Self:
        """On a grid, a mass shares its cell with about as many values as the next cell holds."""
        points, counts = self.distinct
        is_mass = np.isin(points, self.masses)
        ordinary = ties.larger_neighbour(counts) if self.grid else 0
        kept = np.where(is_mass, np.minimum(ordinary, counts), counts)
        places = " and ".join(f"{mass:.6g}" for mass in self.masses)
        remark = f"{(counts - kept).sum()} values form a point mass at {places}, and are set aside."
        return self.keeping(kept, remark)

    def placed_evenly(self) -> Floats:
        """The values placed evenly in their cells.

        With no grid, only ties and values on a bound move. Their cells reach halfway to the next
        values, and if the ties are few, no further than the usual gap.
        """
        points, counts = self.distinct
        if self.grid is None and len(points) == 1:
            return self.values
        lower, upper = self.cells()
        if self.grid is None:
            reach = math.inf if self.has_unexplained_ties else np.median(np.diff(points))
            moves = (counts > 1) | (points == self.low) | (points == self.high)
            lower = np.where(moves, np.maximum(lower, points - reach), points)
            upper = np.where(moves, np.minimum(upper, points + reach), points)
        placed = even_fractions(self.values)
        placed *= (upper - lower).repeat(counts)
        placed += lower.repeat(counts)
        return placed

    @property
    def has_unexplained_ties(self) -> bool:
        """Whether more than a few values are tied, outside any point mass and with no grid."""
        if self.grid or self.is_width_stated or not self.ties:
            return False
        points, counts = self.distinct
        repeats = (counts - 1)[~np.isin(points, self.masses)].sum()
        return bool(repeats > max(_ACCIDENTAL_TIES, few(len(self.values))))

    @property
    def steps_below(self) -> float:
        """How far the lowest value is above the bound; or above 0, if no value is negative."""
        assert self.grid is not None
        low = max(self.low, 0.0) if self.values[0] >= 0 else self.low
        return float(self.positions[0] - self.grid.denoised_position(low))

    @cached_property
    def has_uneven_counts(self) -> bool:
        """Whether the counts along the grid show heaps, holes, or a pile at either end."""
        if self.grid is None or not self.ties:
            return False
        points, counts = self.distinct
        multiples = np.rint(points / self.step) if self.step else self.positions
        by_step = ties.counts_by_step(self.positions, counts)
        # A pile could stand for the values beyond it only if there is room for some.
        steps_above = self.grid.denoised_position(self.high) - self.positions[-1]
        return (
            (self.steps_below > 1 and ties.starts_with_pile(by_step))
            or (bool(steps_above > 1) and ties.starts_with_pile(by_step[::-1]))
            or ties.has_hole(self.positions, counts)
            or any(ties.heaps_on_multiples(multiples, counts, each) for each in _FAVOURED)
            or ties.zigzags(by_step)
        )

    def notes(self, treatment: str) -> tuple[str, ...]:
        """What was found, and what was done. `treatment` completes the words "They were"."""
        found = []
        if self.grid is not None:
            reason = ", which is too fine to matter here" if treatment == KEPT else ""
            found.append(f"{self._precision()}{reason}. They were {treatment}.")
        elif self.ties and not self._only_masses_repeat():
            repeats = len(self.values) - len(self.positions)
            tied = f"{repeats} of {len(self.values)} values repeat another, on no grid"
            found.append(f"{tied}. They were {treatment}.")
        found += [f"There is a point mass at {mass:.6g}." for mass in self.masses]
        return (*found, *self.remarks)

    def notes_for(self, tested: "Recording", treatment: str = PLACED) -> tuple[str, ...]:
        """The notes of a test that placed the values of `tested`, which is one of `readings`."""
        notes = replace(self, masses=tested.masses, remarks=tested.remarks).notes(treatment)
        if self.grid and not self.is_mode_stated:
            notes += ("The p-value allows for any direction of rounding.",)
        return notes

    def _only_masses_repeat(self) -> bool:
        points, counts = self.distinct
        return bool(np.isin(points[counts > 1], self.masses).all())

    def _precision(self) -> str:
        direction = f", rounded {_WORDS[self.mode]}" if self.is_mode_stated else ""
        if self.digits:
            figures = "figure" if self.digits == 1 else "figures"
            return f"The values appear to have {self.digits} significant {figures}{direction}"
        verb = "are" if self.is_width_stated else "appear"
        return f"The values {verb} recorded to {self.rounding:.6g}{direction}"


def counted(count: int) -> str:
    return "1 value" if count == 1 else f"{count} values"
