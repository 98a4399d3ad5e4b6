"""A hazard or density from rounded values, which show only its mean over each rounding interval.

A monotone function at t lies between its values at the two ends of t's interval, and the intervals
to either side bound those. So the level holds however coarse the rounding. Where its direction is
open, each direction is allowed for.
"""

from dataclasses import dataclass

import numpy as np

from majorant.common.arrays import Floats, lengths
from majorant.pointwise.default.procedure import Limits, Tested
from majorant.pointwise.default.risks import no_risk
from majorant.pointwise.fit import MonotoneFit
from majorant.pointwise.paper.groups import Hypothesis
from majorant.pointwise.paper.likelihood import MASS_TOLERANCE

# A test warns where an interval of this level would.
LEVEL_FOR_RISKS = 0.95
# A time is on the end of a rounding interval if it is within this share of its width.
_ON_THE_END = 1e-6
# These factors move a time off the end of an interval, by more than its rounding error.
_JUST_BEFORE, _JUST_AFTER = 1 - 1e-12, 1 + 1e-14
# A time must be positive, so the first interval starts at this share of its width.
_NEARLY_ZERO = 1e-9


@dataclass(eq=False, repr=False, kw_only=True)
class RoundedFit(MonotoneFit):
    """`versions` are the fits under each way in which the values may have been recorded. The first
    gives the estimate, and `times` are the upper ends of its rounding intervals."""

    versions: tuple[MonotoneFit, ...]

    @property
    def readings(self) -> tuple[MonotoneFit, ...]:
        """The name that `versions` has in programs written for version 0.1.0."""
        return self.versions

    def _estimate_at(self, t: Floats) -> Floats:
        """A time on the end of an interval takes the value of that interval, and not the next."""
        return super()._estimate_at(t * _JUST_BEFORE)

    def _against_direction(self) -> tuple[str, ...]:
        """The data run the wrong way only if they do so in every version."""
        first, *others = self.versions
        warning = first._against_direction()
        return warning if warning and all(fit._against_direction() for fit in others) else ()

    def _limits(self, t: Floats, level: float, law: str) -> Limits:
        """Return the widest limits that any version gives, at the ends of each time's interval.

        The lower limit is taken at the end where the function is lower, and the upper at the other.
        """
        low = high = self._estimate_at(t)
        risks = no_risk((2, len(t)))
        for fit in self.versions:
            # Many times share an interval, so each distinct end is worked once.
            ends, positions = np.unique(_ends_around(fit, t), return_inverse=True)
            at_lower, at_higher = positions.reshape(2, len(t))
            (lows, highs), (low_risks, high_risks) = fit._limits(ends, level, law)
            low, high = np.minimum(low, lows[at_lower]), np.maximum(high, highs[at_higher])
            risks = np.maximum(risks, [low_risks[at_lower], high_risks[at_higher]])
        if self._groups.family.has_unit_mass:  # A decreasing density is at most 1 / t.
            high = np.minimum(high, 1 / np.maximum(t, 1e-300))
        return Limits(np.array([low, high]), risks)

    def _test(self, hypothesis: Hypothesis, law: str) -> Tested:
        """Return the test of the version that gives the largest p-value.

        A value above the estimate is tested at the end of its time's interval where the function is
        higher, and one below it at the other end. That is the test which `_limits` inverts.
        """
        t, values = hypothesis
        if self._groups.family.has_unit_mass:
            # No decreasing density has less mass than the steps that end at these times.
            least_mass = values[::-1] @ lengths(t[::-1])
            if least_mass > 1 + MASS_TOLERANCE:
                return Tested.impossible(hypothesis)
        tests = []
        for fit in self.versions:
            excess = values - fit(t * _JUST_BEFORE)
            lower, higher = _ends_around(fit, t)
            places = np.where(excess > 0, higher, lower)
            # Of points that come to share an end, the one furthest from the estimate is tested.
            order = np.argsort(-np.abs(excess), kind="stable")
            _, first_at_each_place = np.unique(places[order], return_index=True)
            kept = np.sort(order[first_at_each_place])
            tests.append(fit._test(Hypothesis(places[kept], values[kept]), law))
        best = max(tests, key=lambda test: (test.pvalue, -test.statistic))
        return best._replace(risks=self._limits(t, LEVEL_FOR_RISKS, law).risks)


def _ends_around(fit: MonotoneFit, t: Floats) -> Floats:
    """Return the two ends of the rounding interval that holds each time, as two rows.

    The first row has the end at which the function is lower, and the second the other. A time that
    lies on an end, or beyond the last, is both of its own ends.
    """
    edges = np.append(0, fit.times)
    interval = np.clip(edges.searchsorted(t), 1, len(edges) - 1)
    start, stop = edges[interval - 1], edges[interval]
    margin = _ON_THE_END * (stop - start)
    earlier = np.where(t < stop - margin, start, stop)
    later = np.where(t > start + margin, stop, start)
    ends = np.maximum(np.array([earlier, later]) * _JUST_AFTER, _NEARLY_ZERO * edges[1])
    return fit._groups.rising(np.where(t > stop + margin, t, ends))
