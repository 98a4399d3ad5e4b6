"""A fitted monotone function, with its tests and intervals."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.results import HypothesisTest, Interval
from majorant.common.validity import warn
from majorant.pointwise import geometry, likelihood
from majorant.pointwise.band import simultaneous_band
from majorant.pointwise.cells import Cells, Cuts
from majorant.pointwise.flatness import running_totals
from majorant.pointwise.inverse import first_time
from majorant.pointwise.inversion import invert
from majorant.pointwise.law import banerjee_wellner
from majorant.pointwise.local_law import LocalLaw
from majorant.pointwise.skewness import GREATEST_SKEWNESS, Skewness

if TYPE_CHECKING:
    import pandas as pd

AUTO = "auto"
_LAWS = [AUTO, "banerjee-wellner", "chi2"]
_TOO_DISPERSED = 1.5  # for a band, whose Bonferroni bounds have slack enough for less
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
    warnings that fitting raised. `has_counts` says that the sums are binomial or Poisson counts,
    and `overdispersion` is how many times their family's variance they were found to have.
    """

    local_dispersion: LocalDispersion | None = None
    observations: Observations | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    skewness: Skewness | None = None
    has_counts: bool = False
    overdispersion: float = 1.0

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

    def confidence_band(self, level: float = 0.95) -> Interval:
        """Two arrays that hold the function at all of `times` together, with at least this chance.

        level: that of the whole band.

        The guarantee holds at every sample size, for any monotone function. It assumes independent
        binomial or Poisson counts, so only `current_status` and those two families of
        `monotone_regression` have a band. Between two times, the function lies between the lesser
        of their lower limits and the greater of their upper ones.

        >>> from majorant import current_status
        >>> fit = current_status([1, 2, 3, 4], [1, 4, 3, 9], trials=[10, 10, 10, 10])
        >>> np.round(fit.confidence_band(), 2)
        array([[0.  , 0.06, 0.1 , 0.4 ],
               [0.53, 0.69, 0.78, 1.  ]])
        """
        low, high = self._band(checks.level(level, "level"))
        causes = self.doubts
        if not causes and self.overdispersion > _TOO_DISPERSED:
            causes = (
                "the counts vary more than their family allows, so the band may not hold its "
                "level. The pointwise intervals allow for that, but no option can mend the band",
            )
        if not causes and (low > high).any():
            causes = (
                "the band's limits cross, so the function is not monotone or the observations are "
                "not independent. No option can mend that",
            )
        if causes:
            warn("; and ".join(causes))
        return Interval(np.minimum(low, self.estimate), np.maximum(high, self.estimate))

    def inverse_interval(self, value: float, level: float = 0.95, *, law: str = AUTO) -> Interval:
        """An interval for the time at which the function reaches `value`, such as a median age.

        value: of the function, as 0.5 for the median of a cdf or for an ED50.
        level: that of the interval.
        law: as for `test`.

        It spans the times whose pointwise interval holds the value. An end is infinite, or 0 for a
        hazard or a density, if the function may reach the value outside the range of the data.

        >>> from majorant import current_status
        >>> fit = current_status([1, 2, 3, 4], [1, 4, 3, 9], trials=[10, 10, 10, 10])
        >>> fit.inverse_interval(0.5)
        Interval(low=1.0, high=4.0)
        """
        checks.option(law, "law", _LAWS)
        value, level = checks.number(value, "value"), checks.level(level, "level")
        self._hypothesis(self.times[-1], value)  # it must be a value that the function can take

        def may_have_reached(t: Floats) -> NDArray[np.bool_]:
            (low, high), _ = self._limits(t, level, law)
            return high >= value if self.increasing else low <= value

        def may_not_have_passed(t: Floats) -> NDArray[np.bool_]:
            (low, high), _ = self._limits(t, level, law)
            return low <= value if self.increasing else high >= value

        times = self.times
        earliest = first_time(may_have_reached, times)
        latest = -first_time(lambda t: may_not_have_passed(-t), -times[::-1])
        if law == AUTO and earliest < latest:
            middle = np.array([max(earliest, times[0]) / 2 + min(latest, times[-1]) / 2])
            self._warn(middle, self._limits(middle, level, law)[1])
        return Interval(max(earliest, 0.0) if self.looks_back else earliest, latest + 0.0)

    def to_frame(self, level: float = 0.95) -> pd.DataFrame:
        """A table with a row for each of `times`: time, estimate, low, high and doubtful.

        level: that of each pointwise interval, from low to high.

        A row is doubtful where `confidence_interval` would warn of its time, as at the edges.

        >>> from majorant import current_status
        >>> current_status([1, 2], [1, 9], trials=[30, 30]).to_frame().round(2)
           time  estimate   low  high  doubtful
        0   1.0      0.03  0.00  0.15     False
        1   2.0      0.30  0.16  0.48     False
        """
        import pandas as pd  # slow to import, and nothing else here needs it

        (low, high), risks = self._limits(self.times, checks.level(level, "level"), AUTO)
        if self.doubts:
            warn("; and ".join(self.doubts))
        worst = geometry.worst_risks(self.times, self._row_times, self.times, risks)
        columns = {"time": self.times, "estimate": self.estimate, "low": low, "high": high}
        return pd.DataFrame(columns | {"doubtful": (worst > 0) | bool(self.doubts)})

    @property
    def _row_times(self) -> Floats:
        return self.observations.times if self.observations else self.times

    def _band(self, level: float) -> tuple[Floats, Floats]:
        if not self.has_counts:
            raise ValueError(
                "a band needs whole binomial or Poisson counts: current_status, or "
                "monotone_regression with family='binomial', family='poisson' or exposure. This "
                f"fit of {self.model} has only pointwise intervals"
            )
        low, high = simultaneous_band(self.family, *self._cells, level)
        return self._rising(low), self._rising(high)

    def _test(self, t: Floats, values: Floats, law: str) -> tuple[float, float, Integers]:
        """2 log λ, its p-value, and the cause for doubt at each time."""
        values = (values - self.origin) / self.unit
        cells, free = self._split_at(t)
        try:
            held = cells._held(t, values)
        except likelihood.InfeasibleError:
            return math.inf, 0.0, geometry.no_risk(len(t))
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
        return statistic, float(pvalue), geometry.no_risk(len(t))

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
            risks = geometry.no_risk((2, len(t)))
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
        dispersion, freedom = self._dispersion_near(t, *cuts, firsts, lasts)
        if self.skewness is None:
            return LocalLaw(means, dispersion, freedom), risks
        skewness = self.skewness.of_mean(firsts, lasts)
        risks = np.maximum(risks, geometry.SKEWED * (np.abs(skewness) > GREATEST_SKEWNESS))
        return LocalLaw(means, dispersion, freedom, skewness), risks

    def _warn(self, t: Floats, risks: Integers) -> None:
        worst = geometry.worst_risks(self.times, self._row_times, t, risks)
        causes = self.doubts or geometry.complaints(t, worst)
        if causes:
            warn("; and ".join(causes))
