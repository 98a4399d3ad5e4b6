"""The calibrated test's statistic: likelihood ratios of a fit against changes on one interval.

The fitted cdf turns a sample into points 0 = u₀ ≤ … ≤ uₘ = 1, which are about evenly spaced if the
fit is right. An interval holds j of the m spacings, and the fit gives it the mass p. Its ratio is
that of the binomial likelihoods at j / m and at p.

The family of intervals and their weights decide the power, and never the level. The table
`power_decreasing` of the study `levels` measures them.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import vector_kernel
from majorant.densities.elementary import log

# A cdf's rounding error would decide any mass smaller than this.
_LEAST_MASS = 1e-12
# Intervals that start at an end have this many lengths for each doubling.
_LENGTHS_IN_A_DOUBLING = 3
# The other intervals hold these shares of the sample, and start at each third of their length.
_PARTS, _STARTS_IN_A_LENGTH, _FEWEST_SPACINGS = (4, 8, 16, 32, 64, 128), 3, 3
# The intervals at the two ends weigh 1 together. These are the weights of those of one share, and
# of the widest spacing.
_WEIGHT_OF_A_SHARE, _WEIGHT_OF_THE_WIDEST = 1 / 3, 1 / 2


class _Intervals(NamedTuple):
    """Each runs from u[first] to u[last], and has the log-likelihood `greatest` at p = j / m."""

    first: Integers
    last: Integers
    sizes: Floats
    weights: Floats
    greatest: Floats


@lru_cache(maxsize=16)
def _intervals(m: int) -> _Intervals:
    lengths = max(2, int(_LENGTHS_IN_A_DOUBLING * math.log2(m / 2)) + 1)
    from_an_end = np.unique(np.rint(np.geomspace(1, m / 2, lengths)))
    # Each doubling of the length has the same weight.
    shares = np.diff(np.log(np.append(0, from_an_end) + 0.5))
    shares /= 2 * shares.sum()
    starts = [np.zeros(len(from_an_end)), m - from_an_end]
    sizes, weights = [from_an_end, from_an_end], [shares, shares]
    for parts in _PARTS:
        if (size := round(m / parts)) >= _FEWEST_SPACINGS:
            count = _STARTS_IN_A_LENGTH * (parts - 1) + 1
            own = np.unique(np.rint(np.linspace(0, m - size, count)))
            starts.append(own)
            sizes.append(np.full(len(own), float(size)))
            weights.append(np.full(len(own), _WEIGHT_OF_A_SHARE / len(own)))
    first, j = np.concatenate(starts), np.concatenate(sizes)
    return _Intervals(
        first=first.astype(np.int64),
        last=(first + j).astype(np.int64),
        sizes=j,
        weights=np.concatenate(weights),
        greatest=j * np.log(j / m) + (m - j) * np.log1p(-j / m),
    )


@vector_kernel
def _binomial_loglik(j: float, m: float, mass: float) -> float:
    p = min(max(mass, _LEAST_MASS), 1 - _LEAST_MASS)
    return j * log(p) + (m - j) * log(1 - p)


@vector_kernel
def _root_sum_of_squares(
    u: Floats, first: Integers, last: Integers, sizes: Floats, weights: Floats, greatest: Floats
) -> float:
    m, masses = len(u) - 1.0, np.empty(len(first))
    for i in range(len(first)):  # Gathering these first lets the logarithms run in SIMD.
        masses[i] = u[last[i]] - u[first[i]]
    total = 0.0
    for i in range(len(masses)):
        total += weights[i] * (greatest[i] - _binomial_loglik(sizes[i], m, masses[i])) ** 2

    # The widest spacing shows a hole. Being the largest of m, its ratio is about log m by chance.
    widest, above = 0.0, u[1:]
    for i in range(len(above)):
        if above[i] - u[i] > widest:
            widest = above[i] - u[i]
    hole = _binomial_loglik(1.0, m, 1 / m) - _binomial_loglik(1.0, m, widest) - math.log(m)
    return math.sqrt(total + _WEIGHT_OF_THE_WIDEST * max(hole, 0.0) ** 2)


def interval_statistic(u: Floats) -> float:
    """The root of a weighted sum of the intervals' squared log-likelihood ratios."""
    return _root_sum_of_squares(u, *_intervals(len(u) - 1))
