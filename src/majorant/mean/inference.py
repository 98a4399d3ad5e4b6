"""The public test of a nonnegative mean, and the confidence bounds that invert it."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.results import HypothesisTest, Interval
from majorant.mean.order_probability import MAX_SIZE
from majorant.mean.statistics import STATISTICS, lower_bound

# A greater ratio of a value to the mean would come too near the limits of floating point.
_WIDEST_RATIO = 1e250


@dataclass(frozen=True, repr=False)
class MeanTest(HypothesisTest):
    """A test that the mean of the law behind `sample` is at most `popmean`."""

    popmean: float
    sample: Floats = field(repr=False, compare=False)


def _checked(x: ArrayLike, statistic: str) -> Floats:
    """Check a sample and the choice of statistic, and warn if that is not valid for it."""
    checks.option(statistic, "statistic", STATISTICS)
    data = checks.sample(x, "x", nonnegative=True)
    if statistic == "W" and len(data) > MAX_SIZE:
        raise ValueError(f"W is computed for n up to {MAX_SIZE}, not {len(data)}; use K")
    if statistic == "W" and len(data) >= 3:
        warnings.warn("W is not a valid p-value for n ≥ 3; use K", UserWarning, stacklevel=3)
    return data


def _reflected(x: Floats, maximum: float) -> Floats:
    """Return maximum − x. A lower bound for its mean gives an upper bound for that of x."""
    maximum = checks.number(maximum, "maximum", above=0)
    checks.require(x <= maximum, x, "x", f"not exceed the maximum, {maximum:g}")
    return maximum - x


def mean_test(x: ArrayLike, popmean: float = 1.0, *, statistic: str = "K") -> MeanTest:
    """Test that the mean of a nonnegative variable is at most `popmean`, with no model for it.

    x: independent observations, none negative.
    popmean: the largest mean under the null.
    statistic: each is its own p-value. "K" is Gaffke's; "R", the nonparametric likelihood ratio, is
        never smaller; "W" is never larger, but is not valid for n ≥ 3.

    It assumes only that the observations are independent and nonnegative. The paper proves the
    level of K for n ≤ 2 and in the limit, and conjectures it for every n.

    >>> mean_test([2, 4], popmean=1).pvalue
    0.125
    """
    data = _checked(x, statistic)
    popmean = checks.number(popmean, "popmean", above=0)
    if data.max() / _WIDEST_RATIO > popmean:
        raise ValueError(f"x reaches more than {_WIDEST_RATIO:g} times popmean")
    pvalue = STATISTICS[statistic](data, popmean)
    return MeanTest(
        statistic=pvalue, pvalue=pvalue, name=statistic, n=len(data), popmean=popmean, sample=data
    )


def mean_lower_bound(
    x: ArrayLike, confidence_level: float = 0.95, *, statistic: str = "K"
) -> float:
    """The least mean that `mean_test` does not reject.

    x, statistic: as for `mean_test`.
    confidence_level: the least chance that the mean is above the bound.

    Its assumptions are those of `mean_test`.

    >>> round(mean_lower_bound([0, 0, 0, 120, 0, 35, 0, 0, 410, 0]), 2)
    11.54
    """
    return lower_bound(_checked(x, statistic), 1 - checks.level(confidence_level), statistic)


def mean_upper_bound(
    x: ArrayLike, confidence_level: float = 0.95, *, maximum: float, statistic: str = "K"
) -> float:
    """An upper bound for the mean of a variable known to lie in [0, maximum], by reflection.

    x, statistic: as for `mean_test`.
    confidence_level: the least chance that the mean is below the bound.
    maximum: a value that the variable cannot exceed, known before the data were seen.

    It assumes that maximum, and otherwise only what `mean_test` does.

    >>> round(mean_upper_bound([0] * 59, maximum=1), 4)
    0.0495
    """
    reflected = _reflected(_checked(x, statistic), maximum)
    return maximum - lower_bound(reflected, 1 - checks.level(confidence_level), statistic)


def mean_interval(
    x: ArrayLike, confidence_level: float = 0.95, *, maximum: float, statistic: str = "K"
) -> Interval:
    """Both bounds for a variable in [0, maximum], each with half of the risk.

    x, maximum, statistic: as for `mean_upper_bound`.
    confidence_level: the least chance that the mean is between the bounds.

    Its assumptions are those of `mean_upper_bound`.

    >>> [round(end, 2) for end in mean_interval([0, 1, 1, 0, 1], maximum=1)]
    [0.15, 0.95]
    """
    data = _checked(x, statistic)
    tail = (1 - checks.level(confidence_level)) / 2
    high = maximum - lower_bound(_reflected(data, maximum), tail, statistic)
    return Interval(lower_bound(data, tail, statistic), high)
