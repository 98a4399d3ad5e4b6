"""Counting, for several bootstrap tests at once, the resamples that reach the data's statistics.

A test is *open* while the resamples that are left could still change its decision. The likelihood
ratio tests come first, one for each ν, and then the class's other tests.
"""

import math
from typing import NamedTuple

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.shape.paper.spacings import histogram_loglik


class Tally(NamedTuple):
    """`observed` has each test's statistic on the data, and `exceedances` its count so far. A test
    rejects if that ends at most at `allowed`. `left` holds the number of resamples still to come.

    The likelihood ratio of the resample in hand reaches the data's, for the bin size nus[j], if the
    fit's mean log-likelihood is at most thresholds[j].
    """

    nus: Integers
    observed: Floats
    exceedances: Integers
    allowed: int
    left: Integers
    thresholds: Floats


@kernel
def _is_open(tally: Tally, test: int) -> bool:
    return tally.exceedances[test] <= tally.allowed < tally.exceedances[test] + tally.left[0]


@kernel
def needs_others(tally: Tally) -> bool:
    """Whether any test other than a likelihood ratio test is open."""
    found = False
    for test in range(len(tally.nus), len(tally.observed)):
        found |= _is_open(tally, test)
    return found


@kernel
def set_thresholds(tally: Tally, resample: Floats) -> bool:
    """Take a resample in hand, and say whether any test is open. A closed one's threshold is −∞."""
    any_open = needs_others(tally)
    for test in range(len(tally.nus)):
        tally.thresholds[test] = -math.inf
        if _is_open(tally, test):
            alternative_loglik = histogram_loglik(resample, tally.nus[test])
            tally.thresholds[test], any_open = alternative_loglik - tally.observed[test], True
    return any_open


@kernel
def highest_threshold(tally: Tally) -> float:
    highest = -math.inf
    for threshold in tally.thresholds:
        highest = max(highest, threshold)
    return highest


@kernel
def add_resample(tally: Tally, loglik: float, others: Floats) -> None:
    """Count the resample in hand, from its fit's mean log-likelihood and its other statistics."""
    ratios = len(tally.nus)
    for test in range(ratios):
        tally.exceedances[test] += loglik <= tally.thresholds[test]
    for test in range(ratios, len(tally.observed)):
        if _is_open(tally, test):
            tally.exceedances[test] += others[test - ratios] >= tally.observed[test]
    tally.left[0] -= 1
