"""The public estimate of a monotone density on (0, 1), by penalized maximum likelihood."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.results import Result
from majorant.common.validity import warn
from majorant.uniformity.statistics import DIRECTIONS, VARIANTS, penalized_estimate

# The estimate warns if its area is further than this from 1. It is a judgement.
_AREA_TOLERANCE = 0.02


@dataclass(frozen=True, repr=False, eq=False)
class PenalizedDensity(Result):
    """A step function with `heights` between successive `edges`, and zero outside them."""

    n: int
    alternative: str
    gamma: float
    edges: Floats = field(repr=False)
    heights: Floats = field(repr=False)

    def pdf(self, x: ArrayLike) -> Any:
        """Return the estimate at the points x."""
        points = checks.numbers(x, "x")
        side: Any = "left" if self.alternative == "decreasing" else "right"
        heights = self.heights[np.searchsorted(self.edges[1:-1], points, side)]
        is_inside = (self.edges[0] <= points) & (points <= self.edges[-1])
        return np.where(is_inside, heights, 0.0)[()]  # This index gives a number for a number.

    __call__ = pdf


def penalized_density(
    x: ArrayLike, *, alternative: str = "decreasing", c: float = 0.2, variant: str = "standard"
) -> PenalizedDensity:
    """The penalized maximum likelihood estimate of a monotone density on (0, 1).

    x: values in [0, 1].
    alternative: the density is "decreasing" or "increasing".
    c: the penalty on its highest value. At 0 the estimate is Grenander's.
    variant: "remark2" penalizes f(1) in place of f(max x).

    It assumes independent values, and takes them as exact.

    >>> penalized_density([0.1, 0.2, 0.8], c=0).pdf([0.15, 0.5, 0.9]).round(3)
    array([3.333, 0.556, 0.   ])
    """
    checks.option(alternative, "alternative", DIRECTIONS)
    checks.option(variant, "variant", VARIANTS)
    values = checks.sample(x, "x")
    c = checks.number(c, "c", least=0)
    checks.require((values >= 0) & (values <= 1), values, "x", "lie in [0, 1]")
    values.sort()

    # An increasing density is estimated as the decreasing density of 1 − x.
    increasing = alternative == "increasing"
    oriented = 1 - values[::-1] if increasing else values
    ends, heights, gamma = penalized_estimate(oriented, c, variant == "remark2")
    # In all other cases the area is 1.
    if oriented[0] == 0 or oriented[-1] <= c / math.sqrt(len(values)):
        _warn_unless_area_is_one(ends, heights, oriented)
    if increasing:
        edges = _reflected_edges(ends, oriented, values)
        heights = heights[::-1]
    else:
        edges = np.append(0, ends)
    return PenalizedDensity(
        n=len(values), alternative=alternative, gamma=gamma, edges=edges, heights=heights
    )


def _reflected_edges(ends: Floats, reflected: Floats, values: Floats) -> Floats:
    """Return the edges of the steps on the scale of x, given their `ends` on that of 1 − x.

    In floating point 1 − (1 − x) need not be x, so the edges are looked up among the values.
    """
    index = np.searchsorted(reflected, ends, "right") - 1
    starts = values[::-1][index]
    starts[ends > reflected[-1]] = 0  # The variant of Remark 2 has a step beyond the data.
    return np.append(starts[::-1], 1)


def _warn_unless_area_is_one(ends: Floats, heights: Floats, x: Floats) -> None:
    """Warn if the decreasing estimate for the sorted x is no density, and say what would help."""
    widths = np.diff(ends, prepend=0)
    area = float(widths[widths > 0] @ heights[widths > 0])
    if abs(area - 1) <= _AREA_TOLERANCE:
        return
    if x[-1] == 0:
        cause = "values at the very end of the range form an atom, and no option can mend that"
    elif np.isinf(heights[0]):
        cause = "values at the very end of the range form an atom; pass c=0.2"
    else:
        low_c = x[-1] * math.sqrt(len(x)) / 2
        cause = f"all values lie too near one end for this penalty; pass c={low_c:.2g} or less"
    warn(f"the estimate integrates to {area:.2g}, not 1, because {cause}")
