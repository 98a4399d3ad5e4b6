"""Rounded values placed in their cells as the null hypothesis would have them.

Placed evenly they would have a staircase for a density, which is in no class but the decreasing. So
the k values of a cell go to the quantiles ½, 1½, … k − ½ parts in k of a fit within it. Resamples
are rounded and placed by the same rule, so no chance enters but theirs.
"""

from dataclasses import dataclass

import numpy as np

from majorant.common.arrays import Floats
from majorant.recorded.placement import even_fractions
from majorant.shape.nulls.base import Fit, Null, ShapeClass
from majorant.shape.nulls.parametric import Parametric
from majorant.shape.preparation import Prepared

_ROUNDS = 3  # of fitting a class and placing by the fit, as in the EM algorithm
_SHAPED_CELLS = 200  # the fullest; any others hold so few values that even places will do
_PARTS = 8  # of a cell, over each of which the fit's cdf is taken as linear
_LEAST_MASS = 1e-9  # of a cell, for a cdf to say where in it a value lies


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
            return cls._by(_fit_to_cells(null, data, placement.sample()), data)
        if isinstance(null, ShapeClass) and not null.holds_steps:
            # The estimate itself would feed on its own spikes and cut-off tails.
            for _ in range(_ROUNDS):
                placement = cls._by(null.simplest_fit(placement.sample()), data)
        return placement

    @classmethod
    def _by(cls, fit: Fit, data: Prepared) -> "Placement":
        lower, upper = data.cells()
        fullest = np.argsort(-data.counts, kind="stable")[:_SHAPED_CELLS]
        knots = np.unique(np.linspace(lower[fullest], upper[fullest], _PARTS + 1))
        return cls(data, knots, np.maximum.accumulate(np.nan_to_num(fit.cdf(knots))))

    def sample(self, rng: np.random.Generator | None = None) -> Floats:
        """The data, placed and sorted. With `rng`, each value is drawn at random in its cell."""
        lower, upper = (end.repeat(self.data.counts) for end in self.data.cells())
        if rng is None:
            return self._placed(lower, upper, even_fractions(lower))
        return np.sort(self._placed(lower, upper, rng.random(len(lower))))

    def rounded_alike(self, resamples: Floats) -> Floats:
        """Sorted rows of exact values, rounded as the data were and then placed."""
        lower, upper = self.data.cells_holding(resamples)
        return self._placed(lower, upper, even_fractions(lower))

    def _placed(self, lower: Floats, upper: Floats, fractions: Floats) -> Floats:
        even = lower + (upper - lower) * fractions
        if self.knots is None or self.heights is None:
            return even
        below = np.interp(lower, self.knots, self.heights)
        mass = np.interp(upper, self.knots, self.heights) - below
        shaped = np.interp(below + mass * fractions, self.heights, self.knots)
        return np.where(mass > _LEAST_MASS, shaped, even)


def _fit_to_cells(family: Parametric, data: Prepared, start: Floats) -> Fit:
    """The member of the family that makes the counts in the cells likeliest."""
    ends = np.array(data.cells())

    def loglik(fit: Fit) -> float:
        below, above = fit.cdf(ends)
        return float(data.counts @ np.log(np.fmax(above - below, 1e-300)))

    return family.fit_by(loglik, start)
