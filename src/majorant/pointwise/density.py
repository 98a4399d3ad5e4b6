"""A decreasing density, whose cells are stretches of the axis that a tested time can divide."""

from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.pointwise.cells import Cuts, lengths
from majorant.pointwise.fit import Inverter, MonotoneFit
from majorant.pointwise.likelihood import DENSITY


class DensityFit(MonotoneFit):
    """A cell's sum is its count, and its weight is n times its length, in units of 1 / `unit`."""

    def _standard_estimate(self, t: Floats) -> Floats:
        return np.where(t > self.times[-1], 0.0, super()._standard_estimate(t))

    def _split_at(self, t: Floats) -> tuple[Self, Floats]:
        checks.require(t > 0, t, "at", "be positive for a test of a density")
        starts, stops = self._cuts(t)
        new = t[starts == stops][::-1]
        rows = np.array([self.times, self.sums, self._levels[::-1]])
        added = np.array([new, np.zeros(len(new)), self._standard_estimate(new)])
        times, counts, free = np.insert(rows, self.times.searchsorted(new), added, axis=1)
        weights = self.n * (lengths(times) * self.unit)
        return replace(self, times=times, sums=counts, weights=weights), free[::-1].copy()

    @cached_property
    def _mean_loglik(self) -> float:
        return float(self.sums @ np.log(np.maximum(self._levels[::-1], 1e-300)) / self.n)

    def _inverter(self, t: Floats, cuts: Cuts, shaved: Floats | None = None) -> Inverter:
        checks.require(t > 0, t, "at", "be positive for an interval of a density")
        previous = np.where(t < self.times[0], 0, self.times[len(self.times) - 1 - cuts[0]])
        ends_for = super()._inverter(t, cuts, self.n * (t - previous) * self.unit)
        return lambda critical: self._with_closed_forms(t, critical, *ends_for(critical))

    def _with_closed_forms(self, t: Floats, critical: Floats, low: Floats, high: Floats) -> Floats:
        # The Lagrange multiplier leaves its range in two cases, both of which have closed forms.
        # Left of all data, spare mass can hide in a spike, and the likelihood is then θⁿ.
        flat_low, flat_high = np.exp(self._mean_loglik - critical / (2 * self.n))
        widest = 1 / (self.times[-1] * self.unit)
        first = self.times[(self.sums > 0).argmax()]
        low = np.where((t <= first) & (flat_low < widest), flat_low, low)
        # Right of all data, the uniform density on (0, t) may itself be accepted.
        uniform = 1 / (t * self.unit)
        high = np.where((t >= self.times[-1]) & (flat_high <= uniform), uniform, high)
        return np.array([low, high])


def density_fit(times: Floats, counts: Floats) -> DensityFit:
    """From the counts in the stretches that end at `times`."""
    n, unit = int(counts.sum()), 1 / times[-1]
    cells = times, counts, n * lengths(times) * unit
    return DensityFit("monotone_density", n, DENSITY, False, *cells, unit=unit, looks_back=True)
