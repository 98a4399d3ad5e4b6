"""A decreasing density, whose groups are the stretches of the axis that end at each value."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats, lengths
from majorant.isotonic.ties import pool_ties
from majorant.pointwise.fit import MonotoneFit, Observations
from majorant.pointwise.models.building import finished
from majorant.pointwise.paper.families import MULTINOMIAL
from majorant.pointwise.paper.groups import Groups, Inverter, Model
from majorant.pointwise.paper.likelihood import Places
from majorant.pointwise.rounded import lifetimes
from majorant.recorded.detection import detect_recording
from majorant.recorded.notes import KEPT, notes_on
from majorant.recorded.recording import NOT_STATED, Recording

MODEL = Model(name="monotone_density", looks_back=True)


def monotone_density(
    x: ArrayLike,
    *,
    rounding: float | None = None,
    rounding_mode: str = NOT_STATED,
    check_direction: bool = True,
) -> MonotoneFit:
    """A decreasing density on (0, ∞): Grenander's estimate.

    x: the sample. It may hold zeros only if it is rounded.
    rounding: the width to which x was recorded; by default read from x. 0 says that x is exact.
    rounding_mode: "nearest", "down" or "up". By default the intervals allow for each.
    check_direction: whether to warn if the data's density rises.

    It assumes independent values that are exact, or rounded to an even grid or to significant
    figures. Other ties raise a warning.

    >>> monotone_density([1, 2, 6])([0.5, 4, 7]).round(4)
    array([0.3333, 0.0833, 0.    ])
    """
    given = checks.sample(x, "x", nonnegative=True)
    data = np.sort(given)
    recording = detect_recording(data, rounding, rounding_mode, low=0.0)
    is_rounded_to_zero = data[0] == 0 and recording.grid is not None and recording.ties > 0
    if is_rounded_to_zero or lifetimes.is_coarse(recording):
        fit = _from_rounded_values(recording)
    else:
        checks.require(given > 0, given, "x", "have no zero, which makes the likelihood unbounded")
        ones = np.ones(len(data))
        pooled = pool_ties(data, np.arange(len(data)), ones, ones)
        fit = MonotoneFit(_groups(pooled.times, pooled.sums), notes=notes_on(recording, KEPT))
    fit.doubts = lifetimes.tie_warnings(recording)
    return finished(fit, Observations(given), check_direction)


def _from_rounded_values(recording: Recording) -> MonotoneFit:
    """Count the values in their rounding intervals, under each direction that is possible."""
    counts = recording.distinct.counts
    versions = []
    for mode in recording.modes:
        ends, midpoints = lifetimes.rounding_intervals(recording, mode)
        in_each = np.bincount(ends.searchsorted(midpoints), counts, len(ends)).astype(float)
        versions.append(_groups(ends, in_each))
    return lifetimes.joined(versions, recording)


def _groups(ends: Floats, counts: Floats) -> Groups:
    """Return the groups for the stretches from 0 that have these ends, and hold these counts.

    A group's sum is its count, and its weight is n times its length, so their ratio is the height
    of a histogram. In standard units the lengths add up to 1.
    """
    n, unit = int(counts.sum()), 1 / ends[-1]
    return _DensityGroups(
        model=MODEL,
        family=MULTINOMIAL,
        n=n,
        times=ends,
        sums=counts,
        weights=n * lengths(ends) * unit,
        increasing=False,
        unit=unit,
    )


class _DensityGroups(Groups):
    """A tested time divides the stretch that it lies in, and the part before it holds no value."""

    def standard_estimate(self, t: Floats) -> Floats:
        return np.where(t > self.times[-1], 0.0, super().standard_estimate(t))

    def split_at(self, t: Floats) -> tuple[Self, Floats]:
        """Return the groups with one more for each time that is not yet an end, and their levels.

        A new group has a count of 0, and keeps the level that the estimate has there.
        """
        checks.require(t > 0, t, "at", "be positive for a test of a density")
        places = self.places(t)
        new_ends = self.rising(t[places.starts == places.stops])
        where = self.times.searchsorted(new_ends)
        ends = np.insert(self.times, where, new_ends)
        counts = np.insert(self.sums, where, 0.0)
        levels = np.insert(self.rising(self.levels), where, self.standard_estimate(new_ends))
        weights = self.n * (lengths(ends) * self.unit)
        return replace(self, times=ends, sums=counts, weights=weights), self.rising(levels).copy()

    def inverter(self, t: Floats, places: Places, split_off: Floats | None = None) -> Inverter:
        """The part of a stretch from the latest end up to the time is held at the tested value."""
        checks.require(t > 0, t, "at", "be positive for an interval of a density")
        latest_end = np.where(t < self.times[0], 0, self.times[len(self.times) - 1 - places.starts])
        usual = super().inverter(t, places, split_off=self.n * (t - latest_end) * self.unit)
        return lambda critical: self._with_closed_forms(t, critical, usual(critical))

    @cached_property
    def _mean_loglik(self) -> float:
        """The mean log-likelihood of the estimate, in standard units."""
        return float(self.sums @ np.log(np.maximum(self.rising(self.levels), 1e-300)) / self.n)

    def _with_closed_forms(self, t: Floats, critical: Floats, limits: Floats) -> Floats:
        """Return the `limits` that `invert` found, corrected at times outside the data.

        There the Lagrange multiplier may leave its range, and the limit then has a closed form.
        """
        low, high = limits
        # A density that equals θ at all the data has the likelihood θⁿ. These θ are just accepted.
        flat_low, flat_high = np.exp(self._mean_loglik - critical / (2 * self.n))
        # Left of all the data, spare mass can hide in a spike at 0.
        highest_flat = 1 / (self.times[-1] * self.unit)
        first = self.times[(self.sums > 0).argmax()]
        low = np.where((t <= first) & (flat_low < highest_flat), flat_low, low)
        # Right of all the data, the uniform density on (0, t) may itself be accepted.
        uniform = 1 / (t * self.unit)
        high = np.where((t >= self.times[-1]) & (flat_high <= uniform), uniform, high)
        return np.array([low, high])
