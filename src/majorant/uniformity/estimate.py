"""`penalized_density`."""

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


@dataclass(frozen=True, repr=False, eq=False)
class PenalizedDensity(Result):
    """A step function with `heights` between successive `edges`, and zero outside them."""

    n: int
    alternative: str
    gamma: float
    edges: Floats = field(repr=False)
    heights: Floats = field(repr=False)

    def pdf(self, x: ArrayLike) -> Any:
        """The estimate at the points x."""
        points = checks.numbers(x, "x")
        side: Any = "left" if self.alternative == "decreasing" else "right"
        heights = self.heights[np.searchsorted(self.edges[1:-1], points, side)]
        return np.where((self.edges[0] <= points) & (points <= self.edges[-1]), heights, 0.0)[()]

    __call__ = pdf


def _check_area(ends: Floats, heights: Floats, oriented: Floats) -> None:
    widths = np.diff(ends, prepend=0)
    area = float(widths[widths > 0] @ heights[widths > 0])
    if abs(area - 1) <= 0.02:
        return
    if np.isinf(heights[0]) or oriented[-1] == 0:
        cure = "values at the very end of the range form an atom"
        cure += ", and no option can mend that" if oriented[-1] == 0 else "; pass c=0.2"
    else:
        enough = oriented[-1] * math.sqrt(len(oriented)) / 2
        cure = f"all values lie too near one end for this penalty; pass c={enough:.2g} or less"
    warn(f"the estimate integrates to {area:.2g}, not 1, because {cure}")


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
    values, c = checks.sample(x, "x"), checks.number(c, "c", least=0)
    checks.require((values >= 0) & (values <= 1), values, "x", "lie in [0, 1]")
    values.sort()
    increasing = alternative == "increasing"
    oriented = 1 - values[::-1] if increasing else values
    ends, heights, gamma = penalized_estimate(oriented, c, variant == "remark2")
    if oriented[0] == 0 or oriented[-1] <= c / math.sqrt(len(values)):  # else the area is 1
        _check_area(ends, heights, oriented)
    if not increasing:
        return PenalizedDensity(len(values), alternative, gamma, np.append(0, ends), heights)
    # 1 − (1 − x) need not be x, so the edges are looked up among the data.
    starts = np.append(values[::-1], 0)[np.searchsorted(oriented, ends, "right") - 1]
    starts[ends > oriented[-1]] = 0
    edges = np.append(starts[::-1], 1)
    return PenalizedDensity(len(values), alternative, gamma, edges, heights[::-1])
