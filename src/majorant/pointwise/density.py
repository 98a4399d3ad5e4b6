"""A decreasing density, whose cells are stretches of the axis that a tested time can divide."""

from dataclasses import replace

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.pointwise.fit import MonotoneFit


class DensityFit(MonotoneFit):
    """A cell's sum is its count, and its weight is n times its length, in units of 1 / `unit`."""

    def _standard_estimate(self, t: Floats) -> Floats:
        return np.where(t > self.times[-1], 0.0, super()._standard_estimate(t))

    def _split_at(self, t: Floats) -> MonotoneFit:
        checks.require(t > 0, t, "at", "be positive for a test of a density")
        times = np.union1d(self.times, t)
        counts = np.zeros(len(times))
        counts[np.searchsorted(times, self.times)] = self.sums
        lengths = np.diff(times, prepend=0) * self.unit
        return replace(self, times=times, sums=counts, weights=self.n * lengths)

    def _invert(self, t: Floats, critical: Floats, shaved: Floats | None = None) -> Floats:
        checks.require(t > 0, t, "at", "be positive for an interval of a density")
        previous = np.append(0, self.times)[np.searchsorted(self.times, t, "right")]
        low, high = super()._invert(t, critical, self.n * (t - previous) * self.unit)

        # The Lagrange multiplier leaves its range in two cases, both of which have closed forms.
        # Left of all data, spare mass can hide in a spike, and the likelihood is then θⁿ.
        mean_loglik = self.sums @ np.log(self._standard_estimate(self.times)) / self.n
        flat = np.exp(mean_loglik - critical / (2 * self.n))
        widest = 1 / (self.times[-1] * self.unit)
        low = np.where((t <= self.times[0]) & (flat < widest), flat, low)
        # Right of all data, the uniform density on (0, t) may itself be accepted.
        uniform = 1 / (t * self.unit)
        high = np.where((t >= self.times[-1]) & (flat <= uniform), uniform, high)
        return np.array([low, high])
