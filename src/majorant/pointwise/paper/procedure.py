"""The paper's test and interval, which compare 2 log λ with its limit law 𝔻 (Theorem 2.5).

With `law` as "chi2" they use χ² instead, which is the limit if the observed times are few.
"""

import math

import numpy as np
from scipy import special

from majorant.common.arrays import Floats
from majorant.pointwise.paper.groups import Groups, Hypothesis
from majorant.pointwise.paper.law import banerjee_wellner
from majorant.pointwise.paper.likelihood import InfeasibleError

LAWS = "banerjee-wellner", "chi2"


def test(groups: Groups, hypothesis: Hypothesis, law: str) -> tuple[float, float]:
    """Return 2 log λ and its p-value. At k points the limit is a sum of k copies, as in (5.1)."""
    try:
        statistic_for = groups.statistic(hypothesis)
    except InfeasibleError:
        return math.inf, 0.0
    statistic = statistic_for(groups.dispersion(hypothesis.times)).total
    points = len(hypothesis.times)
    if law == "chi2":
        return statistic, float(special.chdtrc(points, statistic))
    return statistic, float(banerjee_wellner.sum_of(points).sf(statistic))


def limits(groups: Groups, t: Floats, level: float, law: str) -> Floats:
    """Return a row of lower limits and one of upper limits, for the intervals (4.1) at `t`."""
    inverter = groups.inverter(t, groups.places(t))
    quantile = special.chdtri(1, 1 - level) if law == "chi2" else banerjee_wellner.ppf(level)
    critical = quantile * groups.dispersion(t)
    return groups.original(inverter(np.array([critical, critical])))
