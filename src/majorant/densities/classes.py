"""The classes of densities, and the estimate in each from sorted, valid data."""

import math

from majorant.common.arrays import Floats
from majorant.densities.estimates import Density, LogConcaveDensity, MixtureDensity, StepDensity
from majorant.densities.grenander import grenander
from majorant.densities.log_concave import log_concave
from majorant.densities.mixture import EXPONENTIAL, fit_mixture

# A class is known by its order k of monotonicity; 0 and −1 stand for the two that have none.
DECREASING, LOG_CONCAVE = 1, -1
ORDERS = {
    "decreasing": DECREASING,
    "convex": 2,
    "completely-monotone": EXPONENTIAL,
    "log-concave": LOG_CONCAVE,
}


def estimate(x: Floats, order: int) -> Density:
    n = len(x)
    if order == DECREASING:
        knots, counts, loglik = grenander(x)
        return StepDensity(n, n * loglik, 0.0, knots, counts / n)
    if order == LOG_CONCAVE:
        knots, log_density, loglik, gap = log_concave(x)
        return LogConcaveDensity(n, n * loglik, gap, knots, log_density)
    atoms, weights, loglik, gap = fit_mixture(x, order, math.nan)
    return MixtureDensity(n, n * loglik, max(gap, 0.0), order, atoms, weights)
