"""`aging_transition`."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from majorant.aging import intervals
from majorant.aging.inference import SHAPES, Curves, sorted_lifetimes
from majorant.aging.statistics import extremum
from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.results import Interval, Result


@dataclass(frozen=True, repr=False)
class Transition(Result, Curves):
    """The `time` t̂ at which aging changes, and the share `quantile` p̂ that fails before it.

    If ψ has no interior optimum, `found` is false and both sit at an end of their range.
    """

    quantile: float
    time: float
    found: bool
    shape: str
    n: int
    sample: Floats = field(repr=False, compare=False)

    def intervals(
        self,
        confidence_level: float = 0.95,
        *,
        method: str = "bootstrap",
        rng: Any = None,
        n_resamples: int = 999,
    ) -> tuple[Interval, Interval]:
        """Intervals for p₀ and for t₀.

        method: "bootstrap" for percentile intervals, or "asymptotic" for the paper's, which cover
            too seldom at moderate n. Both are cut off at the ends of the parameter's range.
        """
        checks.option(method, "method", ["bootstrap", "asymptotic"])
        tail, count = (1 - checks.level(confidence_level)) / 2, checks.resamples(n_resamples)
        if not self.found:
            raise ValueError(
                f"no {self.shape} transition was found: ψ has its optimum at "
                f"p = {self.quantile:g}, not inside (0, 1), so there is no interval to give"
            )
        if method == "bootstrap":
            generator = np.random.default_rng(rng)
            resampled = intervals.bootstrap(self.sample, self.shape == SHAPES[0], count, generator)
            low, high = intervals.percentile_intervals(self.sample, resampled, tail)
        else:
            errors = np.array(intervals.standard_errors(self.sample, self.quantile, self.time))
            if not math.isfinite(errors.sum()):
                raise ValueError(
                    "ψ has too few points near p̂ to give a curvature; use the bootstrap"
                )
            centre, reach = np.array([self.quantile, self.time]), -special.ndtri(tail) * errors
            low, high = centre - reach, centre + reach
        low, high = np.maximum(low, 0), np.minimum(high, [1, math.inf])
        return Interval(float(low[0]), float(high[0])), Interval(float(low[1]), float(high[1]))

    def quantile_interval(
        self,
        confidence_level: float = 0.95,
        *,
        method: str = "bootstrap",
        rng: Any = None,
        n_resamples: int = 999,
    ) -> Interval:
        """An interval for p₀; see `intervals`."""
        return self.intervals(confidence_level, method=method, rng=rng, n_resamples=n_resamples)[0]

    def time_interval(
        self,
        confidence_level: float = 0.95,
        *,
        method: str = "bootstrap",
        rng: Any = None,
        n_resamples: int = 999,
    ) -> Interval:
        """An interval for t₀; see `intervals`."""
        return self.intervals(confidence_level, method=method, rng=rng, n_resamples=n_resamples)[1]


def aging_transition(x: ArrayLike, *, shape: str = "nbue-nwue") -> Transition:
    """Estimate where the mean residual life of uncensored lifetimes crosses their mean.

    >>> aging_transition([5, 6, 7, 8, 9, 10, 60, 90])
    Transition(quantile=0.271795, time=7, found=True, shape='nbue-nwue', n=8)
    """
    checks.option(shape, "shape", SHAPES)
    lifetimes = sorted_lifetimes(x)
    _, quantile, time = extremum(lifetimes, shape == SHAPES[0])
    return Transition(quantile, time, 0 < quantile < 1, shape, len(lifetimes), lifetimes)
