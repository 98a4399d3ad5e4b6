"""Rounded values placed in their rounding intervals as the null hypothesis would have them.

Placed evenly they would have a staircase for a density, which is in no class but the decreasing. So
the k values of an interval go to the quantiles ½ / k, 1½ / k, … of a fit within it. Resamples are
rounded and placed by the same rule, so no chance enters but theirs.
"""

from dataclasses import dataclass

import numpy as np

from majorant.common.arrays import Floats
from majorant.recorded.placement import even_fractions
from majorant.shape.nulls.base import Fit, Null, ShapeClass
from majorant.shape.nulls.parametric import Parametric
from majorant.shape.preparation import Prepared

# These are judgements, whose effect the rounded designs of the study `levels` measure.
# A class is fitted, and the values are placed by that fit, this many times, as in the EM algorithm.
_ROUNDS = 3
# Only this many of the fullest intervals follow the fit. The others hold too few values to matter.
_SHAPED_INTERVALS = 200
# The fit's cdf is taken as linear on each of this many parts of an interval.
_PARTS = 8
# A cdf cannot say where a value lies in an interval that has less mass than this.
_LEAST_MASS = 1e-9


@dataclass(frozen=True, eq=False)
class Placement:
    """The rule for the values of `data`. A fit's cdf is `heights` at `knots`, in standard units;
    with no knots, values are placed evenly."""

    data: Prepared
    knots: Floats | None = None
    heights: Floats | None = None

    @classmethod
    def under(cls, null: Null, data: Prepared) -> "Placement":
        placement = cls(data)
        if isinstance(null, Parametric):
            return cls._by(_fit_to_counts(null, data, placement.sample()), data)
        if isinstance(null, ShapeClass) and not null.holds_steps:
            # The estimate itself would feed on its own spikes and cut-off tails.
            for _ in range(_ROUNDS):
                placement = cls._by(null.simplest_fit(placement.sample()), data)
        return placement

    @classmethod
    def _by(cls, fit: Fit, data: Prepared) -> "Placement":
        lower, upper = data.rounding_intervals()
        fullest = np.argsort(-data.counts, kind="stable")[:_SHAPED_INTERVALS]
        knots = np.unique(np.linspace(lower[fullest], upper[fullest], _PARTS + 1))
        return cls(data, knots, np.maximum.accumulate(np.nan_to_num(fit.cdf(knots))))

    def sample(self, rng: np.random.Generator | None = None) -> Floats:
        """Place and sort the data. With `rng`, each value is drawn at random in its interval."""
        lower, upper = (end.repeat(self.data.counts) for end in self.data.rounding_intervals())
        if rng is None:
            return self._placed(lower, upper, even_fractions(lower))
        return np.sort(self._placed(lower, upper, rng.random(len(lower))))

    def rounded_alike(self, resamples: Floats) -> Floats:
        """Round sorted rows of exact values as the data were rounded, and then place them."""
        lower, upper = self.data.intervals_holding(resamples)
        return self._placed(lower, upper, even_fractions(lower))

    def _placed(self, lower: Floats, upper: Floats, fractions: Floats) -> Floats:
        even = lower + (upper - lower) * fractions
        if self.knots is None or self.heights is None:
            return even
        below = np.interp(lower, self.knots, self.heights)
        mass = np.interp(upper, self.knots, self.heights) - below
        shaped = np.interp(below + mass * fractions, self.heights, self.knots)
        return np.where(mass > _LEAST_MASS, shaped, even)


def _fit_to_counts(family: Parametric, data: Prepared, start: Floats) -> Fit:
    """Find the member of the family that makes the counts in the rounding intervals likeliest."""
    ends = np.array(data.rounding_intervals())

    def loglik(fit: Fit) -> float:
        below, above = fit.cdf(ends)
        return float(data.counts @ np.log(np.fmax(above - below, 1e-300)))

    return family.fit_by(loglik, start)
