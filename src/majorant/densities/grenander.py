"""Grenander's estimate of a decreasing density."""

import math

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.isotonic.hull import concave_majorant


@kernel
def grenander(x: Floats) -> tuple[Floats, Integers, float]:
    """The majorant of the empirical cdf of sorted, positive x, through the origin.

    Returns its vertices, the number of observations up to each, and the mean log-likelihood.
    """
    n = len(x)
    points, ranks = np.zeros(n + 1), np.zeros(n + 1)
    for i in range(n):
        points[i + 1], ranks[i + 1] = x[i], i + 1
    counts = concave_majorant(points, ranks)
    knots = np.zeros(len(counts))
    loglik = 0.0
    for j in range(1, len(counts)):
        knots[j] = points[counts[j]]
        mass = (counts[j] - counts[j - 1]) / n
        loglik += mass * (math.log(mass) - math.log(knots[j] - knots[j - 1]))
    return knots, counts, loglik
