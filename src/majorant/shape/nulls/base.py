"""What every null hypothesis can do. All samples here are sorted."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple, Protocol

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.densities.estimates import Density
from majorant.shape.calibrated.statistic import interval_statistic
from majorant.shape.paper.tally import Tally, add_resample, set_thresholds

# Beyond this ratio of the largest value to the least, a kernel's powers overflow.
_WIDEST_RATIO = 1e200


class Fit(Protocol):
    """What a test needs of a fitted density."""

    def sorted_samples(self, count: int, n: int, rng: np.random.Generator) -> Floats: ...

    def cdf(self, x: Floats) -> Floats: ...


class Measured(NamedTuple):
    """A statistic, and whether the fit behind it converged."""

    value: float
    converged: bool


class Statistics(NamedTuple):
    """The paper's statistics, in the order of a null's `statistics`."""

    values: tuple[float, ...]
    converged: bool


class Null(ABC):
    # The paper's statistics for this null. The likelihood ratio comes first.
    statistics: tuple[str, ...] = ("LRT",)
    # The values that its densities can give. A test rescales the data, so a class must hold every
    # rescaling of its members, and its bounds can only be 0 or infinite.
    support: tuple[float, float] = -math.inf, math.inf
    # Whether all its densities fall from 0, so that a sample cut off below is still in it.
    is_monotone = False
    # Whether a shifted member is a member.
    is_shift_invariant = True
    has_split_test = False
    may_be_tested_against_decreasing = False

    @abstractmethod
    def fit(self, x: Floats) -> Fit:
        """Return the maximum likelihood estimate."""

    @abstractmethod
    def paper_statistics(
        self, x: Floats, alternative_loglik: float, versus: float = math.nan
    ) -> Statistics:
        """Return the paper's statistics for x. The first is the log-likelihood ratio: the mean
        log-likelihood of the alternative, which is given, less that of this null's fit.

        If `versus` is given, the fit may stop once it is known whether the ratio exceeds that.
        """

    @abstractmethod
    def fitted_cdf(self, x: Floats) -> tuple[Floats, bool]:
        """Return the estimate's cdf at x, as 0 = u₀ ≤ … ≤ uₘ = 1, and whether the fit converged.

        The ends of the estimate's support are among the points, once only if they are observations.
        """

    def simplest_fit(self, x: Floats) -> Fit:
        """Return the member that the calibrated test resamples from."""
        return self.fit(x)

    def calibrated_statistic(self, x: Floats, source: Fit, versus: float = 0.0) -> Measured:
        """Return the default test's statistic. If it is well below `versus`, it may be rough.

        `source` is a member of the null that could have given x, from which a fit may start.
        """
        u, converged = self.fitted_cdf(x)
        return Measured(interval_statistic(u), converged)

    def check_sample(self, x: Floats) -> None:
        """Refuse data, in any order, for which there is no maximum likelihood estimate."""
        low, high = float(x.min()), float(x.max())
        if self.is_monotone:
            _check_positive_and_not_too_wide(x, low, high)
        elif low == high:
            raise ValueError(
                "this fit needs at least two distinct values: with one, the likelihood is unbounded"
            )
        elif math.isinf(len(x) * (high - low)):
            raise ValueError("the range of x overflows a float; change its units")
        start, end = self.support
        if low <= start or high >= end:
            checks.require((start < x) & (x < end), x, "x", f"lie between {start:g} and {end:g}")


def _check_positive_and_not_too_wide(x: Floats, low: float, high: float) -> None:
    if low < 0:
        checks.require(x >= 0, x, "x", "not be negative for a monotone density")
    if low == 0:
        raise ValueError(
            f"x[{x.argmin()}] is zero, which makes the likelihood unbounded: a monotone density "
            "can put an ever higher spike there. If the data are rounded, replace the zeros by "
            "values inside their rounding interval"
        )
    if high > _WIDEST_RATIO * low:
        raise ValueError("x spans more than 200 orders of magnitude")


class ShapeClass(Null):
    """A nonparametric class of densities. A new one need only define `fit`.

    It should also define `simplest_fit`, or its calibrated test may miss its level on the edge of
    the class. The other methods are there to be replaced by faster ones.
    """

    # Whether it holds the staircase that rounded values form when they are placed evenly.
    holds_steps = False

    @abstractmethod
    def fit(self, x: Floats) -> Density: ...

    def paper_statistics(
        self, x: Floats, alternative_loglik: float, versus: float = math.nan
    ) -> Statistics:
        fit = self.fit(x)
        return Statistics((alternative_loglik - fit.loglik / len(x),), fit.converged)

    def fitted_cdf(self, x: Floats) -> tuple[Floats, bool]:
        fit = self.fit(x)
        inside = fit.cdf(x)
        return np.concatenate(([0.0], inside[(inside > 0) & (inside < 1)], [1.0])), fit.converged

    def count_exceedances(self, resamples: Floats, source: Density, tally: Tally) -> bool:
        """Add rows that were drawn from `source` to a tally, and say whether the fits converged."""
        converged = True
        for x in resamples:
            if set_thresholds(tally, x):
                (minus_loglik, *others), fitted = self.paper_statistics(x, 0.0)
                add_resample(tally, -minus_loglik, np.array(others))
                converged &= fitted
        return converged


def cost_of_a_knot(n: int) -> float:
    """The loss in mean log-likelihood at which `simplest_fit` keeps a knot or an atom.

    The edge of a class holds its densities with few knots, and there a fit errs most. The estimate
    has more knots than such a truth has, so its resamples are fitted too well and the test rejects
    too often. A knot has two parameters, for which Schwarz's criterion charges log n.
    """
    return math.log(n) / n
