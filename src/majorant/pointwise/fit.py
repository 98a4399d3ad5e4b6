"""A fitted monotone function, with its tests and intervals."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.results import HypothesisTest, Interval
from majorant.common.validity import warn
from majorant.pointwise.default.band import simultaneous_band
from majorant.pointwise.default.direction import against_direction
from majorant.pointwise.default.inverse import first_time
from majorant.pointwise.default.procedure import DefaultProcedure, Limits, Tested
from majorant.pointwise.default.risks import describe, gravest_risks, no_risk
from majorant.pointwise.default.skewness import Skewness
from majorant.pointwise.default.windows import LocalDispersion
from majorant.pointwise.paper import procedure as paper
from majorant.pointwise.paper.groups import Groups, Hypothesis

if TYPE_CHECKING:
    import pandas as pd

AUTO = "auto"
_LAWS = [AUTO, *paper.LAWS]
# A band warns above this overdispersion. Bonferroni's bounds have slack enough for less.
_TOO_DISPERSED = 1.5
# From this many times on, it is quicker to take them in order and once each.
_MANY_TIMES = 1000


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


def _of_groups(name: str) -> Any:
    """Make a fit's attribute out of that of its groups."""
    return property(lambda fit: getattr(fit._groups, name))


@dataclass(eq=False, repr=False)
class MonotoneFit:
    """Call it for the estimate at any times. `times` are the distinct observed ones, in order.

    `observations` holds the data, `notes` says what was done with them, and `doubts` holds the
    warnings that fitting raised. `has_counts` says that the sums are binomial or Poisson counts,
    and `overdispersion` is how many times their family's variance they were found to have.
    """

    _groups: Groups
    _: KW_ONLY
    local_dispersion: LocalDispersion | None = None
    observations: Observations | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    skewness: Skewness | None = None
    has_counts: bool = False
    overdispersion: float = 1.0

    n = _of_groups("n")
    increasing = _of_groups("increasing")
    times = _of_groups("times")
    sums = _of_groups("sums")
    weights = _of_groups("weights")
    origin = _of_groups("origin")
    unit = _of_groups("unit")
    dispersion = _of_groups("dispersion")

    @property
    def model(self) -> str:
        return self._groups.model.name

    @property
    def axis_label(self) -> str:
        return self._groups.model.axis_label

    @property
    def looks_back(self) -> bool:
        return self._groups.model.looks_back

    @property
    def family(self) -> int:
        return self._groups.family.number

    @property
    def estimate(self) -> Floats:
        """The estimate at each of `times`."""
        groups = self._groups
        return groups.original(groups.rising(groups.levels))

    def __repr__(self) -> str:
        levels = len(self._groups.blocks.ends)
        return f"{self.model}(n={self.n}, times={len(self.times)}, levels={levels})"

    def __call__(self, t: ArrayLike) -> Any:
        return self._estimate_at(self._groups.checked_times(t, "t"))[()]

    def constrained(self, at: ArrayLike, value: ArrayLike) -> Callable[[ArrayLike], Any]:
        """The estimate among the functions that equal `value` at `at`, as a function of time.

        at: a time, or a sequence of them.
        value: the function's value at each.

        >>> from majorant import current_status
        >>> current_status([1, 2, 3], [1, 4, 9], trials=[10, 10, 10]).constrained(2.5, 0.3)([1, 2])
        array([0.1, 0.3])
        """
        return self._groups.constrained(self._groups.hypothesis(at, value))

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
        hypothesis = self._groups.hypothesis(at, value)
        tested = self._test(hypothesis, law)
        if law == AUTO:
            self._warn(hypothesis.times, tested.risks)
        return PointwiseTest(
            tested.statistic, tested.pvalue, name="2 log λ", n=self.n, fit=self, at=at, value=value
        )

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
        t, level = self._groups.checked_times(at, "at"), checks.level(confidence_level)
        times = t.ravel()
        if len(times) < _MANY_TIMES:
            ends, risks = self._limits(times, level, law)
        else:
            times, positions = np.unique(times, return_inverse=True)
            ends, risks = self._limits(times, level, law)
            ends = ends[:, positions]
        if law == AUTO:
            self._warn(times, risks)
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
        self._groups.hypothesis(self.times[-1], value)  # The function must be able to take it.

        def may_have_reached(t: Floats) -> NDArray[np.bool_]:
            low, high = self._limits(t, level, law).ends
            return high >= value if self.increasing else low <= value

        def may_not_have_passed(t: Floats) -> NDArray[np.bool_]:
            low, high = self._limits(t, level, law).ends
            return low <= value if self.increasing else high >= value

        times = self.times
        earliest = first_time(may_have_reached, times)
        latest = -first_time(lambda t: may_not_have_passed(-t), -times[::-1])
        if law == AUTO and earliest < latest:
            middle = np.array([max(earliest, times[0]) / 2 + min(latest, times[-1]) / 2])
            self._warn(middle, self._limits(middle, level, law).risks)
        if self.looks_back:
            earliest = max(earliest, 0.0)
        return Interval(earliest, latest + 0.0)  # The sum turns −0 into 0.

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
        import pandas as pd  # It is slow to import, and nothing else here needs it.

        (low, high), risks = self._limits(self.times, checks.level(level, "level"), AUTO)
        if self.doubts:
            warn("; and ".join(self.doubts))
        is_doubtful = (self._gravest_risks(self.times, risks) > 0) | bool(self.doubts)
        columns = {"time": self.times, "estimate": self.estimate, "low": low, "high": high}
        return pd.DataFrame(columns | {"doubtful": is_doubtful})

    def _gravest_risks(self, t: Floats, risks: Integers) -> Integers:
        """Return one `Risk` for each of `t`, with the edges of the data counted in."""
        rows = self.observations.times if self.observations else self.times
        return gravest_risks(self.times, rows, t, risks)

    def _warn(self, t: Floats, risks: Integers) -> None:
        """Warn of the fit's doubts, or if it has none, of any risks at these times."""
        causes = self.doubts or describe(t, self._gravest_risks(t, risks))
        if causes:
            warn("; and ".join(causes))

    @cached_property
    def _default(self) -> DefaultProcedure:
        return DefaultProcedure(self._groups, self.local_dispersion, self.skewness)

    # The methods below take checked arguments. Fits to rounded or bounded data replace them.

    def _estimate_at(self, t: Floats) -> Floats:
        return self._groups.original(self._groups.standard_estimate(t))

    def _against_direction(self) -> tuple[str, ...]:
        """Return a warning if the data clearly run the other way, or else nothing."""
        return against_direction(self._default)

    def _test(self, hypothesis: Hypothesis, law: str) -> Tested:
        if law == AUTO:
            return self._default.test(hypothesis)
        statistic, pvalue = paper.test(self._groups, hypothesis, law)
        return Tested(statistic, pvalue, no_risk(len(hypothesis.times)))

    def _limits(self, t: Floats, level: float, law: str) -> Limits:
        if law == AUTO:
            return self._default.limits(t, level)
        return Limits(paper.limits(self._groups, t, level, law), no_risk((2, len(t))))

    def _band(self, level: float) -> tuple[Floats, Floats]:
        """Return the band's lower and upper limits at `times`, in standard units."""
        if not self.has_counts:
            raise ValueError(
                "a band needs whole binomial or Poisson counts: current_status, or "
                "monotone_regression with family='binomial', family='poisson' or exposure. This "
                f"fit of {self.model} has only pointwise intervals"
            )
        groups = self._groups
        low, high = simultaneous_band(
            groups.family, groups.rising_sums, groups.rising_weights, level
        )
        return groups.rising(low), groups.rising(high)
