"""A fitted monotone function, with its tests and intervals."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.results import HypothesisTest, Interval
from majorant.common.validity import doubt
from majorant.pointwise import geometry, likelihood
from majorant.pointwise.cells import Cells, Cuts
from majorant.pointwise.flatness import running_totals
from majorant.pointwise.inversion import invert
from majorant.pointwise.law import banerjee_wellner
from majorant.pointwise.local_law import LocalLaw

AUTO = "auto"
_LAWS = [AUTO, "banerjee-wellner", "chi2"]
_MANY = 1000  # times, which are then worth taking in order and once each

# From the rising cells at each point (starts, stops) and those around it that its statistic draws
# on (firsts, lasts): what 2 log λ is divided by, and the degrees of freedom of that estimate.
LocalDispersion = Callable[[Integers, Integers, Integers, Integers], tuple[Floats, Floats]]


# From two rows of critical values to two rows of ends.
Inverter = Callable[[Floats], Floats]


class Observations(NamedTuple):
    """The rows that a fit used. A hazard or a density has no responses."""

    times: Floats
    responses: Floats | None = None


@dataclass(frozen=True, repr=False)
class PointwiseTest(HypothesisTest):
    """A test that the function of `fit` equals `value` at `at`."""

    fit: MonotoneFit = field(repr=False, compare=False)
    at: ArrayLike = field(repr=False, compare=False)
    value: ArrayLike = field(repr=False, compare=False)


@dataclass(eq=False, repr=False)
class MonotoneFit(Cells):
    """Call it for the estimate at any times. `times` are the distinct observed ones, in order.

    `observations` holds the data, `notes` says what was done with them, and `doubts` holds the
    warnings that fitting raised.
    """

    local_dispersion: LocalDispersion | None = None
    observations: Observations | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()

    def test(self, at: ArrayLike, value: ArrayLike, *, law: str = AUTO) -> PointwiseTest:
        """Test that the function equals `value` at `at`.

        at: a time, or a sequence of times to test jointly.
        value: the function's value at each.
        law: what 2 log λ is compared with. "auto" chooses it from the data around each time, and
            warns where no choice is safe. "banerjee-wellner" is the paper's procedure, for dense
            times and a strictly monotone function; "chi2" is the same with χ² in place of 𝔻.

        >>> from majorant import current_status
        >>> fit = current_status([1, 2, 3, 4], [1, 4, 3, 9], trials=[10, 10, 10, 10])
        >>> round(fit.test(3, 0.7).pvalue, 3)
        0.012
        """
        checks.option(law, "law", _LAWS)
        t, values = self._hypothesis(at, value)
        statistic, pvalue, risks = self._test(t, values, law)
        if law == AUTO:
            self._warn(t, risks)
        return PointwiseTest(statistic, pvalue, "2 log λ", self.n, self, at, value)

    def confidence_interval(
        self, at: ArrayLike, confidence_level: float = 0.95, *, law: str = AUTO
    ) -> Interval:
        """The values at `at` that `test` accepts.

        at: a time, or an array of times, which gives two arrays.
        confidence_level: of each interval alone.
        law: as for `test`.

        Where the data bound the function on one side only, the other end is that of its range.

        >>> from majorant import current_status
        >>> fit = current_status([1, 2, 3, 4], [1, 4, 3, 9], trials=[10, 10, 10, 10])
        >>> np.round(fit.confidence_interval(3, 0.9), 2)
        array([0.19, 0.57])
        """
        checks.option(law, "law", _LAWS)
        t, level = self._times_in(at, "at"), checks.level(confidence_level)
        flat = t.ravel()
        if len(flat) < _MANY:
            ends, risks = self._limits(flat, level, law)
        else:
            flat, back = np.unique(flat, return_inverse=True)
            ends, risks = self._limits(flat, level, law)
            ends = ends[:, back]
        if law == AUTO:
            self._warn(flat, risks)
        low, high = ends.reshape(2, *t.shape)
        return Interval(low, high) if t.ndim else Interval(float(low), float(high))

    def _test(self, t: Floats, values: Floats, law: str) -> tuple[float, float, Integers]:
        """2 log λ, its p-value, and the cause for doubt at each time."""
        values = (values - self.origin) / self.unit
        cells, free = self._split_at(t)
        try:
            held = cells._held(t, values)
        except likelihood.InfeasibleError:
            return math.inf, 0.0, geometry.sound(len(t))
        # Each cell's share of the statistic is divided by the dispersion at the nearest point.
        borders = cells._cuts(t[:-1] + (t[1:] - t[:-1]) / 2)[1 if self.increasing else 0]
        fits = self.family, *cells._cells, free, held, borders
        if law == AUTO:
            cuts = self._cuts(t)
            local, risks = self._local_law(t, cuts, self._inverter(t, cuts))
            statistic, shares = likelihood.likelihood_ratio(*fits, local.dispersion)
            return statistic, local.sf(shares, values > self._standard_estimate(t)), risks
        statistic, _ = likelihood.likelihood_ratio(*fits, self.dispersion(t))
        if law == "chi2":
            pvalue = special.chdtrc(len(t), statistic)
        else:
            pvalue = banerjee_wellner.sum_of(len(t)).sf(statistic)
        return statistic, float(pvalue), geometry.sound(len(t))

    def _limits(self, t: Floats, level: float, law: str) -> tuple[Floats, Integers]:
        """Two rows of the intervals' ends, and two of the cause for doubt at each."""
        cuts = self._cuts(t)
        ends_for = self._inverter(t, cuts)
        if law == AUTO:
            local, risks = self._local_law(t, cuts, ends_for)
            critical = local.critical(level)
        else:
            point = special.chdtri(1, 1 - level) if law == "chi2" else banerjee_wellner.ppf(level)
            critical = np.array([point * self.dispersion(t)] * 2)
            risks = geometry.sound((2, len(t)))
        return ends_for(critical) * self.unit + self.origin, risks

    def _inverter(self, t: Floats, cuts: Cuts, shaved: Floats | None = None) -> Inverter:
        shaved = np.zeros(len(t)) if shaved is None else shaved
        sweeps, estimates = (self._left, self._right), self._standard_estimate(t)
        return partial(invert, self.family, *self._cells, *sweeps, *cuts, shaved, estimates)

    @property
    def _versions(self) -> tuple[MonotoneFit, ...]:
        """The fits on which the default's tests are run."""
        return (self,)

    @cached_property
    def _running(self) -> Floats:
        return running_totals(*self._cells)

    def _dispersion_near(self, t: Floats, *cells: Integers) -> tuple[Floats, Floats]:
        if self.local_dispersion is None:
            return self.dispersion(t), np.full(len(t), math.inf)
        return self.local_dispersion(*cells)

    def _local_law(self, t: Floats, cuts: Cuts, ends_for: Inverter) -> tuple[LocalLaw, Integers]:
        """A trial interval shows which cells the statistic draws on, and they decide its law."""
        dispersion, _ = self._dispersion_near(t, *cuts, *cuts)
        trial = ends_for(np.array([geometry.TRIAL_CRITICAL * dispersion] * 2))
        means, risks, firsts, lasts = geometry.survey(
            self.family, self._running, self._left, self._right, *cuts, trial, dispersion
        )
        return LocalLaw(means, *self._dispersion_near(t, *cuts, firsts, lasts)), risks

    def _warn(self, t: Floats, risks: Integers) -> None:
        rows = self.observations.times if self.observations else self.times
        causes = self.doubts or geometry.complaints(self.times, rows, t, risks)
        if causes:
            doubt("; and ".join(causes))
